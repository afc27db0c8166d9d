package org.mellon.internal.saml.idp.source;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodySubscribers;
import java.nio.ByteBuffer;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * One HTTP request, and the body of its answer as a stream in which no wait is endless. It has a client of its own, so
 * that closing it leaves no thread to outlive the application, and no idle connection for a firewall to drop.
 */
final class HttpCall extends InputStream implements Flow.Subscriber<List<ByteBuffer>> {
    private record Head(int status, Function<String, @Nullable String> headers) {}

    // A Head; then buffers, each batch followed by a Runnable that asks for more; then the rest as a stream, or an
    // error.
    private final BlockingQueue<Object> events = new LinkedBlockingQueue<>();
    private final Duration silence;
    private Head head = new Head(0, name -> null);
    private Object current = ByteBuffer.allocate(0);
    private volatile Runnable more = () -> {};
    private Runnable cancel = () -> {};
    private List<Thread> threads = List.of();

    private HttpCall(Duration silence) {
        this.silence = silence;
    }

    /** Returns once the headers are in. Connecting, and each read of the body, may take as long as {@code silence}. */
    static HttpCall send(HttpRequest request, byte[] body, @Nullable SSLContext tls, Duration silence, Duration headers)
            throws IOException {
        HttpCall call = new HttpCall(silence);
        try {
            ProxySelector selector = ProxySelector.getDefault();
            List<Proxy> proxies = selector == null ? List.of() : selector.select(request.uri());
            if (proxies.size() > 1
                    || proxies.stream().anyMatch(proxy -> proxy.type() == Proxy.Type.SOCKS)
                    || Authenticator.getDefault() != null) {
                call.startUrlConnection(request, body, tls);
            } else {
                call.startClient(request, tls);
            }
            call.head = (Head) call.next(headers);
            return call;
        } catch (IOException | RuntimeException e) {
            call.close();
            throw e instanceof IOException failure ? failure : new IOException(e.toString(), e);
        }
    }

    int status() {
        return head.status();
    }

    /** Returns a header without control characters, or an empty string. */
    String header(String name) {
        String value = head.headers().apply(name);
        return value != null && value.matches("\\P{Cc}{1,8000}") ? value : "";
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        while (!(current instanceof InputStream rest)) {
            if (current instanceof ByteBuffer buffer && buffer.hasRemaining()) {
                int count = Math.min(length, buffer.remaining());
                buffer.get(into, offset, count);
                return count;
            } else if (current instanceof Runnable demand) {
                demand.run();
            }
            current = next(silence);
        }
        return rest.read(into, offset, length);
    }

    @Override
    public void close() {
        cancel.run();
        threads.forEach(Thread::interrupt);
        threads.forEach(thread -> Uninterruptibles.joinUninterruptibly(thread, silence.plusSeconds(1)));
    }

    @Override
    public void onSubscribe(Flow.Subscription subscription) {
        more = () -> subscription.request(1);
        more.run();
    }

    @Override
    public void onNext(List<ByteBuffer> buffers) {
        events.addAll(buffers);
        events.add(more);
    }

    @Override
    public void onError(Throwable failure) {
        events.add(failure);
    }

    @Override
    public void onComplete() {
        events.add(InputStream.nullInputStream());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The failure is queued.
    private void startClient(HttpRequest request, @Nullable SSLContext tls) {
        HttpClient.Builder builder = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(silence)
                .executor(Runnable::run);
        // Java 17 cannot close a client, but its one thread ends on an interrupt. We know it by the loader it inherits.
        ClassLoader own = Thread.currentThread().getContextClassLoader();
        ClassLoader marker = new ClassLoader(own) {};
        Thread.currentThread().setContextClassLoader(marker);
        HttpClient client;
        try {
            client = (tls == null ? builder : builder.sslContext(tls)).build();
        } finally {
            Thread.currentThread().setContextClassLoader(own);
        }
        Thread[] all = new Thread[2 * Thread.activeCount() + 100];
        threads = Arrays.stream(all, 0, Thread.enumerate(all))
                .filter(thread -> marker.equals(thread.getContextClassLoader()))
                .toList();
        CompletableFuture<?> exchange = client.sendAsync(request, answer -> {
            events.add(new Head(
                    answer.statusCode(),
                    name -> answer.headers().firstValue(name).orElse(null)));
            return BodySubscribers.fromSubscriber(this);
        });
        exchange.exceptionally(failure -> {
            onError(Objects.requireNonNullElse(failure.getCause(), failure));
            return null;
        });
        cancel = () -> exchange.cancel(true);
    }

    // HttpClient would bypass a SOCKS proxy, try only the first of several, and know no password scheme but Basic.
    private void startUrlConnection(HttpRequest request, byte[] body, @Nullable SSLContext tls) throws IOException {
        HttpURLConnection connection = (HttpURLConnection) request.uri().toURL().openConnection();
        if (tls != null && connection instanceof HttpsURLConnection secure) {
            secure.setSSLSocketFactory(tls.getSocketFactory());
        }
        connection.setConnectTimeout((int) Math.min(silence.toMillis(), Integer.MAX_VALUE));
        connection.setReadTimeout(connection.getConnectTimeout());
        connection.setInstanceFollowRedirects(false);
        connection.setUseCaches(false);
        // A kept connection would start the JVM's keep-alive thread. After an empty answer, it may start anyway.
        connection.setRequestProperty("Connection", "close");
        request.headers().map().forEach((name, values) -> connection.setRequestProperty(name, values.get(0)));
        if (request.expectContinue()) {
            connection.setRequestProperty("Expect", "100-continue");
        }
        Runnable exchange = () -> {
            try {
                if (body.length > 0) {
                    connection.setDoOutput(true);
                    connection.setFixedLengthStreamingMode(body.length);
                    connection.getOutputStream().write(body);
                }
                int status = connection.getResponseCode();
                events.add(new Head(status, connection::getHeaderField));
                InputStream answer = status < 400 ? connection.getInputStream() : connection.getErrorStream();
                events.add(Objects.requireNonNullElse(answer, InputStream.nullInputStream()));
            } catch (IOException | RuntimeException e) {
                onError(e);
            }
        };
        cancel = connection::disconnect;
        threads = List.of(new Thread(null, exchange, "mellon-http", 0, false));
        threads.get(0).start();
    }

    private Object next(Duration longest) throws IOException {
        Object event;
        try {
            event = events.poll(NANOSECONDS.convert(longest), NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The request was stopped");
        }
        if (event == null) {
            throw new SocketTimeoutException("The server did not answer within " + longest.toMillis() + " ms");
        }
        if (!(event instanceof Throwable failure)) {
            return event;
        }
        if (Throwables.getRootCause(failure) instanceof UnresolvedAddressException) {
            throw new UnknownHostException("Its host name is unknown");
        }
        throw failure instanceof IOException io ? io : new IOException(failure.toString(), failure);
    }
}
