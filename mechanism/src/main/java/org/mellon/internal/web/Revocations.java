package org.mellon.internal.web;

import java.util.List;
import org.mellon.LogoutEvent;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.session.Session;
import org.mellon.internal.session.Sessions;

/** Ends sessions at the wish of the application or an operator. Each method returns how many ended. */
record Revocations(Locations locations, Sessions sessions, Audit audit) {
    private interface Ending {
        List<Session> run() throws Refusal;
    }

    int ofCaller(String callerName) {
        return revoke(() -> sessions.endByCaller(callerName));
    }

    int ofIdp(String entityId) {
        return revoke(() -> sessions.endByIdp(entityId));
    }

    private int revoke(Ending ending) {
        try {
            List<Session> ended = ending.run();
            Location root = locations.at(locations.basePath() + "/");
            ended.forEach(session -> audit.logout(SessionPrincipal.of(session, root), LogoutEvent.Cause.REVOKED));
            return ended.size();
        } catch (Refusal outage) {
            // No cause: a JMX client would lack its class.
            throw new IllegalStateException("Sessions may remain: " + outage.getMessage());
        }
    }
}
