package org.mellon.it.apache;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.authentication.mechanism.http.HttpAuthenticationMechanism;
import jakarta.security.enterprise.authentication.mechanism.http.HttpMessageContext;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.websocket.HandshakeResponse;
import jakarta.websocket.OnOpen;
import jakarta.websocket.server.HandshakeRequest;
import jakarta.websocket.server.ServerEndpoint;
import jakarta.websocket.server.ServerEndpointConfig;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Reads the header REMOTE_USER in each way that an application can, and answers {@code user=VALUE;}. */
@WebServlet(
        urlPatterns = {"/headers/*", "/staff/headers/*", "/off/*", "/robots/*", "/error"},
        asyncSupported = true)
public class HeaderViews extends HttpServlet {
    static final Class<?>[] CLASSES = {HeaderViews.class, Resource.class, Socket.class, Handshake.class, Delegate.class
    };

    private static final long serialVersionUID = 1L;

    @Inject
    private transient HttpServletRequest injected;

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        response.setContentType("text/plain;charset=ISO-8859-1");
        switch (request.getDispatcherType() == DispatcherType.REQUEST ? request.getPathInfo() : "/plain") {
            case "/injected" -> response.getWriter().print(describe(injected));
            case "/forward" -> request.getRequestDispatcher("/error").forward(request, response);
            case "/include" -> request.getRequestDispatcher("/error").include(request, response);
            case "/error" -> response.sendError(HttpServletResponse.SC_CONFLICT);
            case "/dispatch" -> request.startAsync().dispatch("/error");
            case "/async" -> {
                AsyncContext async = request.startAsync();
                response.getWriter().print(describe((HttpServletRequest) async.getRequest()));
                async.complete();
            }
            case "/body" -> {
                response.flushBuffer();
                String body;
                try {
                    body = "read=" + request.getInputStream().readAllBytes().length;
                } catch (IOException | RuntimeException e) {
                    body = "unread";
                }
                response.getWriter().print(describe(request) + body);
            }
            default -> response.getWriter().print(describe(request));
        }
    }

    private static String describe(HttpServletRequest request) {
        Map<String, List<String>> all = new TreeMap<>();
        Collections.list(request.getHeaderNames())
                .forEach(name -> all.put(name, Collections.list(request.getHeaders(name))));
        all.keySet().removeIf("Cookie"::equalsIgnoreCase);
        return "user=" + request.getHeader("remote_User") + ";level=" + request.getIntHeader("X-Level") + ";since="
                + request.getDateHeader("X-Since") + ";name=" + request.getHeader("X-Name") + ";all=" + all + ";";
    }

    /** Beneath {@link SecretApi}. */
    @Path("headers")
    public static class Resource {

        @GET
        @Produces("text/plain")
        public String get(@HeaderParam("REMOTE_USER") String user, @Context HttpHeaders headers) {
            return "user=" + user + ";all=" + headers.getRequestHeaders();
        }
    }

    @ServerEndpoint(value = "/socket", configurator = Handshake.class)
    public static class Socket {

        @OnOpen
        public void open() {}
    }

    public static class Handshake extends ServerEndpointConfig.Configurator {

        @Override
        public void modifyHandshake(ServerEndpointConfig config, HandshakeRequest request, HandshakeResponse response) {
            List<String> users = Objects.requireNonNullElse(request.getHeaders().get("REMOTE_USER"), List.of("null"));
            response.getHeaders().put("Seen", List.of("user=" + String.join("+", users) + ";"));
        }
    }

    /** The application's own mechanism, which recognises nobody. */
    @ApplicationScoped
    public static class Delegate implements HttpAuthenticationMechanism {

        @Override
        public AuthenticationStatus validateRequest(
                HttpServletRequest request, HttpServletResponse response, HttpMessageContext context) {
            response.setHeader("Delegate", "saw " + request.getHeader("REMOTE_USER"));
            return context.doNothing();
        }
    }
}
