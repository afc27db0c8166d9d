package org.mellon.internal.infinispan;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mellon.internal.session.Logins.IDP;
import static org.mellon.internal.session.Logins.SP;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.infinispan.client.hotrod.RemoteCache;
import org.infinispan.client.hotrod.RemoteCacheManager;
import org.infinispan.client.hotrod.configuration.ConfigurationBuilder;
import org.infinispan.commons.marshall.IdentityMarshaller;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.Secret;
import org.mellon.internal.config.Settings;
import org.mellon.internal.config.StoreSettings;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.session.LiveSession;
import org.mellon.internal.session.Logins;
import org.mellon.internal.session.MovableClock;
import org.mellon.internal.session.Sessions;
import org.mellon.internal.session.Stores;

/** What the first release left in a directory and on an Infinispan server opens whole. */
class ReleasedStoresTest {
    private static final Path FIXTURES = Path.of("src/test/resources");

    private final MovableClock clock = new MovableClock();
    private final Properties fixture = new Properties();

    @TempDir
    Path directory;

    @Test
    void directoryOpensWhole() throws Exception {
        load("directory-v1.properties");
        Path stored = FIXTURES.resolve("directory-v1");
        try (Stream<Path> files = Files.walk(stored)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path copy = directory.resolve(stored.relativize(file));
                Files.createDirectories(copy.getParent());
                Files.copy(file, copy);
            }
        }

        try (Stores stores = start(Settings.DEFAULTS.with(StoreSettings.STORE_DIRECTORY, Optional.of(directory)))) {
            assertSessionsAndUsedIds(stores);
        }
    }

    @Test
    void hotRodCacheOpensWhole() throws Exception {
        load("hot-rod-v1.properties");
        try (TestHotRodServer server = new TestHotRodServer(directory, Loopback.freePort());
                Stores stores = start(
                        Settings.DEFAULTS.with(StoreSettings.HOT_ROD_URI, Optional.of(new Secret(server.uri()))))) {
            fillCache(server);

            assertThat(stores.pendingLogins()
                            .take(token("pendingLogin"))
                            .orElseThrow()
                            .returnTo())
                    .isEqualTo("/app/x");
            assertThat(stores.loginTickets()
                            .take(token("admission"))
                            .orElseThrow()
                            .session())
                    .isEqualTo(Logins.session("alice", clock));
            assertThat(stores.deferredRefusals()
                            .take(token("deferredRefusal"))
                            .orElseThrow()
                            .reason())
                    .isEqualTo("b");
            assertThat(stores.pendingLogouts()
                            .take(token("pendingLogout"))
                            .orElseThrow()
                            .idp())
                    .isEqualTo(IDP);
            assertThat(stores.savedPosts()
                            .take(token("savedPost"))
                            .orElseThrow()
                            .body())
                    .containsExactly(0, -1, 7);
            // The fixture's logout happened at the clock's start, so it overtakes only an earlier login.
            Clock earlier = Clock.offset(clock, Duration.ofSeconds(-1));
            assertThatThrownBy(() -> stores.sessions().create(Logins.session("revoked", earlier)))
                    .hasMessageStartingWith("login-overtaken");
            assertSessionsAndUsedIds(stores);
        }
    }

    private void assertSessionsAndUsedIds(Stores stores) throws Refusal {
        Sessions sessions = stores.sessions();
        assertThat(sessions.find(token("alice")).map(LiveSession::session)).contains(Logins.session("alice", clock));
        assertThat(sessions.find(token("ended"))).isEmpty();
        assertThat(sessions.find(token("lapsing"))).isPresent();
        assertThat(stores.usedIds().claim(IDP, "_used", Instant.MAX)).isFalse();
        assertThat(stores.unsignedIds().claim(IDP, "_unsigned", Instant.MAX)).isFalse();

        // The active session may be idle for a minute, but its deadline was moved to ten minutes.
        clock.advance(Duration.ofMinutes(5));
        assertThat(sessions.find(token("lapsing"))).isEmpty();
        assertThat(sessions.find(token("active"))).isPresent();
        clock.advance(Duration.ofMinutes(6));
        assertThat(sessions.find(token("active"))).isEmpty();

        assertThat(sessions.endBySubject(SP, IDP, Logins.nameId("alice"), List.of("index"), clock.instant()))
                .hasSize(1);
        // One more than a page of the index holds.
        assertThat(sessions.endByCaller("many")).hasSize(33);
    }

    private void fillCache(TestHotRodServer server) {
        ConfigurationBuilder client = new ConfigurationBuilder();
        client.uri(server.uri()).marshaller(IdentityMarshaller.INSTANCE);
        try (RemoteCacheManager manager = new RemoteCacheManager(client.build())) {
            RemoteCache<byte[], byte[]> cache = manager.getCache(token("cache"));
            assertThat(cache).as("a cache of the released name").isNotNull();
            for (String name : fixture.stringPropertyNames()) {
                if (name.startsWith("entry.")) {
                    cache.put(
                            name.substring("entry.".length()).getBytes(US_ASCII),
                            HexFormat.of().parseHex(token(name)));
                }
            }
        }
    }

    private Stores start(Settings settings) {
        return Stores.start("/app", settings, clock, new Faults());
    }

    private void load(String name) throws IOException {
        try (InputStream in = Files.newInputStream(FIXTURES.resolve(name))) {
            fixture.load(in);
        }
    }

    private String token(String name) {
        return fixture.getProperty(name);
    }
}
