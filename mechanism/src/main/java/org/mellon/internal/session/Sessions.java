package org.mellon.internal.session;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.identity.NameId;

/** The live sessions of one application. Every method refuses with a 503 when the store cannot answer. */
public interface Sessions {
    /** What has become of a session. Once it would have expired anyway, a logout can no longer be told. */
    enum State {
        LIVE,
        EXPIRED,
        LOGGED_OUT
    }

    /** Returns the {@link LiveSession#id} of the session that a cookie opens. */
    static String idOf(String cookie) {
        return StoreKeys.digest(cookie);
    }

    /** Stores a session and returns its cookie value. Refuses if its user was logged out since its assertion was issued. */
    default String create(Session session) throws Refusal {
        return create(session, Set.of(session.callerName()));
    }

    /** As {@link #create(Session)}, for a caller whom {@link #endByCaller} must find under each of these names. */
    String create(Session session, Set<String> callerNames) throws Refusal;

    /** Returns the session unless it has ended, expired or been idle for too long. Any text may be passed. */
    default Optional<Session> find(String cookie) throws Refusal {
        return findLive(cookie).map(LiveSession::session);
    }

    /** As {@link #find}. While a session is in use, its decoded part is mostly the same object. */
    Optional<LiveSession> findLive(String cookie) throws Refusal;

    State stateOf(String id) throws Refusal;

    /**
     * Records that a session is in use. It seldom writes, and never revives an ended session.
     *
     * @param shortestTimeout the strictest idle timeout of any location, which decides how exact the record must be
     * @param endsAfter the inactivity that ends the session, if any does
     */
    void touch(LiveSession live, Duration shortestTimeout, @Nullable Duration endsAfter) throws Refusal;

    /** Ends a session after this time, however it is used until then. */
    void lapse(LiveSession live, Duration grace) throws Refusal;

    /** Ends a session. Even if that has ended already, it returns only once no node would accept it. */
    default Optional<Session> end(String cookie) throws Refusal {
        return StoreKeys.couldBeToken(cookie) ? endById(idOf(cookie)) : Optional.empty();
    }

    Optional<Session> endById(String id) throws Refusal;

    /** Ends a session that its user logs out of, and cancels other logins from the same session at the IdP. */
    Optional<Session> logOut(LiveSession live) throws Refusal;

    /**
     * Ends a subject's sessions with one of these indexes or with none, or all of them if none is given.
     *
     * @param issuedAt the LogoutRequest's IssueInstant. Assertions that are no later than that are cancelled too
     */
    List<Session> endBySubject(
            String spEntityId, String idp, NameId nameId, List<String> sessionIndexes, Instant issuedAt) throws Refusal;

    /** As {@link #endBySubject} for a request that anyone could have sent: it stops no login that is under way. */
    List<Session> endStoredBySubject(String spEntityId, String idp, NameId nameId, List<String> sessionIndexes)
            throws Refusal;

    List<Session> endByCaller(String callerName) throws Refusal;

    /** Ends all sessions from one IdP. It reads every session in the store. */
    List<Session> endByIdp(String idp) throws Refusal;

    /** Returns the number of sessions, for monitoring; it may include some that have just expired. */
    long count() throws Refusal;
}
