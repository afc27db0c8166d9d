package org.mellon.internal.cdi;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import jakarta.enterprise.context.ContextNotActiveException;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.HttpSessionEvent;
import jakarta.servlet.http.HttpSessionListener;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.mellon.internal.gate.EmptiedHttpSession;
import org.mellon.internal.runtime.ContainerEvents;
import org.mellon.internal.runtime.GuardedRequest;

/** Tells the runtime what the application does with its HttpSessions. */
final class HttpSessionEvents implements HttpSessionListener, ServletRequestListener, ServletContextListener {

    /** The minutes of every stock server. Any other number was somebody's choice, wherever they wrote it. */
    private static final int USUAL_TIMEOUT = 30;

    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    @Override
    public void contextInitialized(ServletContextEvent event) {
        ServletContext context = event.getServletContext();
        if (context.getSessionTimeout() != USUAL_TIMEOUT || webXmlSetsTimeout(context)) {
            ContainerEvents.of(context).ifPresent(ContainerEvents::timeoutChosen);
        }
    }

    private static boolean webXmlSetsTimeout(ServletContext context) {
        try (InputStream webXml = context.getResourceAsStream("/WEB-INF/web.xml")) {
            return webXml != null
                    && new String(webXml.readAllBytes(), ISO_8859_1)
                            .replaceAll("(?s)<!--.*?-->", "")
                            .contains("session-timeout>");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Outside a request nothing tells whose it is. The user's next request then adopts it, under a new ID. */
    @Override
    public void sessionCreated(HttpSessionEvent event) {
        HttpSession http = event.getSession();
        currentRequest()
                .ifPresent(request -> ContainerEvents.of(http.getServletContext())
                        .ifPresent(events -> events.httpSessionCreated(http, request)));
    }

    /** Added after the application's listeners, it is called before them, and so can refill an emptied HttpSession. */
    @Override
    public void sessionDestroyed(HttpSessionEvent event) {
        HttpSession http = event.getSession();
        if (isInsideInvalidate()) {
            ContainerEvents.of(http.getServletContext())
                    .ifPresent(events -> events.httpSessionInvalidated(http, currentRequest()));
        }
    }

    /**
     * The event does not say why an HttpSession ends, and neither does the thread: a server may notice a timeout during
     * the user's own request, and an application may invalidate outside any.
     */
    private static boolean isInsideInvalidate() {
        return STACK.walk(
                frames -> frames.anyMatch(frame -> frame.getMethodName().equals("invalidate")
                        && HttpSession.class.isAssignableFrom(frame.getDeclaringClass())));
    }

    @Override
    public void requestDestroyed(ServletRequestEvent event) {
        EmptiedHttpSession.afterRequest(event.getServletRequest());
    }

    private static Optional<GuardedRequest> currentRequest() {
        try {
            return GuardedRequest.of(
                    CDI.current().select(HttpServletRequest.class).get());
        } catch (ContextNotActiveException | IllegalStateException outsideARequest) {
            return Optional.empty();
        }
    }
}
