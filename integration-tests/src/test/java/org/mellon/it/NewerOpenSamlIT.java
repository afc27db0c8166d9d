package org.mellon.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.mellon.it.harness.Build;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.War;
import org.mellon.testidp.Browser;
import org.mellon.testidp.Page;
import org.mellon.testidp.Signing;
import org.mellon.testidp.TestIdp;

/** The library runs with the OpenSAML 4.3 jars that WildFly ships in place of those from Maven Central. */
@ArquillianTest
@Tag("system")
class NewerOpenSamlIT {

    private static final TestIdp IDP = TestIdp.builder().encryptAssertions().start();

    @Deployment(testable = false)
    static WebArchive application() {
        return War.named("newer")
                .keys()
                .idpMetadata(IDP.metadata())
                .libraries(NewerOpenSamlIT::withWildFlysOpenSaml)
                .build();
    }

    private static List<Path> withWildFlysOpenSaml(List<Path> jars) {
        Path module = Build.path("wildfly.home").resolve("modules/system/layers/base/org/opensaml/main");
        List<Path> newer = Stream.of(module.toFile().listFiles())
                .map(File::toPath)
                .filter(jar -> isOpenSaml(jar) && !jar.toString().contains("xacml"))
                .toList();
        assertThat(newer)
                .isNotEmpty()
                .allMatch(jar -> jar.getFileName().toString().contains("-4.3."));
        return Stream.concat(jars.stream().filter(jar -> !isOpenSaml(jar)), newer.stream())
                .toList();
    }

    private static boolean isOpenSaml(Path jar) {
        return jar.getFileName().toString().startsWith("opensaml-");
    }

    @AfterEach
    void resetIdp() {
        IDP.reset();
    }

    @AfterAll
    static void stopIdp() {
        IDP.close();
    }

    @OnEachServer
    void encryptedLoginAndLogoutWork(Server server) {
        IDP.register(URI.create(server.url("/newer/mellon/metadata")));
        Browser browser = new Browser();

        Probe signedIn = Probe.of(browser.open(server.url("/newer/admin/")).logIn("alice", "alice"));
        Probe signedOut = Probe.of(browser.open(server.url("/newer/mellon/logout?ReturnTo=/newer/")));

        assertThat(signedIn.caller()).isEqualTo("alice");
        assertThat(signedOut.caller()).isNull();
        assertThat(browser.open(server.url("/newer/admin/")).isLoginPage()).isTrue();
    }

    @OnEachServer
    void signatureByAnotherKeyIsRefused(Server server) {
        IDP.register(URI.create(server.url("/newer/mellon/metadata")));
        IDP.editResponses(response -> response.sign(Signing.with(War.SP_KEY)));

        Page page = new Browser().open(server.url("/newer/admin/")).logIn("alice", "alice");

        assertThat(page.header("Mellon-Reason").orElseThrow()).contains("signature");
    }
}
