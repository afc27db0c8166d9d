package org.mellon.it.existing.app;

import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebListener;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerContainer;
import jakarta.websocket.server.ServerEndpointConfig;
import java.io.IOException;
import java.util.Map;

/** A programmatic endpoint that answers with its caller's name. */
public class TickerEndpoint extends Endpoint {

    @Override
    public void onOpen(Session session, EndpointConfig config) {
        session.addMessageHandler(
                String.class, message -> session.getAsyncRemote().sendText(ChatSocket.callerOf(session)));
    }

    private static ServerEndpointConfig config() {
        return ServerEndpointConfig.Builder.create(TickerEndpoint.class, "/ticker")
                .build();
    }

    private static ServerContainer container(ServletContext context) {
        return (ServerContainer) context.getAttribute(ServerContainer.class.getName());
    }

    /** Adds it at the start. */
    @WebListener
    public static class Registration implements ServletContextListener {

        @Override
        public void contextInitialized(ServletContextEvent event) {
            try {
                ServerContainer container = container(event.getServletContext());
                container.addEndpoint(config());
                if (container.getClass().getName().contains("tyrus")) {
                    // Where Faces starts Tyrus for f:websocket, Payara looks for no annotated endpoints.
                    container.addEndpoint(ChatSocket.class);
                }
            } catch (DeploymentException e) {
                throw new IllegalStateException(e);
            }
        }
    }

    /** Upgrades a request by hand, as frameworks do. */
    @WebServlet(urlPatterns = "/upgrade", asyncSupported = true)
    public static class Upgrade extends HttpServlet {
        private static final long serialVersionUID = 1L;

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            try {
                container(getServletContext()).upgradeHttpToWebSocket(request, response, config(), Map.of());
            } catch (DeploymentException e) {
                throw new ServletException(e);
            }
        }
    }
}
