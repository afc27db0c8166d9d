package org.mellon.internal.saml.idp.source;

import static com.google.common.collect.Comparators.min;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.config.FileStamp;
import org.mellon.internal.saml.idp.metadata.MetadataDocument;
import org.mellon.internal.saml.keys.TrustException;

/** When one source is next read. It is not thread-safe. */
final class RefreshSchedule {
    static final Duration FIRST_RETRY = Duration.ofSeconds(5);
    /** The least time between refreshes that requests bring about, for a URL with few IdPs. */
    static final Duration DEMAND_GAP = Duration.ofSeconds(30);

    private static final Duration LONGEST_RETRY = Duration.ofMinutes(10);
    private static final Duration FEDERATION_DEMAND_GAP = Duration.ofMinutes(10);
    private static final Duration OUTAGE_DEMAND_GAP = Duration.ofSeconds(2);
    private static final int FEDERATION_SIZE = 100;

    private final boolean remote;
    private final Duration interval;
    private Instant due = Instant.MIN;
    private Instant lastDemand = Instant.MIN;
    private int failuresInARow;

    RefreshSchedule(boolean remote, Duration interval) {
        this.remote = remote;
        this.interval = interval;
    }

    boolean isDue(Instant now) {
        return !now.isBefore(due);
    }

    /** Returns whether a request may bring about a refresh. Anyone can send one, so servers are asked at a limited rate. */
    boolean grantDemand(Instant now, @Nullable MetadataDocument copy, @Nullable TrustException failure) {
        Duration gap = DEMAND_GAP;
        if (copy == null && (failure == null || failure.getCause() instanceof IOException)) {
            // A server that cannot be reached is cheap to try again; a document that is refused is not.
            gap = OUTAGE_DEMAND_GAP;
        } else if (copy != null && copy.size() > FEDERATION_SIZE && copy.isValidAt(now)) {
            gap = FEDERATION_DEMAND_GAP;
        }
        if (remote && now.isBefore(lastDemand.plus(gap)) && !now.isBefore(lastDemand)) {
            return false;
        }
        lastDemand = now;
        return true;
    }

    boolean wasJustDemanded(Instant now) {
        return now.isBefore(lastDemand.plus(OUTAGE_DEMAND_GAP));
    }

    void succeeded(Instant now, MetadataDocument copy) {
        failuresInARow = 0;
        plan(now, copy.size() == 0 ? min(DEMAND_GAP, interval) : copy.freshFor(now, interval), 0.9);
    }

    void failed(Instant now) {
        Duration wait = FIRST_RETRY.multipliedBy(1L << Math.min(failuresInARow++, 10));
        plan(now, min(wait, min(LONGEST_RETRY, interval)), 0.5);
    }

    // With jitter, so that the nodes of a cluster, started together, do not ask together.
    private void plan(Instant now, Duration longest, double least) {
        long millis = (long) (longest.toMillis() * ThreadLocalRandom.current().nextDouble(least, 1));
        due = remote ? now.plusMillis(millis) : now.plus(min(FileStamp.INTERVAL, interval));
    }
}
