package org.mellon.internal.gate;

import jakarta.servlet.http.HttpServletRequest;
import java.util.function.Consumer;

/** A server's way to the WebSocket that a handshake opens. The standard shows it only to the endpoint's own code. */
public interface ContainerWebSockets {

    /** One open WebSocket. Any thread may call it. */
    interface Socket {
        /** "Policy violation", which the WebSocket specification demands when an HttpSession's user logs out. */
        int CODE = 1008;

        String REASON = "The login has ended.";

        boolean isOpen();

        /** Closes with that code, whether or not the client agrees. It is called again while the socket stays open. */
        void close();
    }

    /** Returns the request to pass on, and reports its WebSocket if one is opened. */
    HttpServletRequest watch(HttpServletRequest handshake, Consumer<Socket> opened);
}
