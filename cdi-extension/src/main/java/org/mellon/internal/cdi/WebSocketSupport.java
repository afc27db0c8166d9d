package org.mellon.internal.cdi;

import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.mellon.internal.gate.ContainerWebSockets;
import org.mellon.internal.payara.TyrusWebSockets;
import org.mellon.internal.runtime.ContainerEvents;

/** Joins the closing of WebSockets to the server at hand. */
public final class WebSocketSupport {

    /** The context attribute in which a server's adapter leaves its {@link ContainerWebSockets}. */
    public static final String ADAPTER = "org.mellon.containerWebSockets";

    private final ContainerWebSockets tyrus = new TyrusWebSockets();

    WebSocketSupport() {}

    /** Returns the request to pass on. */
    ServletRequest watchIfHandshake(ServletRequest request) {
        if (!(request instanceof HttpServletRequest handshake) || handshake.getHeader("Sec-WebSocket-Key") == null) {
            return request;
        }
        ServletContext context = request.getServletContext();
        ContainerWebSockets container =
                context.getAttribute(ADAPTER) instanceof ContainerWebSockets adapter ? adapter : tyrus;
        return ContainerEvents.of(context)
                .map(events -> events.webSocketHandshake(handshake, container))
                .orElse(handshake);
    }
}
