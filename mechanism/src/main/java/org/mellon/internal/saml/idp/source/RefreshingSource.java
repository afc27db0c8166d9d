package org.mellon.internal.saml.idp.source;

import java.lang.System.Logger.Level;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.diagnostics.LogText;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.saml.idp.IdentityProvider;
import org.mellon.internal.saml.idp.TrustReason;
import org.mellon.internal.saml.idp.metadata.MetadataDocument;
import org.mellon.internal.saml.idp.metadata.MetadataReader;
import org.mellon.internal.saml.idp.metadata.NoUsableIdpException;
import org.mellon.internal.saml.keys.TrustException;
import org.mellon.internal.saml.keys.TrustStatus;

/** The last good metadata of one source. Readers never wait for a refresh. */
final class RefreshingSource {
    private static final System.Logger LOG = System.getLogger(RefreshingSource.class.getName());

    /**
     * The source's latest authentic document. Even an unusable one says which entity IDs belong to this source.
     *
     * @param confirmedAt when the source last confirmed that it is current
     */
    record Held(MetadataDocument document, boolean usable, Instant confirmedAt) {}

    private final String name;
    private final MetadataLoader loader;
    private final PinnedCertificates pinned;
    private final Clock clock;
    private final RefreshThreads threads;
    private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
    private volatile @Nullable Held held;
    private volatile @Nullable TrustException failure;

    // Guarded by this, which is never held during a fetch.
    private final RefreshSchedule schedule;
    private Future<?> running = CompletableFuture.completedFuture(null);
    private String pinnedFileStamp;
    private @Nullable Instant loadedAt;
    private long refreshes;
    private long failures;

    RefreshingSource(
            String name,
            MetadataLoader loader,
            PinnedCertificates pinned,
            Duration interval,
            Clock clock,
            RefreshThreads threads) {
        this.name = name;
        this.loader = loader;
        this.pinned = pinned;
        this.pinnedFileStamp = pinned.stamp();
        this.schedule = new RefreshSchedule(loader.isRemote(), interval);
        this.clock = clock;
        this.threads = threads;
    }

    /** Loads what needs no network: the backup of a URL, or a file, which it returns. */
    Optional<MetadataDocument> start() throws TrustException {
        MetadataReader reader = pinned.reader();
        Instant now = clock.instant();
        try {
            if (loader.isRemote()) {
                loader.restore(reader, now).ifPresent(copy -> held = new Held(copy, true, loader.restoredFrom()));
                return Optional.empty();
            }
            held = new Held(loader.fetch(reader, now).orElseThrow(), true, now);
            succeeded();
            return metadata();
        } catch (TrustException e) {
            NoUsableIdpException.documentOf(e)
                    .ifPresent(copy -> hold(copy, false, loader.isRemote() ? loader.restoredFrom() : now));
            if (loader.isRemote()) {
                LOG.log(Level.WARNING, "The backup of " + name + " is not used. " + e.getMessage());
                return Optional.empty();
            }
            failed(e);
            throw e;
        }
    }

    void onChange(Runnable listener) {
        listeners.add(listener);
    }

    boolean isRemote() {
        return loader.isRemote();
    }

    /** Returns the last good copy, which may have expired since. */
    Optional<MetadataDocument> metadata() {
        return held().filter(Held::usable).map(Held::document);
    }

    Optional<Held> held() {
        return Optional.ofNullable(held);
    }

    boolean hasAnswered() {
        return held != null;
    }

    /** Returns whether this source lists the entity, even if its metadata is unusable. */
    boolean lists(String entityId) {
        Held copy = held;
        return copy != null && copy.document().lists(entityId);
    }

    /** Returns an entity that this source lists, or says why it cannot be used. */
    IdentityProvider valid(String entityId, Instant now) throws Refusal {
        requireUsable(now);
        IdentityProvider idp = metadata()
                .flatMap(copy -> copy.find(entityId))
                .orElseThrow(() -> TrustReason.METADATA_UNAVAILABLE.refusal(
                        "usable metadata for " + entityId, name + " lists it, but it was skipped with a warning."));
        if (!idp.isValidAt(now)) {
            throw TrustReason.METADATA_EXPIRED.refusal(
                    "valid metadata for " + entityId, "It expired at " + idp.validUntil() + ".");
        }
        return idp;
    }

    boolean isUsable(Instant now) {
        MetadataDocument copy = metadata().orElse(null);
        return copy != null && copy.isValidAt(now) && (copy.size() > 0 || !loader.isRemote());
    }

    void requireUsable(Instant now) throws Refusal {
        if (!isUsable(now)) {
            MetadataDocument copy = metadata().orElse(null);
            TrustException last = failure;
            boolean expired = copy != null ? !copy.isValidAt(now) : last != null && last.isExpired();
            TrustReason reason = expired ? TrustReason.METADATA_EXPIRED : TrustReason.METADATA_UNAVAILABLE;
            throw reason.refusal("valid metadata from " + name, detail(now));
        }
    }

    synchronized Future<?> refreshIfDue() {
        return schedule.isDue(clock.instant()) || !pinned.stamp().equals(pinnedFileStamp) ? startRefresh() : running;
    }

    /** Refreshes for a request's sake, unless that was done a moment ago. */
    synchronized Future<?> refreshOnDemand() {
        return running.isDone()
                        && schedule.grantDemand(clock.instant(), metadata().orElse(null), failure)
                ? startRefresh()
                : running;
    }

    /** As {@link #refreshOnDemand}, but gives nothing to wait for once an attempt is seen to hang. */
    synchronized Optional<Future<?>> retry() {
        Future<?> attempt = refreshOnDemand();
        return schedule.wasJustDemanded(clock.instant()) ? Optional.of(attempt) : Optional.empty();
    }

    synchronized TrustStatus status() {
        Instant now = clock.instant();
        Instant expiresAt = metadata().flatMap(MetadataDocument::validUntil).orElse(null);
        return new TrustStatus(name, isUsable(now), loadedAt, expiresAt, refreshes, failures, detail(now));
    }

    private Future<?> startRefresh() {
        if (running.isDone()) {
            pinnedFileStamp = pinned.stamp();
            running = threads.submit(this::refresh);
        }
        return running;
    }

    private void refresh() {
        try {
            fetch(pinned.reader());
            if (failure != null) {
                LOG.log(Level.INFO, "The metadata at " + name + " can be read again.");
            }
            succeeded();
        } catch (TrustException e) {
            report(e);
        } catch (RuntimeException | OutOfMemoryError e) {
            report(new TrustException("Reading it failed with " + LogText.quote(e.toString()) + ".", e));
        }
    }

    private void fetch(MetadataReader reader) throws TrustException {
        Instant now = clock.instant();
        Optional<MetadataDocument> before = metadata();
        try {
            MetadataDocument current =
                    loader.fetch(reader, now).or(() -> before).orElseThrow();
            if (hold(current, true, now)) {
                announce(before.orElse(null), current);
            }
        } catch (TrustException e) {
            Optional<MetadataDocument> withdrawal = NoUsableIdpException.documentOf(e);
            if (withdrawal.isPresent()) {
                hold(withdrawal.get(), false, now);
            } else if (before.isPresent()
                    && reader.hasUnpinnedSigner(before.get().version())) {
                LOG.log(Level.WARNING, "Dropped the copy of " + name + ", whose signer is no longer pinned.");
                hold(before.get(), false, Instant.MIN);
            }
            throw e;
        }
    }

    /** Returns whether that changed what is trusted. */
    private boolean hold(MetadataDocument document, boolean usable, Instant confirmedAt) {
        Held before = held;
        // A server that gives an expired aggregate tells nothing about today's members.
        Instant formerly = before == null ? Instant.MIN : before.confirmedAt();
        held = new Held(
                document, usable, loader.isRemote() && document.isStaleAt(confirmedAt) ? formerly : confirmedAt);
        boolean changed = before == null || !before.document().equals(document) || before.usable() != usable;
        if (changed) {
            listeners.forEach(Runnable::run);
        }
        return changed;
    }

    private void report(TrustException e) {
        TrustException before = failure;
        failed(e);
        boolean repeated = before != null && before.getMessage().equals(e.getMessage());
        if (!repeated && !Thread.currentThread().isInterrupted()) {
            LOG.log(Level.WARNING, "Cannot refresh the metadata at " + name + ". " + detail(clock.instant()));
        }
    }

    private void announce(@Nullable MetadataDocument before, MetadataDocument fresh) {
        boolean routine = before != null && before.size() == fresh.size();
        Level news = fresh.size() == 0 ? Level.WARNING : Level.INFO;
        LOG.log(routine ? Level.DEBUG : news, "Loaded " + count(fresh) + " from " + name);
        if (before == null || !before.warnings().equals(fresh.warnings())) {
            fresh.warnings().forEach(warning -> LOG.log(Level.WARNING, name + ": " + warning));
        }
    }

    private synchronized void succeeded() {
        failure = null;
        refreshes++;
        loadedAt = clock.instant();
        schedule.succeeded(loadedAt, metadata().orElseThrow());
    }

    private synchronized void failed(TrustException e) {
        failure = e;
        failures++;
        schedule.failed(clock.instant());
    }

    private String detail(Instant now) {
        MetadataDocument copy = metadata().orElse(null);
        TrustException last = failure;
        String problem = last == null ? "" : last.getMessage() + " ";
        if (copy == null) {
            return problem + "There is no good copy.";
        }
        if (!copy.isValidAt(now)) {
            return problem + "The last copy expired at " + copy.validUntil().orElseThrow() + ".";
        }
        return problem + (last == null ? "It lists " : "The last good copy lists ") + count(copy) + ".";
    }

    private static String count(MetadataDocument metadata) {
        return metadata.size() + (metadata.size() == 1 ? " IdP" : " IdPs");
    }
}
