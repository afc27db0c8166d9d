package org.mellon.internal.saml.idp.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.cache.CacheBuilder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.diagnostics.LogText;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.saml.idp.IdentityProvider;
import org.mellon.internal.saml.idp.TrustReason;
import org.mellon.internal.saml.idp.metadata.MetadataDocument;
import org.mellon.internal.saml.idp.metadata.MetadataReader;
import org.mellon.internal.saml.idp.metadata.MetadataVersion;
import org.mellon.internal.saml.idp.metadata.NoUsableIdpException;
import org.mellon.internal.saml.keys.Fingerprints;
import org.mellon.internal.saml.keys.TrustException;
import org.mellon.internal.saml.keys.TrustStatus;

/** Looks IdPs up one by one, by the Metadata Query Protocol. Anyone can name an IdP, so all here is bounded. */
final class MdqSource {
    static final int MAX_KNOWN = 2000;
    static final int MAX_UNKNOWN = 1000;
    static final int MAX_QUERIES = 8;
    static final Duration UNKNOWN_FOR = Duration.ofMinutes(1);

    private static final System.Logger LOG = System.getLogger(MdqSource.class.getName());
    private static final int MAX_BYTES = 4 << 20;
    private static final Duration MAX_TIME = Duration.ofSeconds(10);
    private static final String SHA1 = "{sha1}";
    private static final Set<Integer> NO_SUCH_ENTITY = Set.of(404, 410);
    private static final Set<Integer> BAD_NAME = Set.of(400, 414);

    /**
     * The last answer about an IdP that is or was in use.
     *
     * @param idp null if the answer left nothing to sign in with
     * @param withdrawn whether the publisher removed the IdP, as opposed to publishing a faulty entry
     */
    private record CachedEntity(
            @Nullable IdentityProvider idp,
            boolean withdrawn,
            MetadataVersion version,
            Instant confirmedAt,
            Instant askedAt,
            Instant due) {
        Optional<IdentityProvider> validAt(Instant now) {
            return Optional.ofNullable(idp).filter(found -> found.isValidAt(now));
        }

        /** Returns the IdP unless its refresh is long overdue, as it may have been withdrawn since. */
        Optional<IdentityProvider> servedAt(Instant now) {
            return validAt(now).filter(found -> now.isBefore(due.plus(UNKNOWN_FOR)));
        }
    }

    /** An identifier that the service does not know or, with a problem, could not be asked about. */
    private record Miss(Instant until, @Nullable TrustException problem) {}

    private final URI base;
    private final OutboundHttp http;
    private final PinnedCertificates pinned;
    private final Duration interval;
    private final Clock clock;
    private final RefreshThreads threads;

    // Guarded by this. IdPs are kept by source ID. Unknown names have their own cache, so that they evict no IdP.
    private final Map<String, CachedEntity> known = leastRecentlyUsed(MAX_KNOWN);
    private final Map<String, Miss> unknown = leastRecentlyUsed(MAX_UNKNOWN);
    private final Map<String, Future<?>> running = new HashMap<>();
    private @Nullable Instant answeredAt;
    private @Nullable String lastProblem;
    private Instant failedAt = Instant.MIN;
    private String pinnedFileStamp;
    private long answers;
    private long failures;

    MdqSource(
            URI base,
            OutboundHttp http,
            PinnedCertificates pinned,
            Duration interval,
            Clock clock,
            RefreshThreads threads) {
        this.base = base;
        this.http = http;
        this.pinned = pinned;
        this.pinnedFileStamp = pinned.stamp();
        this.interval = interval;
        this.clock = clock;
        this.threads = threads;
    }

    Optional<IdentityProvider> find(String entityId) throws Refusal {
        // In the URL, ".." would name the parent path, and "{sha1}..." another entity.
        if (entityId.isEmpty() || entityId.length() > 1024 || entityId.matches("\\.+") || entityId.startsWith("{")) {
            return Optional.empty();
        }
        return find(Fingerprints.sourceId(entityId), entityId)
                .filter(idp -> idp.entityId().equals(entityId));
    }

    Optional<IdentityProvider> findBySourceId(String sourceId) throws Refusal {
        return find(sourceId, SHA1 + sourceId);
    }

    /** Asks again about an IdP in use, unless it was asked about a moment ago. */
    synchronized Optional<Future<?>> refreshOnDemand(String entityId) {
        String sourceId = Fingerprints.sourceId(entityId);
        CachedEntity entry = known.get(sourceId);
        return entry == null || clock.instant().isBefore(entry.askedAt().plus(RefreshSchedule.DEMAND_GAP))
                ? Optional.ofNullable(running.get(sourceId))
                : startQuery(sourceId, entityId);
    }

    /** Answers from what is cached, and asks the service in the background when that is due. */
    boolean hasWithdrawn(String entityId, Instant signedInAt, Predicate<IdentityProvider> admitted) {
        String sourceId = Fingerprints.sourceId(entityId);
        Instant now = clock.instant();
        synchronized (this) {
            // The session may come from another node, or from before a restart.
            CachedEntity entry = known.computeIfAbsent(
                    sourceId,
                    unused ->
                            new CachedEntity(null, false, MetadataVersion.NONE, Instant.MIN, Instant.MIN, Instant.MIN));
            boolean withdrawn = entry.withdrawn() || (entry.idp() != null && !admitted.test(entry.idp()));
            if (withdrawn && entry.confirmedAt().isAfter(signedInAt)) {
                return true;
            }
            if (!now.isBefore(withdrawn ? entry.askedAt().plus(RefreshSchedule.DEMAND_GAP) : entry.due())) {
                startQuery(sourceId, entityId);
            }
            return false;
        }
    }

    /** Forgets the IdPs whose signer has been taken out of the pinned file, and returns the open queries. */
    synchronized List<Future<?>> refreshDue() {
        if (!pinned.stamp().equals(pinnedFileStamp)) {
            pinnedFileStamp = pinned.stamp();
            try {
                MetadataReader reader = pinned.reader();
                known.values().removeIf(entry -> reader.hasUnpinnedSigner(entry.version()));
            } catch (TrustException e) {
                LOG.log(Level.WARNING, "Cannot read the pinned certificates of " + base + ". " + e.getMessage());
            }
        }
        return List.copyOf(running.values());
    }

    synchronized TrustStatus status() {
        // A failure is soon forgotten, since a node that is reported as down gets no query that could clear it.
        long cached =
                known.values().stream().filter(entry -> entry.idp() != null).count();
        boolean usable = lastProblem == null || cached > 0 || !clock.instant().isBefore(failedAt.plus(UNKNOWN_FOR));
        String detail = (lastProblem == null ? "" : lastProblem + " ") + cached + " IdPs are cached.";
        return new TrustStatus("MDQ " + base, usable, answeredAt, null, answers, failures, detail);
    }

    private Optional<IdentityProvider> find(String sourceId, String identifier) throws Refusal {
        Optional<Future<?>> query = Optional.empty();
        synchronized (this) {
            Instant now = clock.instant();
            CachedEntity entry = known.get(sourceId);
            Miss miss = unknown.get(identifier);
            if (entry != null && entry.validAt(now).isPresent()) {
                if (!now.isBefore(entry.due())) {
                    query = startQuery(sourceId, entry.validAt(now).get().entityId());
                }
                if (entry.servedAt(now).isPresent()) {
                    return entry.servedAt(now);
                }
            } else if (miss == null || !now.isBefore(miss.until())) {
                unknown.remove(identifier);
                query = startQuery(sourceId, identifier);
            }
        }
        RefreshThreads.await(query.stream().toList(), MAX_TIME);
        return cached(sourceId, identifier);
    }

    private synchronized Optional<IdentityProvider> cached(String sourceId, String identifier) throws Refusal {
        Instant now = clock.instant();
        Optional<CachedEntity> entry = Optional.ofNullable(known.get(sourceId));
        // A query that is still open has outlasted our wait, which is an outage like any other.
        Optional<IdentityProvider> idp =
                entry.flatMap(last -> running.containsKey(sourceId) ? last.validAt(now) : last.servedAt(now));
        Miss miss = unknown.get(identifier);
        TrustException problem = miss == null
                ? new TrustException("The service is slow, or too many queries are open.")
                : miss.problem();
        if (idp.isPresent() || problem == null) {
            return idp;
        }
        boolean expired = problem.isExpired()
                || entry.map(CachedEntity::idp)
                        .filter(last -> !last.isValidAt(now))
                        .isPresent();
        throw (expired ? TrustReason.METADATA_EXPIRED : TrustReason.METADATA_UNAVAILABLE)
                .refusal("metadata for " + identifier + " from " + base, problem.getMessage());
    }

    private Optional<Future<?>> startQuery(String sourceId, String identifier) {
        running.values().removeIf(Future::isDone);
        // Made-up names cannot take the places of the IdPs in use.
        if (running.size() < (known.containsKey(sourceId) ? 2 * MAX_QUERIES : MAX_QUERIES)) {
            running.computeIfAbsent(sourceId, unused -> threads.submit(() -> ask(sourceId, identifier)));
        }
        return Optional.ofNullable(running.get(sourceId));
    }

    private void ask(String sourceId, String identifier) {
        Instant now = clock.instant();
        try {
            answered(sourceId, identifier, download(sourceId, identifier, now), null, now);
        } catch (TrustException e) {
            NoUsableIdpException.documentOf(e)
                    .ifPresentOrElse(
                            withdrawal -> answered(sourceId, identifier, withdrawal, e, now),
                            () -> failed(sourceId, identifier, e));
        }
    }

    private synchronized @Nullable MetadataVersion heldVersion(String sourceId) {
        CachedEntity entry = known.get(sourceId);
        return entry == null ? null : entry.version();
    }

    /** Returns null if the service has no such entity. */
    private @Nullable MetadataDocument download(String sourceId, String identifier, Instant now) throws TrustException {
        String segment = URLEncoder.encode(identifier, UTF_8).replace("+", "%20");
        URI uri = URI.create(base.toString().replaceFirst("(/entities)?/*$", "") + "/entities/" + segment);
        MetadataReader reader = pinned.reader();
        MetadataVersion held = heldVersion(sourceId);
        Map<String, String> accept = Map.of("Accept", "application/samlmetadata+xml");
        try (HttpCall request = http.getMetadata(uri, reader.isPinned(), accept, now)) {
            if (NO_SUCH_ENTITY.contains(request.status()) || (held == null && BAD_NAME.contains(request.status()))) {
                return null;
            }
            byte[] body = OutboundHttp.document(request, MAX_BYTES, MAX_TIME).readAllBytes();
            return reader.readAnswer(uri, () -> new ByteArrayInputStream(body), held, now);
        } catch (IOException e) {
            throw TrustException.unreadable(uri, e);
        }
    }

    private synchronized void answered(
            String sourceId,
            String identifier,
            @Nullable MetadataDocument answer,
            @Nullable TrustException fault,
            Instant now) {
        Set<String> listed = answer == null ? Set.of() : answer.scopesByEntity().keySet();
        String entityId = listed.stream()
                .filter(id -> Fingerprints.sourceId(id).equals(sourceId))
                .findFirst()
                .orElse(null);
        if (answer != null && entityId == null && !sourceId.equals(Fingerprints.sourceId(answer.rootEntityId()))) {
            failed(sourceId, identifier, new TrustException("The answer describes another entity."));
            return;
        }
        IdentityProvider idp = answer == null || entityId == null
                ? null
                : answer.find(entityId).orElse(null);
        if (answer != null && idp != null) {
            Instant due = now.plus(answer.freshFor(now, interval));
            IdentityProvider member = idp.withMembership(IdentityProvider.Membership.FEDERATION);
            known.put(sourceId, new CachedEntity(member, false, answer.version(), now, now, due));
        } else {
            distrust(sourceId, identifier, entityId, answer, now);
            unknown.put(identifier, new Miss(now.plus(UNKNOWN_FOR), entityId == null ? null : fault));
        }
        running.remove(sourceId);
        answers++;
        answeredAt = now;
        lastProblem = null;
    }

    /** Records an answer that leaves nothing to sign in with. The entity ID is null unless the answer lists it. */
    private synchronized void distrust(
            String sourceId,
            String identifier,
            @Nullable String entityId,
            @Nullable MetadataDocument answer,
            Instant now) {
        MetadataVersion held = heldVersion(sourceId);
        // A service may not know the SHA-1 form of an entity that it does know.
        if (entityId != null || (held != null && (answer != null || !identifier.startsWith(SHA1)))) {
            // Nobody signs a 404, so it must not clear the way for an older answer.
            MetadataVersion version = answer == null
                    ? Objects.requireNonNull(held)
                    : answer.version().after(held);
            boolean withdrawn = answer == null || entityId == null || !now.isBefore(answer.withdrawnFrom(entityId));
            known.put(sourceId, new CachedEntity(null, withdrawn, version, now, now, now.plus(UNKNOWN_FOR)));
        }
    }

    private synchronized void failed(String sourceId, String identifier, TrustException problem) {
        Instant now = clock.instant();
        known.computeIfPresent(
                sourceId,
                (same, last) -> new CachedEntity(
                        last.idp(), last.withdrawn(), last.version(), last.confirmedAt(), now, now.plus(UNKNOWN_FOR)));
        unknown.put(identifier, new Miss(now.plus(RefreshSchedule.FIRST_RETRY), problem));
        running.remove(sourceId);
        if (lastProblem == null) {
            LOG.log(
                    Level.WARNING,
                    "Cannot look up " + LogText.quote(identifier) + " at " + base + ". " + problem.getMessage());
        }
        failures++;
        lastProblem = problem.getMessage();
        failedAt = now;
    }

    private static <V> Map<String, V> leastRecentlyUsed(int capacity) {
        return CacheBuilder.newBuilder()
                .concurrencyLevel(1)
                .maximumSize(capacity)
                .<String, V>build()
                .asMap();
    }
}
