package org.mellon.internal.session;

import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.session.store.KeyValueStore;

/**
 * Stops a login that was verified before a logout from becoming a session after it. A logout leaves its marks before
 * it reads the index, and a login looks for them after it has stored its session, so one always sees the other.
 */
final class RecentLogouts {
    /** Well above the time for which a verified login may wait for its browser. */
    private static final Duration REMEMBERED = Duration.ofMinutes(10);

    /** Beyond this, one mark for all costs less than a write for each. */
    private static final int MAX_MARKED_INDEXES = 32;

    private final KeyValueStore records;
    private final Clock clock;

    RecentLogouts(KeyValueStore records, Clock clock) {
        this.records = records;
        this.clock = clock;
    }

    /** Notes a logout of the sessions in an index: those with these session indexes or none, or else all. */
    void mark(String indexKey, Collection<String> sessionIndexes) throws Refusal {
        byte[] now = SessionFormat.DEADLINE.encode(clock.instant());
        if (sessionIndexes.isEmpty() || sessionIndexes.size() > MAX_MARKED_INDEXES) {
            records.put(allKey(indexKey), now, REMEMBERED);
            return;
        }
        records.put(someKey(indexKey, null), now, REMEMBERED);
        for (String sessionIndex : sessionIndexes) {
            records.put(someKey(indexKey, sessionIndex), now, REMEMBERED);
        }
    }

    boolean overtook(String indexKey, Session session) throws Refusal {
        for (String key :
                List.of(allKey(indexKey), someKey(indexKey, session.identity().sessionIndex()))) {
            byte[] mark = records.get(key);
            if (mark != null && SessionFormat.DEADLINE.decode(mark).isAfter(session.createdAt())) {
                return true;
            }
        }
        return false;
    }

    private static String allKey(String indexKey) {
        return Keys.RECENT_LOGOUT + Keys.digest(indexKey);
    }

    private static String someKey(String indexKey, @Nullable String sessionIndex) {
        return Keys.RECENT_LOGOUT + Keys.digest(indexKey, Objects.requireNonNullElse(sessionIndex, ""));
    }
}
