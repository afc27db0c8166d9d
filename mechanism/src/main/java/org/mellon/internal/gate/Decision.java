package org.mellon.internal.gate;

import java.util.Optional;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.session.LiveSession;
import org.mellon.internal.session.Session;

/** What the gate does with a request. */
public sealed interface Decision {
    /** The request goes on, with no caller. */
    record Anonymous() implements Decision {}

    /** The request goes on, as this session's user. */
    record Admit(LiveSession live) implements Decision {}

    /**
     * The visitor is sent to the IdP.
     *
     * @param current their session, if they have one that is not good enough
     */
    record StartLogin(Optional<Session> current, boolean forced) implements Decision {}

    /** The visitor is told that a login is needed, but none is started. */
    record LoginRequired() implements Decision {}

    record Refuse(Refusal refusal) implements Decision {}
}
