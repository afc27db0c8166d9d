package org.mellon.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.mellon.it.harness.Deployed;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.ServerKind;
import org.mellon.it.harness.War;
import org.mellon.testidp.Browser;

/** A server with nothing but Jakarta EE, where we read the three sources of properties ourselves. */
@Tag("system")
class WithoutMicroProfileIT {

    @Test
    void systemPropertiesAndEnvironmentConfigureTheApplication() {
        assumeTrue(ServerKind.selected().contains(ServerKind.WILDFLY), "WildFly is not selected");
        try (Server server = new Server(ServerKind.WILDFLY, "wildfly-without-microprofile")) {
            server.wildFlyProfile("standalone.xml", WithoutMicroProfileIT::withoutMicroProfile)
                    .property("mellon.baseUrl", server.url("/bare"))
                    .environment("MELLON_IDPMETADATA", Shop.IDP.metadataUrl())
                    .start();
            Deployed app = server.deploy(War.unconfigured("bare")
                    .set("mode", "${undefined:auth}")
                    .set("baseUrl", "overridden")
                    .build());

            assertThat(server.log()).doesNotContain("WFLYCONF");
            assertThat(new Browser().open(app.url("/")).isLoginPage()).isTrue();
            assertThat(Probe.of(new Browser().open(app.url("/user/")).logIn("bob", "bob"))
                            .caller())
                    .isEqualTo("bob");
        }
    }

    private static String withoutMicroProfile(String xml) {
        return xml.replaceAll("<(extension module|subsystem xmlns)=\"[^\"]*microprofile[^>]*/>", "");
    }
}
