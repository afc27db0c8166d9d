package org.mellon.internal.saml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mellon.internal.saml.Fixture.IDP;
import static org.mellon.internal.saml.Fixture.SAML_PROTOCOL;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.provider.MethodSource;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.identity.Identity;
import org.mellon.internal.saml.idp.source.OutboundHttp;
import org.mellon.testidp.Encryption;
import org.mellon.testidp.SamlMessage;

/** A stranger's bytes, by the binding that the first of them names, are refused or say what the IdP signed. */
class BindingsFuzz {
    private static final String LOGOUT = Fixture.ENDPOINTS + "logout";

    static Stream<byte[]> seeds() {
        SamlMessage response = Fixture.response().build();
        SamlMessage encrypted = Fixture.response()
                .sign(null)
                .encryptAssertion(Encryption.to(Fixture.SP_KEY.certificate()))
                .build();
        SamlMessage logout = IDP.logoutRequest(LOGOUT, "alice").build();
        return Stream.of(
                        "P" + response.base64(),
                        "X" + response.xml(),
                        "X" + Fixture.response().sign(null).build().xml(),
                        "X" + encrypted.xml(),
                        "E" + new String(response.paos("state"), UTF_8),
                        "R" + IDP.logoutRequest(LOGOUT, "alice").redirectQuery("a b/c"),
                        "D" + logout.xml(),
                        "S" + new String(logout.soap(), UTF_8),
                        "L" + IDP.logoutResponse(LOGOUT, Fixture.REQUEST).redirectQuery("state"),
                        "A" + IDP.artifactFor(response))
                .map(seed -> seed.getBytes(UTF_8));
    }

    @MethodSource("seeds")
    @FuzzTest
    void onlyWhatWasSignedIsAccepted(byte[] input) {
        try {
            if (input.length > 0) {
                receive((char) input[0], Arrays.copyOfRange(input, 1, input.length));
            }
        } catch (Refusal refusal) {
            assertThat(refusal.reason().advice().status()).isNotEqualTo(500);
            assertThat(refusal.getMessage()).hasSizeLessThan(15_000).doesNotContain("\n", "\r");
        }
    }

    @Test
    void seedsAreGenuine() throws Refusal {
        for (byte[] seed : seeds().filter(bytes -> bytes[0] != 'A').toList()) {
            assertThat(receive((char) seed[0], Arrays.copyOfRange(seed, 1, seed.length)))
                    .isTrue();
        }
    }

    private static boolean receive(char binding, byte[] bytes) throws Refusal {
        Fixture sp = new Fixture();
        // With no endpoint to ask, no artifact can cause a connection.
        sp.trusted = List.of(Fixture.idp(IDP.entityId(), List.of(Fixture.IDP_KEY.publicKey()), List.of()));
        String text = new String(bytes, ISO_8859_1);
        switch (binding) {
            case 'P' -> logIn(sp, SAML_PROTOCOL.responses().fromPost(text, sp));
            case 'X' -> logIn(sp, SAML_PROTOCOL.responses().fromXml(bytes, sp));
            case 'E' -> logIn(sp, SAML_PROTOCOL.ecp().read(bytes, sp));
            case 'R' -> logOut(sp, new Inbound.Redirect(text));
            case 'D' -> logOut(sp, new Inbound.Redirect(RedirectQuery.unsigned("SAMLRequest", bytes, null)));
            case 'S' -> logOut(sp, new Inbound.Soap(bytes));
            case 'L' ->
                assertThat(SAML_PROTOCOL
                                .logouts()
                                .readResponse(new Inbound.Redirect(text), sp.context())
                                .inResponseTo())
                        .contains(Fixture.REQUEST);
            case 'A' ->
                assertThatThrownBy(() -> SAML_PROTOCOL.artifacts().resolve(text, sp.context(), new OutboundHttp()))
                        .hasMessageMatching("artifact-(malformed|source-unknown|endpoint-missing).*");
            default -> {
                return false;
            }
        }
        return true;
    }

    private static void logIn(Fixture sp, UnverifiedResponse response) throws Refusal {
        Identity identity = sp.verify(response).identity();
        assertThat(identity.idp()).isEqualTo(IDP.entityId());
        assertThat(identity.nameId().value()).isEqualTo("alice");
        assertThat(identity.attributes()).isEqualTo(Map.of("team", List.of("staff")));
    }

    private static void logOut(Fixture sp, Inbound request) throws Refusal {
        assertThat(SAML_PROTOCOL
                        .logouts()
                        .readRequest(request, sp.context())
                        .nameId()
                        .value())
                .isEqualTo("alice");
    }
}
