package org.mellon.internal.session;

import java.time.Duration;
import java.time.Instant;

/**
 * A session that has not ended, as one request found it.
 *
 * @param id its name in the store, from which its cookie cannot be worked out
 * @param longestIdle the longest time for which it has gone unused, up to this request
 */
public record LiveSession(String id, DecodedSession decoded, Instant lastUsedAt, Duration longestIdle) {
    public Session session() {
        return decoded.session();
    }
}
