package org.mellon.internal.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.mellon.internal.config.StoreSettings;
import org.mellon.internal.diagnostics.Refusal;

class MemoryStoresTest extends StoresContract {

    @Override
    protected List<Stores> startNodes() {
        return List.of(start("/app", BASE));
    }

    @Override
    protected Stores startNeighbour() {
        return start("/other", BASE);
    }

    @Test
    void floodOfLongAddressesDisplacesNoOrdinaryLogin() throws Refusal {
        Duration lifetime = Duration.ofMinutes(1);
        String ordinary = a.pendingLogins().put(Logins.pendingLogin("/app", clock), lifetime);
        PendingLogin large = Logins.pendingLogin("/" + "x".repeat(8000), clock);
        String first = a.pendingLogins().put(large, lifetime);
        for (int i = 0; i < 3000; i++) {
            a.pendingLogins().put(large, lifetime);
        }
        assertThat(a.pendingLogins().peek(first)).isEmpty();
        assertThat(a.pendingLogins().peek(ordinary)).isPresent();
    }

    @Test
    void floodFromManyThreadsStaysWithinTheQuota() throws Exception {
        List<String> handles =
                atOnce(8000, node -> node.savedPosts().put(Logins.post(new byte[1]), Duration.ofMinutes(1)));
        int kept = 0;
        for (String handle : handles) {
            kept += a.savedPosts().take(handle).isPresent() ? 1 : 0;
        }
        assertThat(kept).isEqualTo(POST_COUNT);
    }

    @Test
    void fullStoreRefusesNewSessionsAndForgetsNothingAndStillLogsOut() throws Refusal {
        try (Stores small = new Stores(Stores.inMemory(200_000, clock), BASE, clock)) {
            Sessions sessions = small.sessions();
            small.usedIds().claim(Logins.IDP, "_first", Instant.MAX);
            List<String> cookies = new ArrayList<>();
            assertThatThrownBy(() -> {
                        while (cookies.size() < 1000) {
                            cookies.add(sessions.create(Logins.session("user" + cookies.size(), clock)));
                        }
                    })
                    .hasMessageStartingWith("store-full: expected \"at most 100000 bytes");

            assertThat(cookies).hasSizeGreaterThan(50);
            assertThat(small.usedIds().claim(Logins.IDP, "_logout", Instant.MAX))
                    .isTrue();
            assertThatThrownBy(() -> {
                        for (int i = 0; i < 1000; i++) {
                            small.usedIds().claim(Logins.IDP, "_" + i, Instant.MAX);
                        }
                    })
                    .hasMessageStartingWith("store-full: expected \"at most 120000 bytes");

            assertThat(small.usedIds().claim(Logins.IDP, "_first", Instant.MAX)).isFalse();
            for (String cookie : cookies) {
                sessions.touch(sessions.find(cookie).orElseThrow(), Duration.ofMinutes(5), Duration.ofMinutes(5));
                assertThat(sessions.find(cookie)).isPresent();
            }
            assertThat(sessions.endByCaller("user0")).hasSize(1);
            for (String cookie : cookies.subList(1, cookies.size())) {
                assertThat(sessions.end(cookie)).isPresent();
            }
        }
    }

    @Test
    void anonymousVisitorsCannotFillTheStore() throws Refusal {
        try (Stores small = new Stores(Stores.inMemory(20_000, clock), BASE, clock)) {
            for (int i = 0; i < 1000; i++) {
                small.pendingLogins().put(Logins.pendingLogin("/app", clock), Duration.ofMinutes(1));
            }
            assertThat(small.sessions().find(small.sessions().create(Logins.session("alice", clock))))
                    .isPresent();
        }
    }

    @Test
    void settingThatNeedsInfinispanNamesTheMissingDependency() {
        assertThatThrownBy(() -> start("/app", BASE.with(StoreSettings.STORE_DIRECTORY, Optional.of(Path.of("x")))))
                .hasMessageContainingAll("storeDirectory: ", "org.mellon:mellon-store-infinispan");
    }

    @Test
    void closedStoreRefusesWith503AndLeavesNoThread() throws Exception {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        Stores stores = start("/closed", BASE);
        String cookie = stores.sessions().create(Logins.session("alice", clock));
        stores.close();

        assertThatThrownBy(() -> stores.sessions().find(cookie))
                .isInstanceOfSatisfying(
                        Refusal.class,
                        e -> assertThat(e.reason().advice().status()).isEqualTo(503));
        Patience.untilNoThreadsBut(before);
    }
}
