package org.mellon.internal.session;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.diagnostics.Refusal;

/**
 * How a session has been used. It is stored beside the session wherever some location has an idle timeout.
 *
 * @param deadline when the session ends unless it is used
 * @param longestIdle the longest pause before its last use
 */
record Activity(Instant deadline, Instant lastUsedAt, Duration longestIdle) {
    /** Reads a session's record, of which there is none until the session has been used for a while. */
    static Activity of(Session session, byte @Nullable [] stored) throws Refusal {
        Instant created = session.createdAt();
        Duration timeout = session.idleTimeout();
        if (stored == null) {
            return new Activity(timeout == null ? Instant.MAX : created.plus(timeout), created, Duration.ZERO);
        }
        RecordReader in = new RecordReader(stored);
        Instant deadline = in.instant(1);
        if (in.has(2)) {
            return new Activity(deadline, in.instant(2), in.duration(3));
        }
        // The first release stored only the deadline.
        return new Activity(deadline, timeout == null ? created : deadline.minus(timeout), Duration.ZERO);
    }

    Duration longestIdleUntil(Instant now) {
        Duration current = Duration.between(lastUsedAt, now);
        return current.compareTo(longestIdle) > 0 ? current : longestIdle;
    }

    byte[] toBytes() {
        return new RecordWriter()
                .instant(1, deadline)
                .instant(2, lastUsedAt)
                .duration(3, longestIdle)
                .toBytes();
    }
}
