package org.mellon.testidp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A small SAML identity provider for tests and demos. It trusts too easily to be anything else: its login page shows the
 * passwords, and it answers a service provider that it does not know at the address in the request.
 *
 * <pre>{@code
 * try (TestIdp idp = TestIdp.builder().start()) {
 *     // Deploy the application with mellon.idpMetadata set to idp.metadataUrl(), then:
 *     Page page = new Browser().open("http://localhost:8080/app/admin").logIn("alice", "alice");
 *     assertEquals(200, page.status());
 * }
 * }</pre>
 *
 * <p>Unless others are given, the users are {@code alice} (groups {@code user} and {@code admin}) and {@code bob} (group
 * {@code user}), with their names as passwords. Instances are thread-safe.
 */
public final class TestIdp implements AutoCloseable {
    final String baseUrl;
    final String entityId;
    final List<SamlBinding> bindings;
    final List<String> authnContexts;
    final boolean encryptAssertions;
    final Map<String, TestUser> users = new ConcurrentSkipListMap<>();
    final KnownSps serviceProviders = new KnownSps();
    final RecentEntries<IdpSession> sessions = new RecentEntries<>();
    final RecentEntries<SamlMessage> artifacts = new RecentEntries<>();
    final RecentEntries<SamlMessage> received = new RecentEntries<>();
    /** The first one signs. */
    volatile List<TestKey> keys;

    volatile Consumer<ResponseBuilder> responseEdit = response -> {};
    volatile Consumer<StatusResponseBuilder> logoutResponseEdit = response -> {};

    private final Clock clock;
    private final @Nullable IdpServer server;

    TestIdp(TestIdpBuilder builder, String baseUrl, @Nullable IdpServer server) {
        this.server = server;
        this.baseUrl = baseUrl;
        entityId = builder.entityId == null ? baseUrl + "/metadata" : builder.entityId;
        bindings = builder.bindings;
        authnContexts = builder.authnContexts;
        encryptAssertions = builder.encryptAssertions;
        clock = builder.clock;
        keys = List.of(builder.key == null ? TestKey.rsa() : builder.key);
        builder.users.forEach(user -> users.put(user.name(), user));
    }

    /** Starts to describe an IdP. */
    public static TestIdpBuilder builder() {
        return new TestIdpBuilder();
    }

    /** The name in its metadata and messages. */
    public String entityId() {
        return entityId;
    }

    /** Its address, with no slash at the end. The page there shows who is logged in. */
    public String baseUrl() {
        return baseUrl;
    }

    /** Where it serves its metadata. */
    public String metadataUrl() {
        return baseUrl + "/metadata";
    }

    /** Its metadata, with the keys of this moment. */
    public String metadata() {
        return IdpMetadata.of(this);
    }

    /** The key that it signs with. */
    public TestKey key() {
        return keys.get(0);
    }

    /** Rotates keys: signs with the first from now on, and lists them all in its metadata. */
    public void useKeys(TestKey signing, TestKey... alsoPublished) {
        keys = Stream.concat(Stream.of(signing), Stream.of(alsoPublished)).toList();
    }

    /**
     * Makes a service provider known by its metadata. Logout, unsolicited logins and encryption need that. From then on
     * its consumer URLs are checked, and so are its signatures if it has a signing key.
     */
    public void register(String spMetadata) {
        serviceProviders.register(spMetadata);
    }

    /** As {@link #register(String)}, but fetched when first needed, so that the application can start after the IdP. */
    public void register(URI spMetadataUrl) {
        serviceProviders.register(spMetadataUrl);
    }

    /** Adds a user, or replaces the one of that name. */
    public void addUser(TestUser user) {
        users.put(user.name(), user);
    }

    /** Changes each login response that the server sends from now on, in place of any earlier change. */
    public void editResponses(Consumer<ResponseBuilder> edit) {
        responseEdit = edit;
    }

    /** Changes each logout response that the server sends from now on, in place of any earlier change. */
    public void editLogoutResponses(Consumer<StatusResponseBuilder> edit) {
        logoutResponseEdit = edit;
    }

    /** The last thousand messages that service providers sent, oldest first. */
    public List<SamlMessage> received() {
        return received.values();
    }

    /** Forgets sessions, received messages and edits. Keys, users and service providers stay. */
    public void reset() {
        sessions.clear();
        artifacts.clear();
        received.clear();
        responseEdit = response -> {};
        logoutResponseEdit = response -> {};
    }

    /** A browser that opens this URL is logged in to a registered service provider, which did not ask for it. */
    public String unsolicitedLoginUrl(String spEntityId, @Nullable String relayState) {
        return baseUrl + "/unsolicited?"
                + Forms.encode(
                        Forms.withRelayState("sp", spEntityId, relayState).entrySet(), UTF_8);
    }

    /** A browser that opens this URL is logged out here and, by that binding, at each registered service provider. */
    public String logoutUrl(SamlBinding binding) {
        return baseUrl + "/logout?binding=" + binding;
    }

    /** A valid response for that service provider, to be changed at will. */
    public ResponseBuilder response(String spEntityId, String consumerUrl) {
        return new ResponseBuilder(author(), spEntityId, consumerUrl);
    }

    /** A valid request to log that NameID out, to be changed at will. */
    public LogoutRequestBuilder logoutRequest(String destination, @Nullable String nameId) {
        return new LogoutRequestBuilder(author(), destination, nameId);
    }

    /** A valid answer to a logout request, to be changed at will. */
    public StatusResponseBuilder logoutResponse(String destination, @Nullable String inResponseTo) {
        return new StatusResponseBuilder("samlp:LogoutResponse", author(), destination, null)
                .inResponseTo(inResponseTo);
    }

    /** A valid answer to an {@code ArtifactResolve}, to be changed at will; with no content it means "unknown". */
    public StatusResponseBuilder artifactResponse(@Nullable String inResponseTo, @Nullable SamlMessage content) {
        return new StatusResponseBuilder("samlp:ArtifactResponse", author(), null, content).inResponseTo(inResponseTo);
    }

    /** A {@code SAMLart} value, which the server resolves to the message once. */
    public String artifactFor(SamlMessage message) {
        return new ArtifactService(this).issue(message);
    }

    /** Stops the server, if there is one. */
    @Override
    public void close() {
        if (server != null) {
            server.close();
        }
    }

    Instant now() {
        return clock.instant().truncatedTo(ChronoUnit.MILLIS);
    }

    private Author author() {
        return new Author(entityId, Signing.with(keys.get(0)), now());
    }

    /** Cookies ignore ports, so two IdPs on one host need two names. */
    String cookieName() {
        return IdpSession.COOKIE + "-" + Integer.toHexString(baseUrl.hashCode());
    }

    Optional<IdpSession> session(Call call) {
        return sessions.get(call.cookie(cookieName()));
    }

    /** Records a message, and checks its signature if its sender is registered with a key. */
    SamlMessage receive(SamlMessage message, String... expectedTypes) {
        if (!List.of(expectedTypes).contains(message.type())) {
            throw new IllegalArgumentException(
                    "Expected " + String.join(" or ", expectedTypes) + ", not " + message.type());
        }
        received.add(message);
        serviceProviders.find(message.issuer()).ifPresent(sp -> sp.checkSignature(message));
        return message;
    }
}
