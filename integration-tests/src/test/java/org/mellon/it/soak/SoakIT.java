package org.mellon.it.soak;

import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.assertj.core.api.SoftAssertions;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mellon.it.harness.Deployed;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.ServerKind;
import org.mellon.it.harness.War;
import org.mellon.testidp.TestIdp;
import org.mellon.testidp.TestUser;

/** Logins, logouts, bad input and redeployments, on a server that does nothing else. */
@Tag("slow")
class SoakIT {
    private static final int USERS = 4;
    private static final int VISITS = Integer.getInteger("soak.visits", 50);
    private static final int REDEPLOYMENTS = Integer.getInteger("soak.redeployments", 5);

    /** Used IDs, logout marks and abandoned logins stay until they expire, which is after the soak. */
    private static final int KIB_KEPT_PER_VISIT = 4;

    private static final int HEAP_NOISE_KIB = 4096;
    private static final int THREAD_NOISE = 4;

    private final AtomicLong requests = new AtomicLong();
    private final AtomicLong visits = new AtomicLong();

    @ParameterizedTest(name = "{0}")
    @MethodSource("org.mellon.it.harness.ServerKind#selected")
    void nothingFailsAndNothingGrows(ServerKind kind) throws Exception {
        try (TestIdp idp = TestIdp.builder().host("localhost").start();
                Server server = new Server(kind, "soak-" + kind)
                        .jvmOption("-XX:SoftRefLRUPolicyMSPerMB=0")
                        // Otherwise a full collection leaves megabytes of garbage in place, which count as used.
                        .jvmOption("-XX:MarkSweepDeadRatio=0")
                        .start()) {
            WebArchive war = War.named("soak")
                    .withInfinispan()
                    .idpMetadata(idp.metadata())
                    .keys()
                    .set("userAttribute", "uid")
                    .build();
            SoftAssertions softly = new SoftAssertions();

            try (Deployed app = server.deploy(war)) {
                idp.register(URI.create(app.url("/mellon/metadata")));
                work(idp, app, VISITS);
                Footprint warm = Footprint.of(server);
                work(idp, app, 4 * VISITS);
                compare(
                        softly,
                        kind + " under load",
                        warm,
                        Footprint.of(server),
                        4 * VISITS * USERS * KIB_KEPT_PER_VISIT);
            }

            Footprint first = redeploy(idp, server, war);
            Footprint last = first;
            for (int i = 0; i < REDEPLOYMENTS; i++) {
                last = redeploy(idp, server, war);
            }
            compare(softly, kind + " over redeployments", first, last, 0);

            System.out.printf("%s: %s visits, %s requests%n", kind, visits, requests);
            softly.assertAll();
        }
    }

    private Footprint redeploy(TestIdp idp, Server server, WebArchive war) throws Exception {
        try (Deployed app = server.deploy(war)) {
            work(idp, app, VISITS / 5);
            Footprint footprint = Footprint.of(server);
            System.out.println(server + " redeployed: " + footprint);
            return footprint;
        }
    }

    private void work(TestIdp idp, Deployed app, int visitsEach) throws Exception {
        List<Callable<Void>> users = new ArrayList<>();
        for (int i = 0; i < USERS; i++) {
            String name = "user" + i;
            idp.addUser(TestUser.named(name).with("uid", name));
            Visitor visitor = new Visitor(name, idp, app, visits.get() + i, requests);
            users.add(() -> {
                for (int visit = 0; visit < visitsEach; visit++) {
                    visitor.visit();
                    visits.incrementAndGet();
                }
                return null;
            });
        }
        ExecutorService threads = Executors.newFixedThreadPool(USERS);
        try {
            for (Future<Void> user : threads.invokeAll(users)) {
                user.get();
            }
        } finally {
            threads.shutdownNow();
        }
    }

    private static void compare(SoftAssertions softly, String phase, Footprint before, Footprint after, long keptKib) {
        System.out.println(phase + ": " + before + " to " + after);
        softly.assertThat(after.heapKib())
                .as("heap of " + phase)
                .isLessThan(before.heapKib() + keptKib + HEAP_NOISE_KIB);
        softly.assertThat(after.threads())
                .as("threads of " + phase)
                .isLessThanOrEqualTo(before.threads() + THREAD_NOISE);
        softly.assertThat(after.copies()).as("copies of " + phase).isBetween(1L, before.copies());
    }
}
