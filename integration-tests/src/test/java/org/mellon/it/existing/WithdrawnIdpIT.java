package org.mellon.it.existing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.it.existing.LegacyApp.PARTNER;
import static org.mellon.it.existing.LegacyApp.url;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.testidp.Browser;
import org.mellon.testidp.TestIdp;

/** federations.adoc: what becomes of sessions when the aggregate changes. */
class WithdrawnIdpIT {

    @Test
    void sessionsOfAnIdpThatLeftTheAggregateEndAndOthersStay() {
        try (TestIdp leaver = TestIdp.builder().host("localhost").start()) {
            List<Server> servers = Server.selected();
            url(servers.get(0), "/");
            LegacyApp.publish(PARTNER, leaver);
            Map<Server, Browser> staying = signedIn(servers, PARTNER);
            Map<Server, Browser> leaving = signedIn(servers, leaver);

            LegacyApp.publish(PARTNER);

            for (Server server : servers) {
                server.await("the session's end", () -> caller(leaving.get(server), server) == null);
                server.awaitLog("idp=\"" + leaver.entityId() + "\" cause=REVOKED");
                assertThat(caller(staying.get(server), server)).isEqualTo("bob");
            }
        }
    }

    private static Map<Server, Browser> signedIn(List<Server> servers, TestIdp idp) {
        return servers.stream().collect(Collectors.toMap(Function.identity(), server -> {
            String login = url(server, "/mellon/login?ReturnTo=/legacy/open/&IdP=" + idp.entityId());
            server.await(
                    "the aggregate's refresh", () -> new Browser().open(login).isLoginPage());
            Browser browser = new Browser();
            assertThat(Probe.of(browser.open(login).logIn("bob", "bob")).idp()).isEqualTo(idp.entityId());
            return browser;
        }));
    }

    private static String caller(Browser browser, Server server) {
        return Probe.of(browser.open(url(server, "/open/"))).caller();
    }
}
