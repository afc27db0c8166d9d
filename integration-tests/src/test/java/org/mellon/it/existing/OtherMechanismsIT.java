package org.mellon.it.existing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.security.GeneralSecurityException;
import java.security.Signature;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.mellon.it.existing.code.TokenApi;
import org.mellon.it.harness.Deployed;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Parallel;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.War;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.Page;
import org.mellon.testidp.TestKey;

/** What an application already had for signing in: a login-config, or MicroProfile JWT. */
class OtherMechanismsIT {
    private static final TestKey ISSUER = TestKey.rsa();

    @OnEachServer
    void leftoverLoginFormIsNeitherShownNorHeeded(Server server) {
        Browser browser = new Browser();
        assertThat(browser.open(LegacyApp.url(server, "/user/")).isLoginPage()).isTrue();

        browser.send(BrowserRequest.post(
                LegacyApp.url(server, "/j_security_check"), Map.of("j_username", "bob", "j_password", "bob")));

        Page form = browser.open(LegacyApp.url(server, "/user/"));
        assertThat(form.body()).doesNotContain("the old form");
        assertThat(Probe.of(form.logIn("bob", "bob")).caller()).isEqualTo("bob");
    }

    @Test
    void microProfileJwtCanBeTheDelegate() throws GeneralSecurityException {
        String good = token(ISSUER, "user");
        String withoutRole = token(ISSUER, "guest");
        String foreign = token(TestKey.rsa(), "user");
        WebArchive war = War.named("jwt")
                .classes(TokenApi.class, TokenApi.Me.class)
                .idpMetadata(LegacyApp.IDP.metadata())
                .location("/api", "delegate", true)
                .probeAt("/user/*")
                .property("mp.jwt.verify.issuer", "https://tokens.example.org")
                .property(
                        "mp.jwt.verify.publickey",
                        Base64.getEncoder()
                                .encodeToString(
                                        ISSUER.certificate().getPublicKey().getEncoded()))
                .build();
        Parallel.forEach(Server.selected(), server -> {
            try (Deployed app = server.deploy(war)) {
                assertThat(call(app.url("/api/me"), good).body()).isEqualTo("robot");
                assertThat(call(app.url("/api/me"), withoutRole).status()).isEqualTo(403);
                assertThat(call(app.url("/api/me"), foreign).status()).isEqualTo(401);
                assertThat(call(app.url("/user/"), good).status()).isEqualTo(401);

                Page page = new Browser().open(app.url("/user/")).logIn("bob", "bob");
                assertThat(Probe.of(page).caller()).isEqualTo("bob");
            }
        });
    }

    private static Page call(String url, String token) {
        return new Browser()
                .send(BrowserRequest.get(url)
                        .header("Sec-Fetch-Mode", "cors")
                        .header("Accept", "*/*")
                        .header("Authorization", "Bearer " + token));
    }

    private static String token(TestKey key, String group) throws GeneralSecurityException {
        long now = Instant.now().getEpochSecond();
        String claims = """
                {"iss":"https://tokens.example.org","sub":"robot","upn":"robot","jti":"1","groups":["%s"],"iat":%d,"exp":%d}""".formatted(group, now, now + 3600);
        String signed =
                encoded("{\"alg\":\"RS256\",\"typ\":\"JWT\"}".getBytes(UTF_8)) + "." + encoded(claims.getBytes(UTF_8));
        Signature signature = Signature.getInstance("SHA256withRSA");
        signature.initSign(key.privateKey());
        signature.update(signed.getBytes(UTF_8));
        return signed + "." + encoded(signature.sign());
    }

    private static String encoded(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }
}
