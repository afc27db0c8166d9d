package org.mellon.internal.saml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mellon.internal.saml.Fixture.ACS;
import static org.mellon.internal.saml.Fixture.IDP;
import static org.mellon.internal.saml.Fixture.IDP_KEY;
import static org.mellon.internal.saml.Fixture.OTHER_KEY;
import static org.mellon.internal.saml.Fixture.REQUEST;
import static org.mellon.internal.saml.Fixture.SAML_PROTOCOL;
import static org.mellon.internal.saml.Fixture.SP_KEY;
import static org.mellon.internal.saml.Fixture.assertRefused;
import static org.mellon.internal.saml.Fixture.response;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.saml.idp.Binding;
import org.mellon.internal.saml.idp.Endpoint;
import org.mellon.internal.saml.idp.IdentityProvider;
import org.mellon.internal.saml.idp.source.OutboundHttp;
import org.mellon.testidp.ResponseBuilder;
import org.mellon.testidp.SamlMessage;
import org.mellon.testidp.Signing;
import org.mellon.testidp.StatusResponseBuilder;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ArtifactsTest {
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private HttpServer server;
    private Fixture sp;
    private volatile Function<SamlMessage, byte[]> answer;
    private volatile int status;
    private volatile SamlMessage asked;
    private volatile String askedAt;

    @BeforeAll
    void startServer() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            asked = SamlMessage.fromSoap(exchange.getRequestBody().readAllBytes());
            askedAt = exchange.getRequestURI().getPath();
            byte[] body = answer.apply(asked);
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.setExecutor(threads);
        server.start();
    }

    @AfterAll
    void stopServer() {
        server.stop(0);
        threads.shutdown();
    }

    @BeforeEach
    void trustTheServer() {
        sp = new Fixture();
        status = 200;
        List<Endpoint> endpoints = IntStream.of(1, 300)
                .mapToObj(index -> {
                    String url = "http://127.0.0.1:" + server.getAddress().getPort() + "/" + index;
                    return new Endpoint(Binding.SOAP.uri(), url, url, index);
                })
                .toList();
        sp.trusted = List.of(Fixture.idp(IDP.entityId(), List.of(IDP_KEY.publicKey()), endpoints));
        answers(response(), carrier -> carrier);
    }

    private static String artifact(int type, int index, String entityId) {
        return Encodings.toBase64(ByteBuffer.allocate(44)
                .putShort((short) type)
                .putShort((short) index)
                .put(Fixture.sha1(entityId))
                .array());
    }

    private void answers(ResponseBuilder response, UnaryOperator<StatusResponseBuilder> change) {
        answer = request -> change.apply(IDP.artifactResponse(request.id(), response == null ? null : response.build()))
                .build()
                .soap();
    }

    private VerifiedAssertion login(String artifact) throws Refusal {
        return sp.verify(SAML_PROTOCOL.artifacts().resolve(artifact, sp.context(), new OutboundHttp()));
    }

    private VerifiedAssertion login() throws Refusal {
        return login(artifact(4, 300, IDP.entityId()));
    }

    @Test
    void signedRequestGoesToTheIndexedEndpoint() throws Refusal {
        assertThat(login().identity().nameId().value()).isEqualTo("alice");
        assertThat(askedAt).isEqualTo("/300");
        assertThat(asked.attribute("Destination").orElseThrow()).endsWith("/300");
        assertThat(asked.isSignedBy(SP_KEY.certificate())).isTrue();
        assertThat(asked.texts("Artifact")).containsExactly(artifact(4, 300, IDP.entityId()));
        login(artifact(4, 7, IDP.entityId()));
        assertThat(askedAt).isEqualTo("/1");
    }

    @Test
    void signatureMayBeOnAnyLayerButTheChannelProvesNothing() throws Refusal {
        answers(response().sign(null).signAssertion(null), carrier -> carrier);
        assertThat(login().inResponseTo()).contains(REQUEST);
        answers(response().sign(null), carrier -> carrier.sign(null));
        assertThat(login().inResponseTo()).contains(REQUEST);
        answers(response().sign(null).signAssertion(null), carrier -> carrier.sign(null));
        assertRefused(SamlReason.SIGNATURE_MISSING, this::login);
        answers(response(), carrier -> carrier.sign(Signing.with(OTHER_KEY)));
        assertRefused(SamlReason.SIGNATURE_KEY_UNKNOWN, this::login);
    }

    @Test
    void responsePassesTheOneVerifier() {
        answers(response().audiences("urn:other"), carrier -> carrier);
        assertRefused(SamlReason.AUDIENCE_MISMATCH, this::login);
    }

    @Test
    void answerMustBeToOurRequestAndFromTheArtifactsIdp() {
        answers(response(), carrier -> carrier.inResponseTo("_other"));
        assertRefused(SamlReason.IN_RESPONSE_TO_MISMATCH, this::login);
        answers(response(), carrier -> carrier.issuer("urn:other"));
        assertRefused(SamlReason.ISSUER_MISMATCH, this::login);

        sp.trusted = List.of(sp.trusted.get(0), Fixture.idp("urn:other", IDP_KEY.publicKey()));
        sp.expectation = new Expectation(ACS, REQUEST, null, null, null);
        answers(response().issuer("urn:other").assertionIssuer("urn:other"), carrier -> carrier);
        assertRefused(SamlReason.ISSUER_MISMATCH, this::login);
    }

    @Test
    void usedOrDeniedArtifactIsRefused() {
        answers(null, carrier -> carrier);
        assertRefused(SamlReason.ARTIFACT_NOT_RESOLVED, this::login);
        answers(response(), carrier -> carrier.status("Requester", "RequestDenied", null));
        assertRefused(SamlReason.ARTIFACT_NOT_RESOLVED, this::login);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "<html>", "<html/>"})
    void brokenAnswerIsAnOutage(String body) {
        answer = request -> body.getBytes(UTF_8);
        assertRefused(SamlReason.ARTIFACT_RESOLUTION_FAILED, this::login);
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 400, 500})
    void textOfAFaultReachesTheOperatorAsOneBoundedLine(int code) {
        status = code;
        answer = request -> """
                <e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body><e:Fault>
                <faultcode>e:Server</faultcode><faultstring>Unknown&#10;requester</faultstring><detail>%s</detail>
                </e:Fault></e:Body></e:Envelope>""".formatted("x".repeat(50_000)).getBytes(UTF_8);

        assertThatThrownBy(this::login).isInstanceOfSatisfying(Refusal.class, refusal -> {
            assertThat(refusal.reason()).isEqualTo(SamlReason.ARTIFACT_RESOLUTION_FAILED);
            assertThat(refusal.actual())
                    .contains("e:Server: Unknown\nrequester")
                    .hasSizeLessThan(1100);
            assertThat(refusal.getMessage()).doesNotContain("\n");
        });
    }

    @Test
    void goodAnswerUnderAnErrorStatusIsRefused() {
        status = 500;
        assertRefused(SamlReason.ARTIFACT_RESOLUTION_FAILED, this::login);
        answer = request -> new byte[0];
        assertThatThrownBy(this::login).hasMessageContaining("HTTP 500");
    }

    @Test
    void openCallsAreBoundedForEachIdpAndInAll() throws Exception {
        int each = Artifacts.MAX_CALLS_PER_IDP;
        int idps = Artifacts.MAX_CALLS / each;
        List<Endpoint> endpoints = sp.trusted.get(0).artifactResolution();
        List<IdentityProvider> real = sp.trusted;
        sp.trusted = IntStream.rangeClosed(0, idps)
                .mapToObj(i -> Fixture.idp("urn:" + i, List.of(IDP_KEY.publicKey()), endpoints))
                .toList();
        Semaphore arrived = new Semaphore(0);
        CompletableFuture<byte[]> release = new CompletableFuture<>();
        answer = request -> {
            arrived.release();
            return release.join();
        };
        SpContext context = sp.context();
        List<Future<?>> calls = new ArrayList<>();
        try {
            for (int i = 0; i < idps; i++) {
                String artifact = artifact(4, 1, "urn:" + i);
                for (int call = 0; call < each; call++) {
                    calls.add(threads.submit(
                            () -> SAML_PROTOCOL.artifacts().resolve(artifact, context, new OutboundHttp())));
                }
                assertThat(arrived.tryAcquire(each, 1, TimeUnit.MINUTES)).isTrue();
                assertThatThrownBy(() -> login(artifact)).hasMessageContaining("Too many");
            }
            assertThatThrownBy(() -> login(artifact(4, 1, "urn:" + idps))).hasMessageContaining("Too many");
        } finally {
            release.complete(new byte[0]);
            calls.forEach(call -> assertThatThrownBy(call::get).hasCauseInstanceOf(Refusal.class));
        }

        sp.trusted = real;
        answers(response(), carrier -> carrier);
        assertThat(login().identity().nameId().value()).isEqualTo("alice");
    }

    @Test
    void badArtifactReachesNoServer() {
        askedAt = null;
        for (String artifact : List.of("", "!", "AAQA", "A".repeat(200), artifact(1, 1, IDP.entityId()))) {
            assertRefused(SamlReason.ARTIFACT_MALFORMED, () -> login(artifact));
        }
        assertRefused(SamlReason.ARTIFACT_SOURCE_UNKNOWN, () -> login(artifact(4, 1, "urn:other")));
        sp.trusted = List.of(Fixture.idp(IDP.entityId(), List.of(), List.of()));
        assertRefused(SamlReason.ARTIFACT_ENDPOINT_MISSING, this::login);
        assertThat(askedAt).isNull();
    }

    @Test
    void overlongArtifactIsRefused() throws Refusal {
        String artifact = artifact(4, 1, IDP.entityId());
        int room = Artifacts.MAX_TEXT_LENGTH - artifact.length();
        login(artifact + "\n".repeat(room));

        assertRefused(SamlReason.ARTIFACT_MALFORMED, () -> login(artifact + "\n".repeat(room + 1)));
    }

    @Test
    void plainHttpIsRefusedUnlessItIsKnownToStayOnThisMachine() {
        // This spelling still leads to the test's own server, but is not one that counts as loopback.
        String url = "http://[::ffff:127.0.0.1]:" + server.getAddress().getPort() + "/1";
        sp.trusted = List.of(Fixture.idp(
                IDP.entityId(), List.of(IDP_KEY.publicKey()), List.of(new Endpoint(Binding.SOAP.uri(), url, url, 1))));
        assertRefused(SamlReason.ARTIFACT_ENDPOINT_MISSING, this::login);
    }
}
