package org.mellon.internal.trust;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.UnknownHostException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.diagnostics.LogText;

/**
 * Our own requests: TLS is verified, the JVM's proxy settings apply, and no redirect is followed.
 *
 * <p>It uses {@link HttpURLConnection}, because Java 17's {@code HttpClient} has a thread that cannot be stopped.
 */
public final class OutboundHttp {
    private static final int MAX_SOAP_BYTES = 4 << 20;
    private static final Duration SOAP_TIME = Duration.ofSeconds(10);

    private final @Nullable SSLSocketFactory tls;
    private final Map<HttpURLConnection, Long> deadlines = new ConcurrentHashMap<>();

    /** Trusts the JVM's certificate authorities. */
    public OutboundHttp() {
        tls = null;
    }

    /** Trusts these certificate authorities alone. */
    public OutboundHttp(List<X509Certificate> authorities) {
        try {
            KeyStore store = KeyStore.getInstance("PKCS12");
            store.load(null, null);
            for (X509Certificate authority : authorities) {
                store.setCertificateEntry("authority-" + store.size(), authority);
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            tls = context.getSocketFactory();
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException("This JVM cannot set up TLS", e);
        }
    }

    /** Returns the status with which the URL answers a GET. */
    public int probe(URI uri, Duration timeout) throws IOException {
        HttpURLConnection connection = open(uri, timeout);
        try {
            return awaitStatus(connection, timeout);
        } finally {
            connection.disconnect();
        }
    }

    /** The body of an error is kept too, since it may hold a SOAP fault. */
    @SuppressWarnings("ArrayRecordComponent") // Handed over once, and never compared.
    public record SoapAnswer(int status, byte[] body) {}

    public SoapAnswer postSoap(URI uri, byte[] envelope, boolean expectContinue) throws IOException {
        HttpURLConnection connection = open(uri, SOAP_TIME);
        try {
            connection.setRequestMethod("POST");
            connection.setRequestProperty("Content-Type", "text/xml; charset=utf-8");
            connection.setRequestProperty("Accept", "text/xml, application/soap+xml");
            connection.setRequestProperty("SOAPAction", "\"http://www.oasis-open.org/committees/security\"");
            if (expectContinue) {
                connection.setRequestProperty("Expect", "100-continue");
            }
            connection.setDoOutput(true);
            connection.setFixedLengthStreamingMode(envelope.length);
            int status = exchange(connection, envelope, SOAP_TIME);
            InputStream body = status < 400 ? connection.getInputStream() : connection.getErrorStream();
            return new SoapAnswer(
                    status,
                    body == null ? new byte[0] : new LimitedStream(body, MAX_SOAP_BYTES, SOAP_TIME).readAllBytes());
        } finally {
            connection.disconnect();
        }
    }

    HttpURLConnection open(URI uri, Duration timeout) throws IOException {
        if (!isHttp(uri)) {
            throw new MalformedURLException("Not an http or https URL: " + LogText.quote(uri.toString()));
        }
        HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection();
        if (tls != null && connection instanceof HttpsURLConnection secure) {
            secure.setSSLSocketFactory(tls);
        }
        int millis = (int) Math.max(1, Math.min(timeout.toMillis(), Integer.MAX_VALUE));
        connection.setConnectTimeout(millis);
        connection.setReadTimeout(millis);
        connection.setInstanceFollowRedirects(false);
        connection.setUseCaches(false);
        connection.setRequestProperty("User-Agent", "Mellon-EE");
        // A kept connection would start the JVM's keep-alive thread, which outlives the application.
        connection.setRequestProperty("Connection", "close");
        return connection;
    }

    /** Waits for the status. A time-out limits only each read, so {@link #abort} ends headers that trickle in. */
    int awaitStatus(HttpURLConnection connection, Duration longest) throws IOException {
        return exchange(connection, new byte[0], longest);
    }

    private int exchange(HttpURLConnection connection, byte[] request, Duration longest) throws IOException {
        deadlines.put(connection, System.nanoTime() + longest.toNanos());
        try {
            if (connection.getDoOutput()) {
                try (OutputStream body = connection.getOutputStream()) {
                    body.write(request);
                }
            }
            return connection.getResponseCode();
        } catch (RuntimeException e) {
            // The JDK's answer to being disconnected by another thread.
            throw new IOException("The request was ended before the server had answered", e);
        } finally {
            deadlines.remove(connection);
        }
    }

    void abort(boolean overdueOnly) {
        deadlines.forEach((connection, deadline) -> {
            if (!overdueOnly || System.nanoTime() - deadline > 0) {
                connection.disconnect();
            }
        });
    }

    /** Returns whether nobody on the network can change what this URL answers. */
    public static boolean isProtected(URI uri) {
        if ("https".equalsIgnoreCase(uri.getScheme())) {
            return true;
        }
        String host = String.valueOf(uri.getHost()).toLowerCase(Locale.ROOT);
        try {
            // Not every resolver keeps names under localhost to this machine.
            return host.matches("(.+\\.)?localhost|\\[::1]|127(\\.\\d{1,3}){3}")
                    && Stream.of(InetAddress.getAllByName(host)).allMatch(InetAddress::isLoopbackAddress);
        } catch (UnknownHostException e) {
            return false;
        }
    }

    private static boolean isHttp(URI uri) {
        return ("https".equalsIgnoreCase(uri.getScheme()) || "http".equalsIgnoreCase(uri.getScheme()))
                && uri.getHost() != null
                && uri.getPort() <= 0xffff;
    }
}
