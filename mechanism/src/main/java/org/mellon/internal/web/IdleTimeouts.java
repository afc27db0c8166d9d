package org.mellon.internal.web;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The idle timeouts of all locations that share a session.
 *
 * @param shortest null if none of them has one
 * @param longest after this, the session counts at none of them; null if one of them has no timeout
 */
record IdleTimeouts(@Nullable Duration shortest, @Nullable Duration longest) {
    static IdleTimeouts of(List<Optional<Duration>> timeouts) {
        List<Duration> set =
                timeouts.stream().flatMap(Optional::stream).sorted().toList();
        return set.isEmpty()
                ? new IdleTimeouts(null, null)
                : new IdleTimeouts(set.get(0), set.size() < timeouts.size() ? null : set.get(set.size() - 1));
    }
}
