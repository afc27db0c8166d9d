package org.mellon.testidp;

import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Describes a {@link TestIdp}. By default it listens on a free port of {@code 127.0.0.1}, with a new RSA key.
 *
 * <pre>{@code
 * TestIdp idp = TestIdp.builder().users(TestUser.named("carol").with("groups", "auditor")).start();
 * }</pre>
 */
public final class TestIdpBuilder {
    @Nullable
    String entityId;

    @Nullable
    TestKey key;

    Clock clock = Clock.systemUTC();
    List<SamlBinding> bindings = List.of(SamlBinding.REDIRECT, SamlBinding.POST);
    List<String> authnContexts = List.of();
    boolean encryptAssertions;
    List<TestUser> users = List.of(
            TestUser.named("alice")
                    .with("displayName", "Alice")
                    .with("mail", "alice@example.org")
                    .with("groups", "user", "admin"),
            TestUser.named("bob")
                    .with("displayName", "Bob")
                    .with("mail", "bob@example.org")
                    .with("groups", "user"));

    private String host = "127.0.0.1";
    private int port;
    private boolean allowRemote;
    private @Nullable String baseUrl;
    private @Nullable TestKey tlsKey;

    TestIdpBuilder() {}

    /** Its name; by default the URL of its metadata. */
    public TestIdpBuilder entityId(String entityId) {
        this.entityId = entityId;
        return this;
    }

    /** The key that it signs with. */
    public TestIdpBuilder key(TestKey key) {
        this.key = key;
        return this;
    }

    /** Where the times in its messages come from. */
    public TestIdpBuilder clock(Clock clock) {
        this.clock = clock;
        return this;
    }

    /** Replaces the default users. */
    public TestIdpBuilder users(TestUser... users) {
        this.users = List.of(users);
        return this;
    }

    /** The bindings on which it takes login and logout requests: Redirect, POST or, by default, both. */
    public TestIdpBuilder bindings(SamlBinding... bindings) {
        List<SamlBinding> chosen = List.of(bindings);
        if (chosen.isEmpty() || !Set.of(SamlBinding.REDIRECT, SamlBinding.POST).containsAll(chosen)) {
            throw new IllegalArgumentException("Requests come by REDIRECT, POST or both, not by " + chosen);
        }
        this.bindings = chosen;
        return this;
    }

    /** The only authentication contexts that it can provide; by default it provides whichever is asked for. */
    public TestIdpBuilder authnContexts(String... uris) {
        authnContexts = List.of(uris);
        return this;
    }

    /** Encrypts assertions for each registered service provider that has an encryption key. */
    public TestIdpBuilder encryptAssertions() {
        encryptAssertions = true;
        return this;
    }

    /** The address to listen on. It must be a loopback address, unless {@link #allowRemoteAccess} is called. */
    public TestIdpBuilder host(String host) {
        this.host = host;
        return this;
    }

    /** The port to listen on; 0 takes a free one. */
    public TestIdpBuilder port(int port) {
        this.port = port;
        return this;
    }

    /** Permits a host beyond loopback. Anyone who can reach it can then log in to whatever trusts this IdP. */
    public TestIdpBuilder allowRemoteAccess() {
        allowRemote = true;
        return this;
    }

    /** The address by which browsers reach it, where that is not its host and port. */
    public TestIdpBuilder baseUrl(String url) {
        baseUrl = url.replaceFirst("/+$", "");
        return this;
    }

    /** Serves https with this key. */
    public TestIdpBuilder https(TestKey tlsKey) {
        this.tlsKey = tlsKey;
        return this;
    }

    /** An IdP with no server, which only mints messages and metadata. Its address is {@code https://idp.example.org}. */
    public TestIdp offline() {
        return new TestIdp(this, baseUrl == null ? "https://idp.example.org" : baseUrl, null);
    }

    /** Starts the server. */
    public TestIdp start() {
        InetSocketAddress address = new InetSocketAddress(host, port);
        if (address.isUnresolved()) {
            throw new IllegalArgumentException("The host " + host + " is unknown");
        }
        if (!allowRemote && !address.getAddress().isLoopbackAddress()) {
            throw new IllegalArgumentException("The test IdP lets anyone log in, so it will not listen on " + host
                    + ". Use a loopback address, or call allowRemoteAccess().");
        }
        IdpServer server = IdpServer.bind(address, tlsKey);
        String authority =
                (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host) + ":" + server.port();
        String ownUrl = (tlsKey == null ? "http://" : "https://") + authority;
        TestIdp idp = new TestIdp(this, baseUrl == null ? ownUrl : baseUrl, server);
        server.serve(idp);
        return idp;
    }
}
