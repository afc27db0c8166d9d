package org.mellon.internal.gate;

import jakarta.servlet.ServletRequest;
import java.util.List;
import java.util.Map;

/**
 * Changes a request's headers in the server's own table. A wrapper would not do: an injected request, an asynchronous
 * one and a WebSocket handshake all read past it.
 */
public interface ContainerHeaders {

    /**
     * Gives each of these headers exactly these values, which may be none, and sees that no trailer brings another.
     *
     * @param request the server's own, without wrappers
     * @throws IllegalStateException if that could not be done
     */
    void replace(ServletRequest request, Map<String, List<String>> headers);
}
