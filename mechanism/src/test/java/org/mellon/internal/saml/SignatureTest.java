package org.mellon.internal.saml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.saml.Dom.first;
import static org.mellon.internal.saml.Fixture.IDP;
import static org.mellon.internal.saml.Fixture.IDP_KEY;
import static org.mellon.internal.saml.Fixture.OTHER_KEY;
import static org.mellon.internal.saml.Fixture.response;
import static org.mellon.internal.xml.Namespaces.DSIG;

import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import javax.xml.XMLConstants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.mellon.internal.config.VerificationSettings;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.saml.keys.Fingerprints;
import org.mellon.internal.xml.Elements;
import org.mellon.internal.xml.SignatureAlgorithm;
import org.mellon.internal.xml.SignatureAlgorithm.Digest;
import org.mellon.testidp.ResponseBuilder;
import org.mellon.testidp.Signing;
import org.mellon.testidp.TestKey;
import org.w3c.dom.Element;

class SignatureTest {
    private static final Signing BY_IDP = Signing.with(IDP_KEY);

    private final Fixture sp = new Fixture();

    private static ResponseBuilder signed(Signing how) {
        return response().sign(how).signAssertion(how);
    }

    @Test
    void eitherSignatureIsEnoughButOneIsNeeded() throws Refusal {
        assertThat(sp.nameIn(response().sign(null))).isEqualTo("alice");
        assertThat(sp.nameIn(response().signAssertion(null))).isEqualTo("alice");
        sp.refuses(SamlReason.SIGNATURE_MISSING, signed(null));
    }

    @Test
    void settingsCanDemandEachSignature() throws Refusal {
        sp.set(VerificationSettings.REQUIRE_SIGNED_RESPONSE, true)
                .set(VerificationSettings.REQUIRE_SIGNED_ASSERTION, true);
        assertThat(sp.nameIn(response())).isEqualTo("alice");
        sp.refuses(SamlReason.RESPONSE_SIGNATURE_REQUIRED, response().sign(null));
        sp.refuses(SamlReason.ASSERTION_SIGNATURE_REQUIRED, response().signAssertion(null));
    }

    @Test
    void everySignaturePresentMustVerify() {
        sp.refuses(SamlReason.SIGNATURE_KEY_UNKNOWN, response().sign(Signing.with(OTHER_KEY)));
        sp.refuses(SamlReason.SIGNATURE_KEY_UNKNOWN, response().signAssertion(Signing.with(OTHER_KEY)));
        sp.refuses(
                SamlReason.SIGNATURE_INVALID,
                response().afterSigningAssertion(xml -> first(xml, "NameID").setTextContent("admin")));
    }

    @ParameterizedTest
    @CsvSource({"NameID,admin", "SignatureValue,AAAA", "SignatureValue,''", "SignatureValue,!", "DigestValue,''"})
    void changeAfterSigningIsRefusedWithoutARefresh(String element, String text) {
        sp.refuses(
                SamlReason.SIGNATURE_INVALID,
                response().afterSigning(xml -> first(xml, element).setTextContent(text)));
        assertThat(sp.refreshes).isZero();
    }

    @Test
    void keyInTheMessageIsNeverTrusted() throws Refusal {
        sp.refuses(SamlReason.SIGNATURE_KEY_UNKNOWN, signed(Signing.with(OTHER_KEY)));
        sp.refuses(SamlReason.SIGNATURE_INVALID, signed(Signing.with(OTHER_KEY).keyInfo(IDP_KEY.certificate())));
        assertThat(sp.nameIn(signed(BY_IDP.keyInfo(OTHER_KEY.certificate())))).isEqualTo("alice");
    }

    @Test
    void keyOfAnotherTrustedIdpDoesNotCount() {
        sp.trusted = List.of(sp.trusted.get(0), Fixture.idp("https://other.example.org", OTHER_KEY.publicKey()));
        sp.refuses(SamlReason.SIGNATURE_KEY_UNKNOWN, signed(Signing.with(OTHER_KEY)));
    }

    @Test
    void hmacIsRefusedEvenWithLegacyCrypto() {
        sp.set(VerificationSettings.LEGACY_CRYPTO, true)
                .refuses(
                        SamlReason.SIGNATURE_ALGORITHM_REFUSED,
                        signed(Signing.hmac(IDP_KEY.publicKey().getEncoded())));
    }

    @Test
    void md5IsRefused() {
        sp.refuses(
                SamlReason.SIGNATURE_ALGORITHM_REFUSED,
                response()
                        .afterSigning(xml -> first(xml, "DigestMethod")
                                .setAttribute("Algorithm", "http://www.w3.org/2001/04/xmldsig-more#md5")));
    }

    @Test
    void anyMetadataKeyMayHaveSignedWhateverItsDates() throws Refusal {
        sp.trust(TestKey.ec(), OTHER_KEY, IDP_KEY);
        TestKey expired = IDP_KEY.validBetween(Instant.EPOCH, Instant.EPOCH.plusSeconds(1));
        assertThat(sp.nameIn(response().sign(BY_IDP.keyInfo(null)).signAssertion(Signing.with(expired))))
                .isEqualTo("alice");
    }

    @Test
    void unknownKeyRefreshesTheMetadataOnce() throws Refusal {
        sp.afterRefresh = Optional.of(Fixture.idp(IDP.entityId(), OTHER_KEY.publicKey()));
        assertThat(sp.verify(signed(Signing.with(OTHER_KEY))).signingKey())
                .isEqualTo(Fingerprints.of(OTHER_KEY.publicKey()));
        assertThat(sp.refreshes).isOne();
        sp.refuses(SamlReason.SIGNATURE_KEY_UNKNOWN, response().sign(Signing.with(OTHER_KEY)));
        assertThat(sp.refreshes).isEqualTo(2);
    }

    @ParameterizedTest
    @EnumSource(names = ".*SHA1", mode = EnumSource.Mode.MATCH_NONE)
    void rsaAndEcdsaWithSha2Pass(SignatureAlgorithm algorithm) throws Refusal {
        TestKey key = algorithm.isEcdsa() ? TestKey.ec() : IDP_KEY;
        sp.trust(key);
        assertThat(sp.nameIn(signed(Signing.with(key).algorithm(algorithm.uri).digest(algorithm.digest.uri))))
                .isEqualTo("alice");
    }

    @Test
    void sha1AndShortKeysNeedLegacyCrypto() throws Refusal {
        TestKey small = TestKey.rsa(1024);
        TestKey tiny = TestKey.rsa(768);
        sp.trust(IDP_KEY, small, tiny);
        Signing sha1 = BY_IDP.algorithm(SignatureAlgorithm.RSA_SHA1.uri);
        sp.refuses(SamlReason.SIGNATURE_ALGORITHM_WEAK, signed(sha1));
        sp.refuses(SamlReason.SIGNATURE_ALGORITHM_WEAK, signed(BY_IDP.digest(Digest.SHA1.uri)));
        sp.refuses(SamlReason.SIGNATURE_KEY_WEAK, signed(Signing.with(small)));

        sp.set(VerificationSettings.LEGACY_CRYPTO, true);
        assertThat(sp.nameIn(response().sign(sha1).signAssertion(Signing.with(small))))
                .isEqualTo("alice");
        sp.refuses(SamlReason.SIGNATURE_KEY_WEAK, signed(Signing.with(tiny)));
    }

    @Test
    void inclusiveCanonicalisationPasses() throws Refusal {
        assertThat(sp.nameIn(signed(BY_IDP.canonicalization("http://www.w3.org/TR/2001/REC-xml-c14n-20010315"))))
                .isEqualTo("alice");
    }

    @Test
    void otherTransformsAreRefused() {
        sp.refuses(
                SamlReason.SIGNATURE_TRANSFORM_REFUSED,
                signed(BY_IDP.xpathFilter("not(ancestor-or-self::*[local-name()='Subject'])")));
        String xml = response().build().xml();
        String xslt = "http://www.w3.org/TR/1999/REC-xslt-19991116";
        sp.refuses(
                SamlReason.SIGNATURE_TRANSFORM_REFUSED, xml.replace("http://www.w3.org/2001/10/xml-exc-c14n#", xslt));
        sp.refuses(SamlReason.SIGNATURE_TRANSFORM_REFUSED, xml.replace(DSIG + "enveloped-signature", xslt));
        sp.refuses(
                SamlReason.SIGNATURE_TRANSFORM_REFUSED,
                response()
                        .afterSigning(document -> ((Element)
                                        first(document, "Transforms").getLastChild())
                                .setAttribute("Algorithm", xslt)));
        sp.refuses(
                SamlReason.SIGNATURE_TRANSFORM_REFUSED,
                response()
                        .afterSigning(document ->
                                Elements.append(first(document, "CanonicalizationMethod"), DSIG, "ds:XPath")));
    }

    @Test
    void signatureHasOneReferenceToItsParent() {
        ResponseBuilder response = response().id("_r").assertionId("_a").signAssertion(null);
        sp.refuses(SamlReason.SIGNATURE_COVERS_OTHER, response.sign(BY_IDP.references("#_a")));
        sp.refuses(SamlReason.SIGNATURE_COVERS_OTHER, response.sign(BY_IDP.references("")));
        sp.refuses(SamlReason.SIGNATURE_MALFORMED, response.sign(BY_IDP.references("#_r", "#_a")));
    }

    @Test
    void signatureThatPosesAsAnotherTypeIsStillVerified() {
        sp.refuses(SamlReason.SIGNATURE_INVALID, response().sign(null).afterSigning(xml -> {
            first(xml, "Signature")
                    .setAttributeNS(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI, "xsi:type", "saml:SubjectType");
            first(xml, "NameID").setTextContent("admin");
        }));
    }

    @Test
    void endlesslyNestedCertificateIsJustAnUnknownKey() {
        String nested = Encodings.toBase64(HexFormat.of().parseHex("3080".repeat(6000)));
        sp.refuses(
                SamlReason.SIGNATURE_KEY_UNKNOWN,
                signed(Signing.with(OTHER_KEY))
                        .afterSigning(xml -> first(xml, "X509Certificate").setTextContent(nested)));
    }
}
