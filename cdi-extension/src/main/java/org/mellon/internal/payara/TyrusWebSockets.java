package org.mellon.internal.payara;

import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpUpgradeHandler;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.mellon.internal.gate.ContainerWebSockets;

/** Finds a WebSocket of Tyrus by the Servlet API's upgrade. Reflection keeps this class loadable on every server. */
public final class TyrusWebSockets implements ContainerWebSockets {
    private static final System.Logger LOG = System.getLogger(TyrusWebSockets.class.getName());

    private final AtomicBoolean warned = new AtomicBoolean();

    @Override
    public HttpServletRequest watch(HttpServletRequest handshake, Consumer<Socket> opened) {
        return new HttpServletRequestWrapper(handshake) {
            @Override
            public <T extends HttpUpgradeHandler> T upgrade(Class<T> type) throws IOException, ServletException {
                T handler = super.upgrade(type);
                try {
                    opened.accept(new TyrusSocket(handler, type));
                } catch (ReflectiveOperationException | InaccessibleObjectException notTyrus) {
                    if (!warned.getAndSet(true)) {
                        LOG.log(
                                System.Logger.Level.WARNING,
                                "Mellon EE cannot close the WebSockets of " + type.getName()
                                        + " when a login ends. Close them yourself, on a LogoutEvent: " + notTyrus);
                    }
                }
                return handler;
            }
        };
    }

    private static final class TyrusSocket implements Socket {
        private final HttpUpgradeHandler handler;
        private final Field closed;
        private final Method close;

        TyrusSocket(HttpUpgradeHandler handler, Class<?> type) throws ReflectiveOperationException {
            this.handler = handler;
            closed = type.getDeclaredField("closed");
            // The public sessionDestroyed() calls this, but only where the handshake had a caller.
            close = type.getDeclaredMethod("httpSessionForcedClose", int.class, String.class);
            closed.setAccessible(true);
            close.setAccessible(true);
        }

        @Override
        public boolean isOpen() {
            try {
                return !closed.getBoolean(handler);
            } catch (IllegalAccessException e) {
                throw new IllegalStateException(e);
            }
        }

        @Override
        public void close() {
            try {
                close.invoke(handler, CODE, REASON);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        }
    }
}
