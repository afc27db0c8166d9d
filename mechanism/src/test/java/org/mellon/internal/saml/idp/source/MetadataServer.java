package org.mellon.internal.saml.idp.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.mellon.internal.saml.keys.Fingerprints;
import org.mellon.testidp.TestKey;

/** A web server on loopback, which serves documents with an ETag and 404 for all else. */
public final class MetadataServer implements AutoCloseable {
    /** The status and path of each answer to a request for a document. */
    public final List<String> log = new CopyOnWriteArrayList<>();

    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Map<String, HttpHandler> handlers = new ConcurrentHashMap<>();

    public MetadataServer() {
        this(null);
    }

    public MetadataServer(TestKey tls) {
        InetSocketAddress address = new InetSocketAddress("127.0.0.1", 0);
        try {
            server = tls == null ? HttpServer.create(address, 0) : HttpsServer.create(address, 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (server instanceof HttpsServer secure) {
            secure.setHttpsConfigurator(new HttpsConfigurator(tls.sslContext()));
        }
        server.createContext("/", exchange -> {
            try (exchange) {
                handlers.getOrDefault(
                                exchange.getRequestURI().getPath(),
                                handlers.getOrDefault("*", other -> answer(other, 404, new byte[0])))
                        .handle(exchange);
            }
        });
        server.setExecutor(threads);
        server.start();
    }

    String url(String path) {
        return (server instanceof HttpsServer ? "https" : "http") + "://127.0.0.1:"
                + server.getAddress().getPort() + path;
    }

    /** Returns an address of this very server, in a spelling that does not count as loopback. */
    String remoteLookingUrl(String path) {
        return url(path).replace("127.0.0.1", "[::ffff:127.0.0.1]");
    }

    public String serve(String path, String document) {
        String etag = "\"" + Fingerprints.of(document) + "\"";
        return handle(path, exchange -> {
            exchange.getResponseHeaders().set("ETag", etag);
            boolean unchanged = etag.equals(exchange.getRequestHeaders().getFirst("If-None-Match"));
            answer(exchange, unchanged ? 304 : 200, unchanged ? new byte[0] : document.getBytes(UTF_8));
        });
    }

    public String fail(String path, int status) {
        return handle(path, exchange -> answer(exchange, status, new byte[0]));
    }

    String redirect(String path, String location) {
        return redirect(302, path, location);
    }

    String redirect(int status, String path, String location) {
        return handle(path, exchange -> {
            exchange.getResponseHeaders().set("Location", location);
            answer(exchange, status, new byte[0]);
        });
    }

    /** Makes requests hang until the second latch opens or the server closes; each counts the first latch down. */
    String hang(String path, CountDownLatch arrived, CountDownLatch release) {
        return handle(path, exchange -> {
            arrived.countDown();
            try {
                release.await();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
            answer(exchange, 404, new byte[0]);
        });
    }

    /** Sets the handler of a path; that of {@code *} takes all others. */
    String handle(String path, HttpHandler handler) {
        handlers.put(path, handler);
        return url(path);
    }

    void answer(HttpExchange exchange, int status, byte[] body) throws IOException {
        log.add(status + " " + exchange.getRequestURI().getRawPath());
        exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
        if (body.length > 0) {
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
