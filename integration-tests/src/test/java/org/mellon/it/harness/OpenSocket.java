package org.mellon.it.harness;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** A WebSocket client that never agrees to a close, so that only the server can end the connection. */
public final class OpenSocket implements AutoCloseable {
    private static final int PATIENCE_SECONDS = 60;
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();

    private final BlockingQueue<String> received = new LinkedBlockingQueue<>();
    private final CompletableFuture<Integer> closeCode = new CompletableFuture<>();
    private final WebSocket socket;

    /** Opens the WebSocket at an http URL. */
    public OpenSocket(String url, Map<String, String> cookies) {
        WebSocket.Builder builder = CLIENT.newWebSocketBuilder();
        if (!cookies.isEmpty()) {
            builder.header(
                    "Cookie", cookies.entrySet().stream().map(Object::toString).collect(Collectors.joining("; ")));
        }
        socket = builder.buildAsync(URI.create(url.replaceFirst("http", "ws")), new Listener())
                .join();
    }

    /** Sends a message, and returns the answer. */
    public String ask(String message) {
        socket.sendText(message, true).join();
        return Unchecked.get(() -> received.poll(PATIENCE_SECONDS, TimeUnit.SECONDS));
    }

    /** Sends a message if the connection still takes one. */
    public void trySend(String message) {
        socket.sendText(message, true).exceptionally(closed -> socket).join();
    }

    public boolean isOpen() {
        return !closeCode.isDone();
    }

    public int awaitCloseCode() {
        return Unchecked.get(() -> closeCode.get(PATIENCE_SECONDS, TimeUnit.SECONDS));
    }

    @Override
    public void close() {
        socket.abort();
    }

    private final class Listener implements WebSocket.Listener {
        @Override
        public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
            received.add(text.toString());
            from.request(1);
            return null;
        }

        @Override
        public CompletionStage<?> onClose(WebSocket from, int code, String reason) {
            closeCode.complete(code);
            return new CompletableFuture<>();
        }

        @Override
        public void onError(WebSocket from, Throwable error) {
            closeCode.completeExceptionally(error);
        }
    }
}
