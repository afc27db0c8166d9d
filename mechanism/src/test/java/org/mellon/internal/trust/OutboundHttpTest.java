package org.mellon.internal.trust;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.api.parallel.Resources;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mellon.testidp.TestKey;

class OutboundHttpTest {
    private static final Duration PATIENT = Duration.ofMinutes(1);

    private final OutboundHttp http = new OutboundHttp();

    @AutoClose
    final MetadataServer server = new MetadataServer();

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void postsAnEnvelope(boolean expectContinue) throws IOException {
        URI echo = URI.create(server.handle(
                "/soap",
                exchange ->
                        server.answer(exchange, 200, exchange.getRequestBody().readAllBytes())));

        assertThat(http.postSoap(echo, "<a/>".getBytes(UTF_8), expectContinue).body())
                .asString(UTF_8)
                .isEqualTo("<a/>");
    }

    @Test
    void followsNoRedirect() throws IOException {
        URI moved = URI.create(server.redirect("/moved", server.serve("/target", "x")));

        assertThat(http.probe(moved, PATIENT)).isEqualTo(302);
        assertThat(http.postSoap(moved, new byte[1], false).status()).isEqualTo(302);
        assertThat(server.log).containsOnly("302 /moved");
    }

    @Test
    void refusesAHugeAnswer() {
        URI huge = URI.create(server.serve("/huge", "x".repeat(5 << 20)));

        assertThatThrownBy(() -> http.postSoap(huge, new byte[1], false)).hasMessageContaining("larger than the limit");
    }

    @Test
    void givesUpOnASilentServer() {
        URI silent = URI.create(server.hang("/silent", new CountDownLatch(1), new CountDownLatch(1)));

        assertThatThrownBy(() -> http.probe(silent, Duration.ofMillis(50))).isInstanceOf(SocketTimeoutException.class);
    }

    @Test
    void givesUpOnABodyThatTakesTooLong() {
        InputStream slow = new LimitedStream(new ByteArrayInputStream(new byte[1]), 100, Duration.ofNanos(-1));

        assertThatThrownBy(slow::read).isInstanceOf(SocketTimeoutException.class);
    }

    @Test
    void speaksOnlyHttp(@TempDir Path directory) {
        assertThatThrownBy(() -> http.probe(directory.toUri(), PATIENT))
                .hasMessageContaining("Not an http or https URL");
    }

    @Test
    void trustsOnlyTheNamedAuthorities() throws IOException {
        TestKey key = Documents.EC;
        try (MetadataServer secure = new MetadataServer(key)) {
            OutboundHttp trusting = new OutboundHttp(List.of(key.certificate()));
            assertThat(trusting.probe(URI.create(secure.serve("/", "x")), PATIENT))
                    .isEqualTo(200);

            OutboundHttp distrusting = new OutboundHttp(List.of(Documents.A.certificate()));
            assertThatThrownBy(() -> distrusting.probe(URI.create(secure.url("/")), PATIENT))
                    .isInstanceOf(SSLException.class);
        }
    }

    @Test
    @ResourceLock(Resources.GLOBAL)
    void usesTheJvmsProxy() throws IOException {
        ProxySelector original = ProxySelector.getDefault();
        try (MetadataServer proxy = new MetadataServer()) {
            ProxySelector.setDefault(ProxySelector.of(new InetSocketAddress(
                    "127.0.0.1", URI.create(proxy.fail("/x", 204)).getPort())));

            assertThat(http.probe(URI.create(server.url("/x")), PATIENT)).isEqualTo(204);
        } finally {
            ProxySelector.setDefault(original);
        }
    }
}
