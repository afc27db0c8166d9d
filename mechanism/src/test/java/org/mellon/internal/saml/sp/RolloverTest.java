package org.mellon.internal.saml.sp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mellon.internal.saml.idp.metadata.Documents.A;
import static org.mellon.internal.saml.idp.metadata.Documents.B;
import static org.mellon.internal.saml.idp.metadata.Documents.FEDERATION;
import static org.mellon.internal.saml.idp.metadata.Documents.NOW;
import static org.mellon.internal.saml.idp.metadata.Documents.ONE;
import static org.mellon.internal.saml.idp.metadata.Documents.idp;
import static org.mellon.internal.saml.sp.Deployment.ENDPOINTS;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mellon.internal.config.FileStamp;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.diagnostics.Trace;
import org.mellon.internal.saml.Expectation;
import org.mellon.internal.saml.Saml;
import org.mellon.internal.saml.SpContext;
import org.mellon.internal.saml.VerifiedAssertion;
import org.mellon.internal.saml.idp.source.MetadataServer;
import org.mellon.internal.saml.keys.SpKey;
import org.mellon.testidp.Encryption;
import org.mellon.testidp.Signing;
import org.mellon.testidp.TestIdp;
import org.mellon.testidp.TestKey;

/** Keys change while another thread keeps signing in. */
class RolloverTest {
    private static final String CONSUMER = ENDPOINTS + "postResponse";

    @RegisterExtension
    final Deployment app = new Deployment();

    @AutoClose
    final MetadataServer server = new MetadataServer();

    @AutoClose("shutdownNow")
    final ExecutorService visitors = Executors.newSingleThreadExecutor();

    private final TestIdp idp =
            TestIdp.builder().entityId(ONE).key(A).clock(app.clock).offline();
    // Keeps the clock from jumping between the minting and the checking of a response.
    private final Saml saml = new Saml(Clock.fixed(NOW, ZoneOffset.UTC));
    private final Semaphore logins = new Semaphore(0);
    private volatile TestKey idpSignsWith = A;
    private volatile TestKey idpEncryptsFor;
    private volatile boolean ended;
    private Future<?> stream;

    @Test
    void idpRollsItsKeyThenGoesDown() throws Exception {
        app.set("idpMetadata", server.serve("/idp", idp(ONE, A))).start();
        startLogins();

        server.serve("/idp", idp(ONE, A, B));
        app.pass(Duration.ofHours(1));
        awaitLogins();
        idpSignsWith = B;
        awaitLogins();
        server.serve("/idp", idp(ONE, B));
        app.pass(Duration.ofHours(1));
        awaitLogins();
        server.fail("/idp", 500);
        app.pass(Duration.ofHours(1));
        endLogins();

        assertThat(server.log).containsExactly("200 /idp", "200 /idp", "200 /idp", "500 /idp");
        assertThatThrownBy(() -> logIn(A, null)).isInstanceOf(Refusal.class).hasMessageContaining("signature");
    }

    @Test
    void idpChangesItsKeyWithoutWarning() throws Exception {
        app.set("idpMetadata", server.serve("/idp", idp(ONE, A))).start();
        startLogins();

        server.serve("/idp", idp(ONE, B));
        idpSignsWith = B;
        endLogins();

        assertThat(server.log).hasSize(2);
    }

    @Test
    void weRollOurKey() throws Exception {
        app.set("privateKey", writeKeys(FEDERATION))
                .set("idpMetadata", app.write("idp.xml", idp(ONE, A)))
                .set("requireEncryption", true);
        ServiceProvider sp = app.start();
        idpEncryptsFor = FEDERATION;
        startLogins();

        rollTo(sp, FEDERATION, B);
        idpEncryptsFor = B;
        rollTo(sp, B, FEDERATION);
        rollTo(sp, B);
        endLogins();

        assertThat(new String(sp.metadata(ENDPOINTS), UTF_8)).doesNotContain(FEDERATION.certificateBase64());
        assertThat(logIn(A, FEDERATION).identity().idp()).isEqualTo(ONE);
        app.pass(SpCredentials.GRACE);
        assertThatThrownBy(() -> logIn(A, FEDERATION))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("decrypt");
    }

    @Test
    void halfReplacedPairIsNotTakenUp() throws Exception {
        ServiceProvider sp = app.withKey(A).start();
        app.write("sp.key", B.privateKeyPem());
        app.pass(FileStamp.INTERVAL);
        assertThat(sp.keys()).extracting(SpKey::privateKey).containsExactly(A.privateKey());
        assertThat(app.status().detail()).contains("does not belong");

        app.write("sp.cert", B.certificatePem());
        app.pass(FileStamp.INTERVAL);
        assertThat(sp.keys().get(0).privateKey()).isEqualTo(B.privateKey());
        assertThat(app.status().detail()).isEmpty();
    }

    @Test
    void changedFilesMustPassWhatDeploymentChecks() throws Exception {
        String file = new String(app.withKey(A).start().metadata(ENDPOINTS), UTF_8);
        ServiceProvider sp = app.set("spMetadata", app.write("sp.xml", file)).start();
        app.write("sp.xml", file.replace("mellon/metadata", "other"));
        app.pass(FileStamp.INTERVAL);
        assertThat(sp.metadata(ENDPOINTS)).asString(UTF_8).isEqualTo(file);

        app.write("sp.xml", file.replace(A.certificateBase64(), B.certificateBase64()));
        app.withKey(B).pass(FileStamp.INTERVAL);
        assertThat(sp.metadata(ENDPOINTS)).asString(UTF_8).contains(B.certificateBase64());
    }

    private void rollTo(ServiceProvider sp, TestKey... keys) throws Exception {
        writeKeys(keys);
        app.pass(FileStamp.INTERVAL);
        awaitLogins();
        assertThat(sp.keys().get(0).certificate()).isEqualTo(keys[0].certificate());
        assertThat(sp.metadata(ENDPOINTS))
                .asString(UTF_8)
                .contains(Stream.of(keys).map(TestKey::certificateBase64).toList());
    }

    private Path writeKeys(TestKey... keys) throws IOException {
        return app.write(
                "sp.pem",
                Stream.of(keys)
                        .map(key -> key.privateKeyPem() + key.certificatePem())
                        .collect(Collectors.joining()));
    }

    private VerifiedAssertion logIn(TestKey signer, TestKey recipient) throws Refusal {
        ServiceProvider sp = app.at("/app/");
        String response = idp.response(sp.entityId(), CONSUMER)
                .at(NOW)
                .inResponseTo("_request")
                .signAssertion(null)
                .sign(Signing.with(signer))
                .encryptAssertion(recipient == null ? null : Encryption.to(recipient.certificate()))
                .build()
                .base64();
        return saml.responses()
                .verify(
                        saml.responses().fromPost(response, Trace.OFF),
                        new SpContext(sp, app.configuration.root(), ENDPOINTS, Trace.OFF),
                        new Expectation(CONSUMER, "_request", ONE, null, null));
    }

    private void startLogins() throws Exception {
        stream = visitors.submit(() -> {
            while (!ended) {
                logIn(idpSignsWith, idpEncryptsFor);
                logins.release();
            }
            return null;
        });
        awaitLogins();
    }

    private void awaitLogins() throws Exception {
        logins.drainPermits();
        while (!logins.tryAcquire(5, 100, TimeUnit.MILLISECONDS)) {
            if (stream.isDone()) {
                stream.get();
            }
        }
    }

    private void endLogins() throws Exception {
        awaitLogins();
        ended = true;
        stream.get();
    }
}
