package org.mellon.it.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CyclicBarrier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mellon.it.harness.Parallel;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.Unchecked;
import org.mellon.it.harness.War;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.Page;

/** What a browser and an IdP see of two nodes behind HAProxy, whichever way the nodes share their store. */
@Tag("system")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class AcrossNodes {
    Site site;
    private Haproxy proxy;

    abstract List<Server> nodes();

    abstract War configure(War war) throws Exception;

    @BeforeAll
    void start() throws Exception {
        List<Server> nodes = nodes();
        proxy = new Haproxy(getClass().getSimpleName() + "-haproxy", nodes);
        site = new Site(proxy.origin(), nodes);
        deploy();
    }

    void deploy() throws Exception {
        site.deploy(war());
    }

    War war() throws Exception {
        return configure(site.war().set("postReplay", true).set("unsolicited", "accept"));
    }

    @AfterAll
    void stop() {
        site.close();
        proxy.close();
    }

    @Test
    void everyStepOfALoginMayGoToAnotherNode() {
        // With an odd number of requests in each round, the second login begins on the other node.
        for (int i = 0; i < 2; i++) {
            Browser browser = new Browser();
            List<String> answered = new ArrayList<>();
            Page page = browser.oneHop().open(site.url("/admin/a+b?q=x%26y"));
            while (page.next().isPresent() || page.isLoginPage()) {
                page.header("Node").ifPresent(answered::add);
                page = page.isLoginPage()
                        ? page.logIn("alice", "alice")
                        : browser.oneHop().send(page.next().get());
            }
            Probe seen = Probe.of(page);
            answered.add(seen.node());

            assertThat(seen.target()).isEqualTo(Site.CONTEXT + "/admin/a+b?q=x%26y");
            assertThat(seen.roles()).contains("admin");
            assertThat(answered).hasSizeGreaterThan(2);
            for (int step = 1; step < answered.size(); step++) {
                assertThat(answered.get(step)).isNotEqualTo(answered.get(step - 1));
            }
            if (answered.size() % 2 == 0) {
                assertThat(Probe.of(browser.open(site.url("/admin/again"))).caller())
                        .isEqualTo(seen.caller());
            }
        }
    }

    @Test
    void postSavedOnOneNodeIsReplayedAfterTheLogin() {
        BrowserRequest form = BrowserRequest.post(site.url("/user/order"), Map.of("item", "bücher & more"))
                .from(site.url("/shop"));

        Probe seen = Probe.of(new Browser().send(form).logIn("bob", "bob"));

        assertThat(seen.method()).isEqualTo("POST");
        assertThat(seen.parameters()).containsEntry("item", List.of("bücher & more"));
    }

    @Test
    void soapLogoutOnEitherNodeHoldsOnBoth() throws IOException {
        Site.Login bystander = site.logIn();
        for (Server receiver : site.nodes) {
            Site.Login login = site.logIn();
            assertStatusOnAll(login, 200);
            assertThat(site.logOut(receiver, login)).isTrue();
            assertStatusOnAll(login, 303);
        }
        assertStatusOnAll(bystander, 200);
    }

    @ParameterizedTest(name = "solicited: {0}")
    @ValueSource(booleans = {true, false})
    void sameResponseAtTwoNodesAtOnceMakesOneSession(boolean solicited) {
        for (int round = 0; round < 10; round++) {
            Browser browser = new Browser();
            String start = solicited
                    ? site.url("/protected/x")
                    : site.idp.unsolicitedLoginUrl(site.url("/mellon/metadata"), null);
            BrowserRequest response = browser.stopBefore("/postResponse")
                    .open(start)
                    .logIn("bob", "bob")
                    .next()
                    .orElseThrow();

            CyclicBarrier together = new CyclicBarrier(site.nodes.size());
            List<Page> answers = Parallel.map(site.nodes, node -> {
                BrowserRequest direct =
                        BrowserRequest.post(node.url(response.uri().getPath()), response.fields());
                Unchecked.get(together::await);
                return browser.oneHop().send(direct);
            });

            // Each answer is followed without a session, so that neither can pass for a repost of the other.
            int sessions = 0;
            for (Page answer : answers) {
                sessions += browser.cookies().containsKey("mellon-cookie") ? 1 : 0;
                browser.removeCookie("mellon-cookie");
                answer.next()
                        .ifPresent(
                                browser.stopBefore(hop -> !hop.uri().getPath().endsWith("/finishLogin"))::send);
            }
            sessions += browser.cookies().containsKey("mellon-cookie") ? 1 : 0;
            assertThat(sessions).isEqualTo(1);
        }
    }

    void assertStatusOnAll(Site.Login login, int expected) throws IOException {
        for (Server node : site.nodes) {
            assertThat(site.status(node, login)).as("the status on %s", node).isEqualTo(expected);
        }
    }
}
