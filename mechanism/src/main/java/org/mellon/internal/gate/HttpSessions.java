package org.mellon.internal.gate;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpSession;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mellon.MellonPrincipal;
import org.mellon.SameSite;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.http.RequestKind;
import org.mellon.internal.http.SessionCookie;
import org.mellon.internal.session.LiveSession;
import org.mellon.internal.session.Session;
import org.mellon.internal.session.Sessions;

/**
 * Keeps the application's HttpSession, where it has one, with the user it was made for. The owner and their session
 * are noted in the HttpSession, because a logout may reach another node, or come with no cookie at all.
 */
public record HttpSessions(Locations locations, BrowserSessions sessions, Sessions store, ContainerTimeout timeout) {
    private static final String OWNER = "org.mellon.owner.";
    private static final String SESSION_ID = "org.mellon.session.";
    private static final String MADE_FOR = "org.mellon.madeFor.";

    /**
     * A request's copy of {@link #notedSessions}, for the {@link LogoutButton}. The originals may be gone by then: some
     * applications remove all attributes first, and so does WildFly where several WARs share the HttpSession.
     */
    private record Noted(HttpSession http, Map<String, String> ids) {
        static final String ATTRIBUTE = "org.mellon.notedSessions";

        static void copy(ServletRequest request, HttpSession http) {
            request.setAttribute(ATTRIBUTE, new Noted(http, notedSessions(http)));
        }
    }

    /** What a request shows of an HttpSession's owner. Among several SPs' answers, the last in this order wins. */
    private enum Owner {
        NONE,
        /** Not signed in, or nothing shows that this request is theirs. */
        ABSENT,
        /** Signed in, but browsers leave our cookie out of a request like this. */
        COOKIE_WITHHELD,
        PRESENT,
        /** Logged out, or replaced by another user. */
        GONE
    }

    /** The container has just made this HttpSession, so nobody can have planted it. */
    public void created(SpExchange exchange, HttpSession http) {
        try {
            for (ResolvedLocation location : locations.oneForEachScope(exchange.location())) {
                shown(exchange, location).stream().findFirst().ifPresent(live -> note(http, live.session(), live.id()));
            }
        } catch (Refusal outage) {
            // Invalidating it must still take the cookie away.
            BrowserSessions.cookies(exchange, exchange.location()).stream()
                    .findFirst()
                    .ifPresent(cookie ->
                            http.setAttribute(SESSION_ID + exchange.location().scope(), Sessions.idOf(cookie)));
            exchange.caller().ifPresent(caller -> note(http, caller.session(), caller.sessionId()));
        }
        Noted.copy(exchange.request(), http);
    }

    /** Keeps an HttpSession, which the application may fill for a user whose login has just ended, from the next user. */
    static void noteMadeFor(HttpSession http, Session ended) {
        http.setAttribute(MADE_FOR + ended.origin().scope(), SessionPrincipal.uniqueId(ended));
    }

    /** One whose owner is another user or has logged out ends, and any other gets a new ID. */
    public void atLogin(SpExchange exchange, Session session, String sessionId) throws Refusal {
        HttpSession http = exchange.request().getSession(false);
        if (http == null) {
            return;
        }
        try {
            String scope = session.origin().scope();
            Object noted = http.getAttribute(OWNER + scope);
            Object owner = noted != null ? noted : http.getAttribute(MADE_FOR + scope);
            if (owner == null
                    ? isLeftByAnother(http, session)
                    : !owner.equals(SessionPrincipal.uniqueId(session))
                            || stateOfNoted(http, scope) == Sessions.State.LOGGED_OUT) {
                destroy(exchange.request(), http);
            } else {
                exchange.request().changeSessionId();
                note(http, session, sessionId);
                HttpSessionContents.restore(http);
            }
        } catch (IllegalStateException alreadyEnded) {
            exchange.trace().note("HttpSession", "ended by another request");
        }
    }

    /**
     * Runs before the application sees a request, in every mode.
     *
     * @param admitted the session that the gate let in, if any
     */
    public void beforeRequest(SpExchange exchange, @Nullable LiveSession admitted) {
        HttpSession http = exchange.request().getSession(false);
        if (http == null) {
            return;
        }
        try {
            if (EmptiedHttpSession.endIfLeftOver(exchange.request(), http)) {
                return;
            }
            if (admitted != null) {
                timeout.warnIfOutlasted(locations, exchange.location(), http);
            }
            Owner owner = Owner.NONE;
            for (ResolvedLocation location : locations.oneForEachScope(exchange.location())) {
                Owner there = ownerAt(exchange, location, http, admitted);
                owner = there.compareTo(owner) > 0 ? there : owner;
            }
            if (owner == Owner.GONE) {
                destroy(exchange.request(), http);
                return;
            } else if (admitted != null
                    && http.getAttribute(OWNER + exchange.location().scope()) == null) {
                // It may have been planted, so it is adopted under a new ID.
                exchange.request().changeSessionId();
                note(http, admitted.session(), admitted.id());
            } else if (owner == Owner.ABSENT) {
                HttpSessionContents.setAside(http);
            } else if (owner == Owner.PRESENT && HttpSessionContents.restore(http)) {
                // Whoever used it meanwhile had its ID without our cookie.
                exchange.request().changeSessionId();
            }
            Noted.copy(exchange.request(), http);
        } catch (IllegalStateException alreadyEnded) {
            exchange.trace().note("HttpSession", "ended by another request");
        }
    }

    private Owner ownerAt(
            SpExchange exchange, ResolvedLocation location, HttpSession http, @Nullable LiveSession admitted) {
        String scope = location.scope();
        Object owner = http.getAttribute(OWNER + scope);
        LiveSession here =
                admitted != null && admitted.session().origin().scope().equals(scope) ? admitted : null;
        try {
            if (owner == null) {
                return here != null && isLeftByAnother(http, here.session()) ? Owner.GONE : Owner.NONE;
            }
            List<LiveSession> shown = here != null ? List.of(here) : shown(exchange, location);
            if (shown.isEmpty()) {
                return switch (stateOfNoted(http, scope)) {
                    case LOGGED_OUT -> Owner.GONE;
                    case EXPIRED -> Owner.ABSENT;
                    case LIVE -> mayHaveWithheldCookie(exchange, location) ? Owner.COOKIE_WITHHELD : Owner.ABSENT;
                };
            }
            LiveSession live = shown.get(0);
            if (!owner.equals(SessionPrincipal.uniqueId(live.session()))) {
                return Owner.GONE;
            }
            if (!live.id().equals(http.getAttribute(SESSION_ID + scope))) {
                note(http, live.session(), live.id());
            }
            return Owner.PRESENT;
        } catch (Refusal outage) {
            return owner == null ? Owner.GONE : Owner.ABSENT;
        }
    }

    /** Whether a user of the application's other SP left it behind, who is not known to be the one who comes now. */
    private boolean isLeftByAnother(HttpSession http, Session newcomer) throws Refusal {
        for (String scope : notedSessions(http).keySet()) {
            if (http.getAttribute(OWNER + scope) instanceof String owner
                    && !owner.equals(SessionPrincipal.uniqueId(newcomer))
                    && stateOfNoted(http, scope) != Sessions.State.LIVE) {
                return true;
            }
        }
        return false;
    }

    private List<LiveSession> shown(SpExchange exchange, ResolvedLocation location) throws Refusal {
        List<LiveSession> shown = sessions.find(exchange, location);
        return BrowserSessions.areOfSeveralUsers(shown, location) ? List.of() : shown;
    }

    private Sessions.State stateOfNoted(HttpSession http, String scope) throws Refusal {
        return http.getAttribute(SESSION_ID + scope) instanceof String id ? store.stateOf(id) : Sessions.State.EXPIRED;
    }

    private static boolean mayHaveWithheldCookie(SpExchange exchange, ResolvedLocation location) {
        SessionCookie cookie = location.cookie();
        return !cookie.reaches(exchange.address(), exchange.rawPath())
                || ((cookie.sameSite() == SameSite.STRICT || !RequestKind.isTopLevelGet(exchange))
                        && RequestKind.isCrossOrigin(exchange));
    }

    /** Returns the {@link MellonPrincipal#uniqueId} of the user who was last signed in with this HttpSession. */
    public static Optional<String> lastOwner(SpExchange exchange) {
        HttpSession http = exchange.request().getSession(false);
        try {
            return http != null && http.getAttribute(OWNER + exchange.location().scope()) instanceof String user
                    ? Optional.of(user)
                    : Optional.empty();
        } catch (IllegalStateException alreadyEnded) {
            return Optional.empty();
        }
    }

    /** Returns the IDs of the sessions with which an HttpSession was last used, by their scopes. */
    static Map<String, String> notedSessions(HttpSession http) {
        Map<String, String> ids = new HashMap<>();
        for (String name : Collections.list(http.getAttributeNames())) {
            if (name.startsWith(SESSION_ID) && http.getAttribute(name) instanceof String id) {
                ids.put(name.substring(SESSION_ID.length()), id);
            }
        }
        return ids;
    }

    /** Returns those that were noted when this request first saw the HttpSession, if that is its own. */
    static Map<String, String> notedEarlier(ServletRequest request, HttpSession http) {
        return request.getAttribute(Noted.ATTRIBUTE) instanceof Noted noted
                        && http.getId().equals(noted.http().getId())
                ? noted.ids()
                : Map.of();
    }

    /** Removes the noted sessions, so that the HttpSession's end touches them no more. */
    static void forgetNotedSessions(ServletRequest request, HttpSession http) {
        request.removeAttribute(Noted.ATTRIBUTE);
        notedSessions(http).keySet().forEach(scope -> http.removeAttribute(SESSION_ID + scope));
    }

    /** Invalidates an HttpSession without ending any login, as the {@link LogoutButton} would if it found one noted. */
    static void destroy(ServletRequest request, HttpSession http) {
        try {
            forgetNotedSessions(request, http);
            http.invalidate();
        } catch (IllegalStateException endedByAnotherRequest) {
            // That is all we wanted.
        }
    }

    private static void note(HttpSession http, Session session, String sessionId) {
        http.setAttribute(SESSION_ID + session.origin().scope(), sessionId);
        http.setAttribute(OWNER + session.origin().scope(), SessionPrincipal.uniqueId(session));
    }
}
