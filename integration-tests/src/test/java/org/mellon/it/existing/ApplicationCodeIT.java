package org.mellon.it.existing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.mellon.it.existing.LegacyApp.IDP;
import static org.mellon.it.existing.LegacyApp.PARTNER;
import static org.mellon.it.existing.LegacyApp.logIn;
import static org.mellon.it.existing.LegacyApp.url;
import static org.mellon.it.existing.LegacyApp.user;

import java.net.URLEncoder;
import java.util.List;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.mellon.it.existing.code.Background;
import org.mellon.it.existing.code.CodeServlet;
import org.mellon.it.harness.Deployed;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.ServerKind;
import org.mellon.it.harness.War;
import org.mellon.testidp.Browser;
import org.mellon.testidp.Page;

/** existing-application.adoc, "Your code". */
class ApplicationCodeIT {

    @OnEachServer
    void principalIsKnownOnTheContainersOtherThreadsAndOnlyForItsOwnCaller(Server server) {
        Browser ann = signedIn(server, "ann");
        Browser ben = signedIn(server, "ben");

        for (String path : List.of("/code/executor", "/code/ejb")) {
            for (int round = 0; round < 5; round++) {
                assertThat(ann.open(url(server, path)).body()).as(path).isEqualTo("ann");
                assertThat(new Browser().open(url(server, path)).body())
                        .as(path)
                        .isEqualTo("anonymous");
                assertThat(ben.open(url(server, path)).body()).as(path).isEqualTo("ben");
            }
        }
    }

    @OnEachServer
    void principalCanBeKeptInADistributableHttpSession(Server server) {
        Browser browser = signedIn(server, "ann");

        assertThat(browser.open(url(server, "/code/keep")).body()).isEqualTo("kept");
        assertThat(browser.open(url(server, "/code/kept")).body()).isEqualTo("ann@example.org");
    }

    @Test
    void protoStreamKeepsOurOwnNotesButNotThePrincipal() {
        assumeTrue(ServerKind.selected().contains(ServerKind.WILDFLY), "only WildFly has ProtoStream");
        WebArchive war = War.named("protostream")
                .classes(CodeServlet.class, Background.class)
                .idpMetadata(IDP.metadata())
                .probeAt("/protected/*")
                .webXml("<distributable/>")
                .file("WEB-INF/distributable-web.xml", """
                        <distributable-web xmlns="urn:jboss:distributable-web:4.0">
                          <infinispan-session-management cache-container="web" granularity="SESSION" marshaller="PROTOSTREAM">
                            <local-affinity/>
                          </infinispan-session-management>
                        </distributable-web>
                        """)
                .build();
        try (Deployed app = Server.shared(ServerKind.WILDFLY).deploy(war)) {
            Browser browser = new Browser();
            Probe first =
                    Probe.of(browser.open(app.url("/protected/?do=session")).logIn("bob", "bob"));

            assertThat(Probe.of(browser.open(app.url("/protected/"))).httpSession())
                    .isNotNull()
                    .isEqualTo(first.httpSession());
            assertThat(browser.open(app.url("/code/keep")).status()).isEqualTo(500);
            app.server().awaitLog("NotSerializableException: org.mellon");
        }
    }

    @OnEachServer
    void forcedLoginAsksASignedInUserAgain(Server server) {
        Browser browser = signedIn(server, "ann");

        assertThat(follow(browser, server, "/code/forced").isLoginPage()).isTrue();
    }

    @OnEachServer
    void passiveLoginComesBackAnonymous(Server server) {
        assertThat(Probe.of(follow(new Browser(), server, "/code/passive")).caller())
                .isNull();
    }

    @OnEachServer
    void loginGoesToTheChosenIdp(Server server) {
        Page form = follow(new Browser(), server, "/code/at?idp=" + URLEncoder.encode(PARTNER.entityId(), UTF_8));

        assertThat(Probe.of(form.logIn("bob", "bob")).idp())
                .isEqualTo(PARTNER.entityId())
                .isNotEqualTo(IDP.entityId());
    }

    @OnEachServer
    void hintReachesTheIdpAsText(Server server) {
        Browser browser = new Browser();
        String hint = URLEncoder.encode("é+x@a.example&IdP=", UTF_8);
        Page login = browser.oneHop()
                .open(browser.open(url(server, "/code/hinted?hint=" + hint)).body());

        assertThat(login.header("Location").orElseThrow()).endsWith("&login_hint=%C3%A9%2Bx%40a.example%26IdP%3D");
        assertThat(Probe.of(login.follow().logIn("bob", "bob")).caller()).isEqualTo("bob");
        assertThat(follow(new Browser(), server, "/code/hinted?hint=" + "x".repeat(501))
                        .header("Mellon-Reason"))
                .contains("parameter-invalid");
    }

    private static Page follow(Browser browser, Server server, String path) {
        return browser.open(browser.open(url(server, path)).body());
    }

    private static Browser signedIn(Server server, String name) {
        Browser browser = new Browser();
        assertThat(Probe.of(logIn(browser, server, "/protected/", user(name))).caller())
                .isEqualTo(name);
        return browser;
    }
}
