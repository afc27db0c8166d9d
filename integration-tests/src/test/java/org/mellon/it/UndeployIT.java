package org.mellon.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.mellon.it.app.AbortedApplication;
import org.mellon.it.app.ShortLivedApplication;
import org.mellon.it.harness.Build;
import org.mellon.it.harness.Deployed;
import org.mellon.it.harness.DeploymentFailure;
import org.mellon.it.harness.Parallel;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.War;
import org.mellon.testidp.Browser;
import org.mellon.testidp.TestIdp;

/** An application that has been used and undeployed, or whose deployment failed, leaves nothing behind in the server's JVM. */
@Tag("system")
class UndeployIT {

    private static final Pattern OUR_THREAD = Pattern.compile(
            "(?im)^\"([^\"]*(mellon-trust /brief|ispn|infinispan|blocking-thread|expiration|HttpClient|Rx)[^\"]*)\" #\\d+");

    @Test
    void undeployingLeaksNoThreadAndNoClassLoader() {
        try (TestIdp idp = TestIdp.builder().encryptAssertions().start()) {
            // A directory starts Infinispan, which has the most to leave behind.
            String sessions = Build.emptyDirectory("undeploy-sessions") + "/${test.node}";
            WebArchive war = war("brief", idp)
                    .set("storeDirectory", sessions)
                    .application(ShortLivedApplication.class)
                    .build();
            WebArchive aborted = war("aborted", idp)
                    .set("storeDirectory", sessions)
                    .application(AbortedApplication.class)
                    .build();
            WebArchive successor = war("successor", idp).build();

            Parallel.forEach(Server.selected(), server -> {
                Set<String> ours = useAndUndeploy(server, war, idp);
                assertThatThrownBy(() -> server.deploy(aborted))
                        .isInstanceOf(DeploymentFailure.class)
                        .hasMessageContaining("own start failed");
                Set<String> before = threads(server);
                // Java 17 keeps the last record class that it linked, until this one takes its place.
                try (Deployed app = server.deploy(successor)) {
                    use(app, idp);
                    Set<String> inMemory = threads(server);
                    inMemory.removeAll(before);
                    assertThat(inMemory)
                            .as("a single node starts none of Infinispan's threads")
                            .singleElement(STRING)
                            .contains("mellon-store-expiration");
                    ours.addAll(inMemory);
                    assertUnloaded(server, ShortLivedApplication.class);
                    assertUnloaded(server, AbortedApplication.class);
                }
                assertThat(threads(server)).as("threads on %s", server).doesNotContainAnyElementsOf(ours);
            });
        }
    }

    private static War war(String name, TestIdp idp) {
        return War.named(name).withInfinispan().keys().set("idpMetadata", idp.metadataUrl());
    }

    /** Returns the threads that it started. */
    private static Set<String> useAndUndeploy(Server server, WebArchive war, TestIdp idp) {
        String elsewhere = Shop.url(server, "/user/");
        Set<String> before = threads(server);
        try (Deployed app = server.deploy(war)) {
            // A worker of WildFly keeps the request for which it was started, so start them for another application.
            Parallel.forEach(
                    Collections.nCopies(32, elsewhere),
                    url -> new Browser().oneHop().open(url));
            use(app, idp);
            Set<String> ours = threads(server);
            ours.removeAll(before);
            assertThat(ours).isNotEmpty();
            assertThat(isLoaded(server, ShortLivedApplication.class)).isTrue();
            return ours;
        }
    }

    private static void use(Deployed app, TestIdp idp) {
        idp.register(new Browser().open(app.url("/mellon/metadata")).body());
        Browser browser = new Browser();
        assertThat(Probe.of(browser.open(app.url("/user/")).logIn("bob", "bob")).caller())
                .isEqualTo("bob");
        browser.open(app.url("/mellon/logout?ReturnTo=" + app.url("/")));
    }

    private static void assertUnloaded(Server server, Class<?> application) {
        // Reference queues and stopping threads need a few collections.
        for (int round = 0; round < 6 && isLoaded(server, application); round++) {
            server.jcmd("GC.run");
        }
        if (isLoaded(server, application)) {
            Path dump = Build.emptyDirectory("leak-" + server).resolve("heap.hprof");
            server.jcmd("GC.heap_dump " + dump);
            throw new AssertionError("The class loader of " + application + " is still reachable: see " + dump);
        }
    }

    private static Set<String> threads(Server server) {
        return OUR_THREAD
                .matcher(server.jcmd("Thread.print"))
                .results()
                .map(MatchResult::group)
                .collect(Collectors.toCollection(HashSet::new));
    }

    private static boolean isLoaded(Server server, Class<?> application) {
        String name = application.getName();
        return server.jcmd("VM.class_hierarchy " + name).contains(name);
    }
}
