package org.mellon.internal.cdi;

import jakarta.enterprise.context.ContextNotActiveException;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSessionEvent;
import jakarta.servlet.http.HttpSessionListener;
import org.mellon.internal.runtime.GuardedRequest;

/** Ties an HttpSession to the user in whose request it is made, before the browser has learnt its ID. */
final class HttpSessionOwnerListener implements HttpSessionListener {

    @Override
    public void sessionCreated(HttpSessionEvent event) {
        try {
            GuardedRequest.of(CDI.current().select(HttpServletRequest.class).get())
                    .ifPresent(request -> request.httpSessionCreated(event.getSession()));
        } catch (ContextNotActiveException | IllegalStateException outsideARequest) {
            // The user's next request adopts it, under a new ID.
        }
    }
}
