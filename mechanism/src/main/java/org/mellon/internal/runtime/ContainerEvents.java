package org.mellon.internal.runtime;

import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.util.Optional;
import org.mellon.internal.gate.ContainerTimeout;
import org.mellon.internal.gate.ContainerWebSockets;
import org.mellon.internal.gate.HttpSessions;
import org.mellon.internal.gate.LogoutButton;
import org.mellon.internal.gate.WebSockets;

/** Takes what the container's listeners and filters see of HttpSessions and WebSockets to the parts that act on it. */
public record ContainerEvents(
        HttpSessions httpSessions, LogoutButton logoutButton, ContainerTimeout timeout, WebSockets webSockets) {

    /** The context attribute that holds it. */
    public static final String ATTRIBUTE = "org.mellon.containerEvents";

    /** Returns nothing unless Mellon EE has started in that context. */
    public static Optional<ContainerEvents> of(ServletContext context) {
        return context.getAttribute(ATTRIBUTE) instanceof ContainerEvents events
                ? Optional.of(events)
                : Optional.empty();
    }

    /** The application has started, with an HttpSession timeout of its own choice. */
    public void timeoutChosen() {
        timeout.warnIfOutlasted(httpSessions.locations());
    }

    public void httpSessionCreated(HttpSession http, GuardedRequest request) {
        httpSessions.created(request.exchange(), http);
        logoutButton.created(request.exchange(), http);
    }

    /** Somebody has called {@link HttpSession#invalidate}, perhaps during a request. */
    public void httpSessionInvalidated(HttpSession http, Optional<GuardedRequest> request) {
        logoutButton.invalidated(http, request.map(GuardedRequest::exchange).orElse(null));
    }

    /** Returns the request to pass on. */
    public HttpServletRequest webSocketHandshake(HttpServletRequest handshake, ContainerWebSockets container) {
        return GuardedRequest.exchangeOf(handshake)
                .map(exchange -> webSockets.watch(exchange, handshake, container))
                .orElse(handshake);
    }
}
