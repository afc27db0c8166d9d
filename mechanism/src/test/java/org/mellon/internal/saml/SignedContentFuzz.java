package org.mellon.internal.saml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.saml.Fixture.IDP;
import static org.mellon.internal.saml.Fixture.NOW;
import static org.mellon.internal.saml.Fixture.SAML_PROTOCOL;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.provider.MethodSource;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.xml.Namespaces;
import org.mellon.internal.xml.SafeXml;
import org.mellon.testidp.SamlMessage;
import org.mellon.testidp.Signing;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/** The IdP signs whatever the fuzzer writes, which takes it past the signature to the rules behind. */
class SignedContentFuzz {
    private static final SafeXml XML = SafeXml.MESSAGES;

    static Stream<byte[]> seeds() {
        return Stream.of(
                        Fixture.response().sign(null).signAssertion(null).build(),
                        Fixture.response()
                                .sign(null)
                                .signAssertion(null)
                                .attribute("mail", "a@example.org", "")
                                .set("AuthnStatement", "SessionNotOnOrAfter", "2030-01-31T20:00:00.5+01:00")
                                .set("SubjectConfirmationData", "Address", "192.0.2.1")
                                .build(),
                        IDP.logoutRequest(Fixture.ENDPOINTS + "logout", "alice")
                                .sign(null)
                                .sessionIndexes("_s")
                                .notOnOrAfter(NOW.plusSeconds(60))
                                .build())
                .map(SamlMessage::bytes);
    }

    @MethodSource("seeds")
    @FuzzTest
    void whatIsAcceptedIsForUsAndCurrent(byte[] input) {
        Optional<Element> message = signed(input);
        try {
            if (message.isPresent()) {
                check(message.get());
            }
        } catch (Refusal refusal) {
            assertThat(refusal.reason().advice().status()).isNotEqualTo(500);
        }
    }

    @Test
    void seedsAreAccepted() throws Exception {
        for (byte[] seed : seeds().toList()) {
            check(signed(seed).orElseThrow());
        }
    }

    private static Optional<Element> signed(byte[] xml) {
        try {
            Element root = XML.parse(xml).getDocumentElement();
            Signing.with(Fixture.IDP_KEY).sign(root);
            return Optional.of(root);
        } catch (SAXException | RuntimeException unsignable) {
            return Optional.empty();
        }
    }

    private static void check(Element message) throws Refusal {
        Fixture sp = new Fixture();
        byte[] bytes = SafeXml.serialize(message);
        if (message.getLocalName().equals("LogoutRequest")) {
            VerifiedLogoutRequest request = SAML_PROTOCOL
                    .logouts()
                    .readRequest(new Inbound.Post(Encodings.toBase64(bytes), null), sp.context());
            assertThat(request.rememberUntil()).isBetween(NOW, NOW.plus(Duration.ofMinutes(15)));
            assertThat(texts(message, "NameID"))
                    .contains(request.nameId().value().strip());
        } else {
            VerifiedAssertion assertion = sp.verify(SAML_PROTOCOL.responses().fromXml(bytes, sp));
            assertThat(assertion.rememberUntil()).isAfterOrEqualTo(NOW);
            assertThat(assertion.sessionNotOnOrAfter().orElse(Instant.MAX)).isAfter(NOW);
            assertThat(assertion.inResponseTo()).contains(Fixture.REQUEST);
            assertThat(texts(message, "Audience")).contains(Fixture.SP);
        }
        assertThat(texts(message, "Issuer")).contains(IDP.entityId());
    }

    private static List<String> texts(Element message, String name) {
        NodeList found = message.getElementsByTagNameNS(Namespaces.SAML, name);
        return IntStream.range(0, found.getLength())
                .mapToObj(i -> found.item(i).getTextContent().trim().strip())
                .toList();
    }
}
