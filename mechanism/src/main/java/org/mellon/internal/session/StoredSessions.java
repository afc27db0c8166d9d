package org.mellon.internal.session;

import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.identity.NameId;
import org.mellon.internal.session.store.KeyValueStore;
import org.mellon.internal.session.store.StoreReason;

/**
 * A session is a record that is written once. Activity and its end are small records beside it, so no late write and
 * no old copy of the session can undo a logout.
 */
final class StoredSessions implements Sessions {
    /** The idle deadline is rewritten once it lags by this fraction of the timeout, or by the longest lag. */
    private static final int IDLE_STEPS = 20;

    /** The one field of an end mark, which without it holds at once. */
    private static final int ENDS_AT = 1;

    private static final Duration LONGEST_IDLE_LAG = Duration.ofMinutes(1);
    private static final String UNSPECIFIED_FORMAT = "urn:oasis:names:tc:SAML:1.1:nameid-format:unspecified";

    private record Live(DecodedSession decoded, Instant idleDeadline) {

        Session session() {
            return decoded.session();
        }
    }

    private final KeyValueStore records;
    private final Clock clock;
    private final SessionIndex index;
    private final DecodedSessions decoded;
    private final RecentLogouts recentLogouts;
    private final SecureRandom random = new SecureRandom();

    StoredSessions(KeyValueStore records, Clock clock) {
        this.records = records;
        this.clock = clock;
        this.index = new SessionIndex(records, clock);
        this.decoded = new DecodedSessions(records);
        this.recentLogouts = new RecentLogouts(records, clock);
    }

    @Override
    public String create(Session session, Set<String> callerNames) throws Refusal {
        String cookie = Keys.newToken(random);
        String id = Keys.digest(cookie);
        List<String> indexKeys = new ArrayList<>();
        callerNames.forEach(name -> indexKeys.add(callerKey(name)));
        NameId nameId = session.identity().nameId();
        if (nameId != null) {
            indexKeys.add(
                    subjectKey(session.origin().spEntityId(), session.identity().idp(), nameId));
        }
        // The indexes come first: if a write fails, there is no session that a logout cannot find.
        for (String indexKey : indexKeys) {
            index.add(indexKey, id, session.expiresAt());
        }
        records.put(Keys.SESSION + id, SessionFormat.SESSION.encode(session), lifespan(session));
        for (String indexKey : indexKeys) {
            if (recentLogouts.overtook(indexKey, session)) {
                records.remove(Keys.SESSION + id);
                throw StoreReason.LOGIN_OVERTAKEN.refusal("no logout since " + session.createdAt(), "a later logout");
            }
        }
        return cookie;
    }

    @Override
    public Optional<DecodedSession> findDecoded(String cookie) throws Refusal {
        Live live = Keys.couldBeToken(cookie) ? live(Keys.digest(cookie), clock.instant()) : null;
        return live == null ? Optional.empty() : Optional.of(live.decoded());
    }

    @Override
    public void touch(String cookie, Duration idleTimeout) throws Refusal {
        String id = Keys.digest(cookie);
        Instant now = clock.instant();
        Live live = live(id, now);
        if (live == null) {
            return;
        }
        Instant deadline = now.plus(idleTimeout);
        Duration lag = Duration.ofNanos(
                Math.min(LONGEST_IDLE_LAG.toNanos(), TimeUnit.NANOSECONDS.convert(idleTimeout) / IDLE_STEPS));
        // The tolerance holds both ways, or nodes whose clocks differ would rewrite it in turn.
        if (live.idleDeadline().isBefore(deadline.minus(lag))
                || live.idleDeadline().isAfter(deadline.plus(lag))) {
            records.put(Keys.IDLE_DEADLINE + id, SessionFormat.DEADLINE.encode(deadline), lifespan(live.session()));
        }
    }

    @Override
    public void lapse(String cookie, Duration grace) throws Refusal {
        String id = Keys.digest(cookie);
        Instant now = clock.instant();
        Live live = live(id, now);
        if (live != null) {
            // Only where there is no mark, since that may be a logout's.
            records.swap(
                    Keys.ENDED + id,
                    null,
                    new RecordWriter().instant(ENDS_AT, now.plus(grace)).toBytes(),
                    lifespan(live.session()));
        }
    }

    @Override
    public Optional<Session> end(String cookie) throws Refusal {
        if (!Keys.couldBeToken(cookie)) {
            return Optional.empty();
        }
        return endAll(Set.of(Keys.digest(cookie)), session -> true).stream().findFirst();
    }

    @Override
    public List<Session> endBySubject(String spEntityId, String idp, NameId nameId, List<String> sessionIndexes)
            throws Refusal {
        recentLogouts.mark(subjectKey(spEntityId, idp, nameId), sessionIndexes);
        return endStoredBySubject(spEntityId, idp, nameId, sessionIndexes);
    }

    @Override
    public List<Session> endStoredBySubject(String spEntityId, String idp, NameId nameId, List<String> sessionIndexes)
            throws Refusal {
        Set<String> wanted = new HashSet<>(sessionIndexes);
        return endAll(index.sessionIds(subjectKey(spEntityId, idp, nameId)), session -> {
            // A session without an index cannot be named, so any logout of its subject may mean it.
            String sessionIndex = session.identity().sessionIndex();
            return isSameSubject(session.identity().nameId(), nameId)
                    && (wanted.isEmpty() || sessionIndex == null || wanted.contains(sessionIndex));
        });
    }

    @Override
    public List<Session> endByCaller(String callerName) throws Refusal {
        String indexKey = callerKey(callerName);
        recentLogouts.mark(indexKey, List.of());
        return endAll(index.sessionIds(indexKey), session -> true);
    }

    @Override
    public long count() throws Refusal {
        return records.count(Keys.SESSION);
    }

    private @Nullable Live live(String id, Instant now) throws Refusal {
        DecodedSession found = decoded.get(Keys.SESSION + id);
        if (found == null || !now.isBefore(found.session().expiresAt()) || hasEnded(id, now)) {
            return null;
        }
        Instant idleDeadline = idleDeadline(id, found.session());
        return now.isBefore(idleDeadline) ? new Live(found, idleDeadline) : null;
    }

    private boolean hasEnded(String id, Instant now) throws Refusal {
        byte[] mark = records.get(Keys.ENDED + id);
        if (mark == null) {
            return false;
        }
        RecordReader in = new RecordReader(mark);
        return !in.has(ENDS_AT) || !now.isBefore(in.instant(ENDS_AT));
    }

    /** A mark that holds at once is no lapse: it is that of a logout which is under way, or failed halfway. */
    private boolean hasLapsed(String id, Instant now) throws Refusal {
        byte[] mark = records.get(Keys.ENDED + id);
        return mark != null && new RecordReader(mark).has(ENDS_AT) && hasEnded(id, now);
    }

    private Instant idleDeadline(String id, Session session) throws Refusal {
        byte[] moved = records.get(Keys.IDLE_DEADLINE + id);
        if (moved != null) {
            return SessionFormat.DEADLINE.decode(moved);
        }
        Duration atLogin = session.idleTimeout();
        return atLogin == null ? Instant.MAX : session.createdAt().plus(atLogin);
    }

    private List<Session> endAll(Set<String> ids, Predicate<Session> chosen) throws Refusal {
        List<Session> ended = new ArrayList<>();
        for (String id : ids) {
            byte[] stored = records.get(Keys.SESSION + id);
            Session session = stored == null ? null : SessionFormat.SESSION.decode(stored);
            if (session != null && chosen.test(session) && endOne(id, session)) {
                ended.add(session);
            }
        }
        records.settle();
        return ended;
    }

    /** Returns whether this call ended a session that was still valid. */
    private boolean endOne(String id, Session session) throws Refusal {
        Instant now = clock.instant();
        boolean valid =
                now.isBefore(session.expiresAt()) && now.isBefore(idleDeadline(id, session)) && !hasLapsed(id, now);
        // The mark comes first, so a logout that fails halfway is done in full when it is repeated.
        records.put(Keys.ENDED + id, new RecordWriter().toBytes(), lifespan(session));
        decoded.forget(Keys.SESSION + id);
        return records.remove(Keys.SESSION + id) != null && valid;
    }

    private Duration lifespan(Session session) {
        return Lifespan.until(session.expiresAt(), clock.instant());
    }

    private static String callerKey(String callerName) {
        return Keys.CALLER_INDEX + Keys.digest(callerName);
    }

    private static String subjectKey(String spEntityId, String idp, NameId nameId) {
        return Keys.SUBJECT_INDEX + Keys.digest(spEntityId, idp, nameId.value());
    }

    /** IdPs leave out at logout what they said at login, so only a contradiction makes another subject. */
    private static boolean isSameSubject(@Nullable NameId held, NameId named) {
        return held != null
                && agree(format(held), format(named))
                && agree(held.nameQualifier(), named.nameQualifier())
                && agree(held.spNameQualifier(), named.spNameQualifier());
    }

    private static @Nullable String format(NameId nameId) {
        return UNSPECIFIED_FORMAT.equals(nameId.format()) ? null : nameId.format();
    }

    private static boolean agree(@Nullable String one, @Nullable String other) {
        return one == null || other == null || one.equals(other);
    }
}
