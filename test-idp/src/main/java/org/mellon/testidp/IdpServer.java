package org.mellon.testidp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Listens, and hands each request to its service. */
final class IdpServer implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(TestIdp.class.getName());

    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "test-idp");
        thread.setDaemon(true);
        return thread;
    });

    private IdpServer(HttpServer server) {
        this.server = server;
    }

    static IdpServer bind(InetSocketAddress address, @Nullable TestKey tlsKey) {
        try {
            if (tlsKey == null) {
                return new IdpServer(HttpServer.create(address, 0));
            }
            HttpsServer secure = HttpsServer.create(address, 0);
            secure.setHttpsConfigurator(new HttpsConfigurator(tlsKey.sslContext()));
            return new IdpServer(secure);
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "The test IdP cannot listen on " + address.getHostString() + ":" + address.getPort() + ": "
                            + e.getMessage(),
                    e);
        }
    }

    int port() {
        return server.getAddress().getPort();
    }

    void serve(TestIdp idp) {
        LoginService login = new LoginService(idp);
        LogoutService logout = new LogoutService(idp);
        Map<String, Function<Call, Reply>> routes = Map.of(
                "/", call -> IdpPages.home(idp.session(call)),
                "/metadata", call -> Reply.of(200, "application/samlmetadata+xml", IdpMetadata.of(idp)),
                "/sso", login::receiveRequest,
                "/unsolicited", login::startUnsolicited,
                "/login", login::logIn,
                "/artifact", new ArtifactService(idp)::resolve,
                "/slo", logout::receive,
                "/logout", logout::start);
        server.createContext("/", exchange -> {
            try (exchange) {
                send(answer(routes, exchange), exchange);
            }
        });
        server.setExecutor(threads);
        server.start();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private static Reply answer(Map<String, Function<Call, Reply>> routes, HttpExchange exchange) throws IOException {
        Function<Call, Reply> service = routes.get(exchange.getRequestURI().getPath());
        if (service == null) {
            return IdpPages.message(404, "Not found", "There is no such page.");
        }
        try {
            return service.apply(new Call(exchange));
        } catch (IllegalArgumentException e) {
            return IdpPages.message(400, "Request refused", String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            LOG.log(System.Logger.Level.ERROR, "The test IdP failed", e);
            return IdpPages.message(500, "The test IdP failed", e.toString());
        }
    }

    private static void send(Reply reply, HttpExchange exchange) throws IOException {
        byte[] body = exchange.getRequestMethod().equals("HEAD")
                ? new byte[0]
                : reply.body().getBytes(UTF_8);
        reply.headers().forEach(exchange.getResponseHeaders()::set);
        exchange.getResponseHeaders().set("Cache-Control", "no-store");
        // On a kept connection, headers and body go out in two packets and the second waits 40 ms for an ACK.
        exchange.getResponseHeaders().set("Connection", "close");
        exchange.sendResponseHeaders(reply.status(), body.length == 0 ? -1 : body.length);
        exchange.getResponseBody().write(body);
    }
}
