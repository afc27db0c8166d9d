package org.mellon.internal.gate;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/**
 * An HttpSession between {@code request.logout()} and the end of that request. It stays valid, because applications go
 * on to invalidate it themselves, or to leave a farewell in it. What it held waits in the request, for the listeners
 * and {@code @PreDestroy} methods that run when it ends.
 */
public final class EmptiedHttpSession {
    /** Names this object in the request, and a mark in the HttpSession. */
    private static final String ATTRIBUTE = HttpSessionContents.OURS + "emptied";

    private final HttpSession http;
    private final Map<String, Object> contents;
    private boolean endedByUs;

    private EmptiedHttpSession(HttpSession http, Map<String, Object> contents) {
        this.http = http;
        this.contents = contents;
    }

    static void empty(HttpServletRequest request) {
        HttpSession http = request.getSession(false);
        if (http == null) {
            return;
        }
        try {
            Map<String, Object> contents = new HashMap<>();
            if (request.getAttribute(ATTRIBUTE) instanceof EmptiedHttpSession earlier && earlier.is(http)) {
                contents.putAll(earlier.contents);
            }
            for (String name : Collections.list(http.getAttributeNames())) {
                contents.put(name, http.getAttribute(name));
                http.removeAttribute(name);
            }
            http.setAttribute(ATTRIBUTE, true);
            request.changeSessionId();
            request.setAttribute(ATTRIBUTE, new EmptiedHttpSession(http, contents));
        } catch (IllegalStateException endedOrCannotChangeItsId) {
            HttpSessions.destroy(request, http);
        }
    }

    /** A container may show one HttpSession as several objects, and Payara changes its ID once more at a logout. */
    private boolean is(HttpSession other) {
        return http.getId().equals(other.getId());
    }

    /** Puts the contents back into an HttpSession that is being invalidated, if this request emptied it. */
    static void refill(ServletRequest request, HttpSession ending) {
        if (request.getAttribute(ATTRIBUTE) instanceof EmptiedHttpSession emptied && emptied.is(ending)) {
            request.removeAttribute(ATTRIBUTE);
            emptied.contents.forEach(ending::setAttribute);
            if (emptied.endedByUs) {
                // Logins at the application's other service providers go on.
                HttpSessions.forgetNotedSessions(request, ending);
            }
        }
    }

    /** Invalidates the HttpSession that a request has emptied, unless the application has stored something new in it. */
    public static void afterRequest(ServletRequest request) {
        if (request.getAttribute(ATTRIBUTE) instanceof EmptiedHttpSession emptied && !request.isAsyncStarted()) {
            try {
                if (takeIfUnused(emptied.http)) {
                    emptied.endedByUs = true;
                    emptied.http.invalidate();
                }
            } catch (IllegalStateException alreadyEnded) {
                // That is all we wanted.
            }
        }
    }

    /** Does the same for a later request that has overtaken the logout's. Returns whether the HttpSession has ended. */
    static boolean endIfLeftOver(ServletRequest request, HttpSession http) {
        boolean unused = request.getAttribute(ATTRIBUTE) == null && takeIfUnused(http);
        if (unused) {
            HttpSessions.destroy(request, http);
        }
        return unused;
    }

    private static boolean takeIfUnused(HttpSession http) {
        if (http.getAttribute(ATTRIBUTE) == null) {
            return false;
        }
        http.removeAttribute(ATTRIBUTE);
        return !http.getAttributeNames().hasMoreElements();
    }
}
