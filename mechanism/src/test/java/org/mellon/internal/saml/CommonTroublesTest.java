package org.mellon.internal.saml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.saml.Dom.first;
import static org.mellon.internal.saml.Fixture.ACS;
import static org.mellon.internal.saml.Fixture.IDP;
import static org.mellon.internal.saml.Fixture.IDP_KEY;
import static org.mellon.internal.saml.Fixture.NOW;
import static org.mellon.internal.saml.Fixture.OTHER_KEY;
import static org.mellon.internal.saml.Fixture.REQUEST;
import static org.mellon.internal.saml.Fixture.SP_KEY;
import static org.mellon.internal.saml.Fixture.response;
import static org.mellon.internal.xml.Namespaces.DSIG;

import org.junit.jupiter.api.Test;
import org.mellon.internal.config.SpSettings;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.saml.keys.Fingerprints;
import org.mellon.internal.xml.Elements;
import org.mellon.testidp.Encryption;
import org.mellon.testidp.ResponseBuilder;
import org.mellon.testidp.Signing;
import org.w3c.dom.Element;

/** The usual causes of a failing login are named, not merely refused. */
class CommonTroublesTest {
    private final Fixture sp = new Fixture();

    @Test
    void proxy() {
        sp.expectation = new Expectation("http://10.0.0.5:8080/mellon/postResponse", REQUEST, null, null, null);
        assertThat(sp.refuses(SamlReason.DESTINATION_MISMATCH, response()).actual())
                .contains(ACS, "proxy", "baseUrl");
        assertThat(sp.refuses(SamlReason.RECIPIENT_MISMATCH, response().destination(null))
                        .actual())
                .contains("proxy");
    }

    @Test
    void standardPortIsNoTrouble() throws Refusal {
        String spelt = "https://SP.example.org:443/mellon/postResponse";
        assertThat(sp.nameIn(response().destination(spelt).recipient(spelt))).isEqualTo("alice");
        assertThat(sp.checks)
                .anyMatch(check -> check.startsWith("PASSED Destination") && check.contains("standard port"));
    }

    @Test
    void endpointPath() {
        assertThat(sp.refuses(SamlReason.DESTINATION_MISMATCH, response().destination(ACS.replace("mellon", "saml")))
                        .actual())
                .contains("endpointPath", "metadata")
                .doesNotContain("proxy");
    }

    @Test
    void idpMetadataOutOfStepShowsBothKeys() {
        Refusal refusal =
                sp.refuses(SamlReason.SIGNATURE_KEY_UNKNOWN, response().sign(Signing.with(OTHER_KEY)));
        assertThat(refusal.expected()).contains(Fingerprints.of(IDP_KEY.publicKey()));
        assertThat(refusal.actual()).contains(Fingerprints.of(OTHER_KEY.publicKey()));
    }

    @Test
    void ourMetadataOutOfStepShowsBothKeys() {
        Refusal refusal = sp.refuses(
                SamlReason.DECRYPTION_FAILED,
                response()
                        .sign(null)
                        .encryptAssertion(Encryption.to(OTHER_KEY.certificate()))
                        .afterSigning(xml -> {
                            Element key = first(xml, "EncryptedKey");
                            Elements.child(key, DSIG, "KeyInfo").ifPresent(Dom::remove);
                            Element data =
                                    Elements.append(Elements.append(key, DSIG, "ds:KeyInfo"), DSIG, "ds:X509Data");
                            Elements.append(data, DSIG, "ds:X509Certificate")
                                    .setTextContent(OTHER_KEY.certificateBase64());
                        }));
        assertThat(refusal.expected()).contains(Fingerprints.of(SP_KEY.publicKey()));
        assertThat(refusal.actual()).contains(Fingerprints.of(OTHER_KEY.publicKey()));
    }

    @Test
    void changedEntityIdShowsTheKnownOne() {
        assertThat(sp.refuses(SamlReason.ISSUER_UNKNOWN, response().issuer("urn:renamed"))
                        .expected())
                .contains(IDP.entityId());
    }

    @Test
    void adfsSignatureAlgorithm() {
        sp.set(SpSettings.SIGNATURE_METHOD, "rsa-sha512");
        assertThat(sp.refuses(SamlReason.STATUS_NOT_SUCCESS, response().error("Responder", null))
                        .actual())
                .contains("ADFS", "signatureMethod is rsa-sha512");
    }

    @Test
    void adfsNameIdPolicyWithBothCodesAndTheMessage() {
        ResponseBuilder error = response()
                .status("Requester", "InvalidNameIDPolicy", "MSIS7070")
                .without("Assertion")
                .sign(null);
        assertThat(sp.refuses(SamlReason.STATUS_NOT_SUCCESS, error).actual())
                .startsWith("Requester / InvalidNameIDPolicy: MSIS7070")
                .contains("nameIdFormat", "claim rule");
    }

    @Test
    void clockDriftInSecondsAndWhoseIsAhead() {
        assertThat(sp.refuses(SamlReason.ASSERTION_NOT_YET_VALID, response().at(NOW.plusSeconds(600)))
                        .actual())
                .contains("the IdP's clock is 600 seconds ahead of ours");
        assertThat(sp.refuses(SamlReason.ASSERTION_EXPIRED, response().at(NOW.minusSeconds(900)))
                        .actual())
                .contains("our clock is 900 seconds ahead of the IdP's");
    }

    @Test
    void reformattingIsToldFromTampering() {
        String xml = response().build().xml();
        assertThat(sp.refuses(SamlReason.SIGNATURE_INVALID, xml.replace("><", ">\n  <"))
                        .actual())
                .contains("reformatted");
        assertThat(sp.refuses(SamlReason.SIGNATURE_INVALID, xml.replace("alice", "admin"))
                        .actual())
                .doesNotContain("reformatted");
    }
}
