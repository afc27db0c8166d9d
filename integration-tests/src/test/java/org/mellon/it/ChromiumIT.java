package org.mellon.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.mellon.it.harness.Chromium;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Ports;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.War;
import org.mellon.testidp.TestIdp;
import org.mellon.testidp.TestIdpBuilder;
import org.mellon.testidp.TestKey;
import org.openqa.selenium.Cookie;

/** A real browser's cookie rules, with the application at sp.test and the IdP on another site, idp.test. */
@Tag("system")
@ArquillianTest
class ChromiumIT {

    private static final TestIdp HTTP_IDP = idp("http", TestIdp.builder());
    private static final TestIdp HTTPS_IDP = idp("https", TestIdp.builder().https(TestKey.rsa()));

    private static TestIdp idp(String scheme, TestIdpBuilder builder) {
        int port = Ports.free();
        return builder.port(port).baseUrl(scheme + "://idp.test:" + port).start();
    }

    /** Has a service provider for each scheme and SameSite value. Without a baseUrl it suits both of a server's ports. */
    @Deployment(testable = false)
    static WebArchive application() {
        War war = War.unconfigured("sites")
                .set("entityId", "https://sp.test/sites")
                .idpMetadata(HTTP_IDP.metadata())
                .resource("http.xml", HTTP_IDP.metadata())
                .resource("https.xml", HTTPS_IDP.metadata());
        for (String scheme : List.of("http", "https")) {
            for (String sameSite : List.of("Lax", "Strict")) {
                String path = "/" + scheme + sameSite;
                war.location(path, "mode", "auth")
                        .location(path, "endpointPath", path + "/mellon")
                        .location(path, "idpMetadata", "classpath:" + scheme + ".xml")
                        .location(path, "cookieName", scheme + sameSite)
                        .location(path, "cookieSameSite", sameSite);
            }
        }
        return war.build();
    }

    @AfterAll
    static void stopIdps() {
        HTTP_IDP.close();
        HTTPS_IDP.close();
    }

    @OnEachServer
    void logsInOverHttp(Server server) {
        assertLogin("http", server.port(), "Lax");
    }

    @OnEachServer
    void logsInOverHttps(Server server) {
        assertLogin("https", server.httpsPort(), "Lax");
    }

    @OnEachServer
    void logsInOverHttpWithAStrictCookie(Server server) {
        assertLogin("http", server.port(), "Strict");
    }

    @OnEachServer
    void logsInOverHttpsWithAStrictCookie(Server server) {
        assertLogin("https", server.httpsPort(), "Strict");
    }

    private static void assertLogin(String scheme, int port, String sameSite) {
        String target = "/sites/" + scheme + sameSite + "/a+b?q=x%26y";
        Chromium chromium = Chromium.fresh().open(scheme + "://sp.test:" + port + target);
        assertThat(chromium.driver().getCurrentUrl()).startsWith(scheme + "://idp.test:");

        Probe seen = chromium.signIn("alice", "alice").probe();

        assertThat(seen.caller()).isEqualTo("alice");
        assertThat(seen.target()).isEqualTo(target);
        assertThat(chromium.driver().manage().getCookieNamed(scheme + sameSite))
                .extracting(
                        Cookie::getSameSite, Cookie::isHttpOnly, Cookie::isSecure, Cookie::getPath, Cookie::getDomain)
                .containsExactly(sameSite, true, scheme.equals("https"), "/sites", "sp.test");
    }
}
