package org.mellon.internal.saml.idp.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mellon.internal.saml.idp.metadata.Documents.A;
import static org.mellon.internal.saml.idp.metadata.Documents.B;
import static org.mellon.internal.saml.idp.metadata.Documents.EC;
import static org.mellon.internal.saml.idp.metadata.Documents.ONE;
import static org.mellon.internal.saml.idp.metadata.Documents.TWO;
import static org.mellon.internal.saml.idp.metadata.Documents.group;
import static org.mellon.internal.saml.idp.metadata.Documents.idp;
import static org.mellon.internal.saml.idp.metadata.Documents.signed;
import static org.mellon.internal.saml.idp.metadata.Documents.validFor;
import static org.mellon.internal.saml.sp.Deployment.ENDPOINTS;
import static org.mellon.internal.saml.sp.Deployment.assertRefused;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mellon.internal.saml.idp.IdentityProvider;
import org.mellon.internal.saml.idp.IdentityProviders;
import org.mellon.internal.saml.idp.TrustReason;
import org.mellon.internal.saml.idp.metadata.Documents;
import org.mellon.internal.saml.sp.Deployment;
import org.mellon.internal.saml.sp.ServiceProvider;
import org.mellon.internal.xml.Namespaces;

class UrlRefreshTest {
    private static final Duration HOUR = Duration.ofHours(1);

    @RegisterExtension
    final Deployment app = new Deployment();

    @AutoClose
    final MetadataServer server = new MetadataServer();

    @Test
    void refreshesConditionallyAtTheInterval() throws Exception {
        IdentityProviders idps = start(idp(ONE, A));
        List<IdentityProvider> before = idps.all();
        app.pass(Duration.ofMinutes(53));
        assertThat(server.log).containsExactly("200 /idp");

        app.pass(Duration.ofMinutes(7));
        assertThat(idps.all()).isSameAs(before);
        server.serve("/idp", idp(ONE, B));
        app.pass(HOUR);

        assertThat(server.log).containsExactly("200 /idp", "304 /idp", "200 /idp");
        assertThat(idps.all().get(0).signingKeys()).containsExactly(B.publicKey());
        assertThat(app.status().refreshes()).isEqualTo(3);
    }

    @Test
    void refreshesByItself() throws Exception {
        start(idp(ONE, A));
        CountDownLatch asked = new CountDownLatch(1);
        server.hang("/idp", asked, new CountDownLatch(0));
        app.skip(HOUR);

        assertThat(asked.await(1, TimeUnit.MINUTES)).isTrue();
    }

    @Test
    void sendsLastModifiedBackAndReadsGzip() throws Exception {
        String date = "Mon, 01 Jan 2024 00:00:00 GMT";
        app.set("idpMetadata", server.handle("/idp", exchange -> {
                    boolean unchanged = date.equals(exchange.getRequestHeaders().getFirst("If-Modified-Since"));
                    exchange.getResponseHeaders().set("Last-Modified", date);
                    exchange.getResponseHeaders().set("Content-Encoding", "gzip");
                    server.answer(
                            exchange,
                            unchanged ? 304 : 200,
                            unchanged ? new byte[0] : gzip(idp(ONE, A).getBytes(UTF_8)));
                }))
                .start();
        app.pass(HOUR);

        assertThat(server.log).containsExactly("200 /idp", "304 /idp");
        assertThat(app.keysOf(ONE)).containsExactly(A.publicKey());
    }

    @Test
    void sizeLimitAppliesAfterDecompression() throws Exception {
        String url = server.handle("/bomb", exchange -> {
            exchange.getResponseHeaders().set("Content-Encoding", "gzip");
            server.answer(exchange, 200, gzip(new byte[1_000_000]));
        });
        try (HttpCall call = new OutboundHttp().getMetadata(URI.create(url), false, Map.of(), Documents.NOW)) {
            assertThatThrownBy(() -> OutboundHttp.document(call, 100_000, HOUR).readAllBytes())
                    .hasMessageContaining("larger than the limit");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "cacheDuration='PT10M', 10",
        "cacheDuration='PT1S', 1",
        "cacheDuration='P1M', 60",
        "validUntil='2030-01-01T00:40:00Z', 20"
    })
    void documentCanAskForAnEarlierRefresh(String attribute, int minutes) {
        start(idp(ONE, attribute, "", A));
        app.pass(Duration.ofSeconds(minutes * 53L));
        assertThat(server.log).hasSize(1);

        app.pass(Duration.ofSeconds(minutes * 7L));
        assertThat(server.log).hasSize(2);
    }

    @Test
    void outageBacksOffAndKeepsTheLastGoodCopy() throws Exception {
        start(idp(ONE, A));
        server.fail("/idp", 500);
        app.pass(HOUR);
        for (int second = 0; second < 300; second++) {
            app.pass(Duration.ofSeconds(1));
        }

        // Waits of 5, 10, 20 s and so on, each cut by up to half.
        assertThat(app.status().failures()).isBetween(6L, 7L);
        assertThat(app.status().usable()).isTrue();
        assertThat(app.status().detail()).contains("HTTP 500");
        assertThat(app.keysOf(ONE)).containsExactly(A.publicKey());
    }

    @ParameterizedTest
    @CsvSource({
        "idpMetadata, 503, 1200, 20",
        "idpMetadata, 429, 'Tue, 01 Jan 2030 01:20:00 GMT', 20",
        "idpMetadata, 503, 99999999999, 60",
        "mdqUrl, 429, 1200, 20"
    })
    void retryAfterIsHonouredForUpToAnHour(String setting, int status, String retryAfter, int minutes)
            throws Exception {
        server.serve("*", idp(ONE, A));
        IdentityProviders idps = app.set(setting, server.url("/idp")).start().idps();
        idps.find(ONE);
        server.handle("*", exchange -> {
            exchange.getResponseHeaders().set("Retry-After", retryAfter);
            server.answer(exchange, status, new byte[0]);
        });
        app.pass(HOUR);
        for (int minute = 0; minute < minutes; minute++) {
            assertThat(idps.refresh(ONE)).isPresent();
            assertThat(server.log).hasSize(2);
            app.skip(Duration.ofSeconds(59));
        }
        assertThat(app.status().detail()).contains("Retry-After");

        server.serve("*", idp(ONE, B));
        app.pass(Duration.ofMinutes(2));
        assertThat(idps.refresh(ONE).orElseThrow().signingKeys()).containsExactly(B.publicKey());
    }

    @Test
    void badDocumentNeverReplacesAGoodOne() throws Exception {
        app.pinFederation();
        start(signed(idp(ONE, A)));
        for (String bad : List.of(
                idp(ONE, B), "<html>", signed(idp(ONE, A)).replace(A.certificateBase64(), B.certificateBase64()))) {
            server.serve("/idp", bad);
            app.pass(HOUR);
            assertThat(app.keysOf(ONE)).containsExactly(A.publicKey());
        }
        assertThat(app.status().failures()).isEqualTo(3);
    }

    @Test
    void expiredMetadataIsNotTrustedUntilItIsRenewed() throws Exception {
        IdentityProviders idps = start(group(validFor(HOUR), idp(ONE, A)));
        app.pass(HOUR.minusMillis(1));
        assertThat(idps.all()).hasSize(1);

        app.pass(Duration.ofMillis(1));
        assertRefused(() -> idps.find(ONE), TrustReason.METADATA_EXPIRED, "2030-01-01T01:00:00Z");
        assertRefused(idps::all, TrustReason.METADATA_EXPIRED, "/idp");
        assertThat(app.status().usable()).isFalse();

        server.serve("/idp", idp(ONE, A));
        app.pass(Duration.ofMinutes(1));
        assertThat(idps.find(ONE)).isPresent();
    }

    @Test
    void unreachableIdpIsNoFaultAndTheFirstLoginAfterwardsWorks() throws Exception {
        ServiceProvider sp = app.set("idpMetadata", server.fail("/idp", 503)).start();
        assertThat(sp.metadata(ENDPOINTS)).isNotEmpty();
        for (int i = 0; i < 20; i++) {
            assertRefused(() -> sp.idps().find(ONE), TrustReason.METADATA_UNAVAILABLE, "HTTP 503");
        }
        assertThat(server.log).hasSize(2);

        server.serve("/idp", idp(ONE, A));
        app.skip(Duration.ofSeconds(2));
        assertThat(sp.idps().all()).hasSize(1);
    }

    @Test
    void unknownKeyTriggersOneRateLimitedRefresh() {
        IdentityProviders idps = start(idp(ONE, A));
        server.serve("/idp", idp(ONE, B));
        for (int i = 0; i < 20; i++) {
            assertThat(idps.refresh(ONE).orElseThrow().signingKeys()).containsExactly(B.publicKey());
        }
        assertThat(server.log).hasSize(2);

        app.skip(RefreshSchedule.DEMAND_GAP);
        assertThat(idps.refresh(TWO)).isEmpty();
        assertThat(server.log).hasSize(2);
        idps.refresh(ONE);
        assertThat(server.log).hasSize(3);
    }

    @Test
    void hangingRefreshHoldsUpNoLoginAndClosingLeavesNoThread() throws Exception {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        IdentityProviders idps = start(idp(ONE, A));
        CountDownLatch arrived = new CountDownLatch(1);
        server.hang("/idp", arrived, new CountDownLatch(1));
        app.skip(HOUR);
        arrived.await();

        assertThat(idps.find(ONE)).isPresent();
        assertThat(idps.all()).hasSize(1);
        assertThat(app.status().failures()).isZero();

        app.stop();
        assertThat(Thread.getAllStackTraces().keySet())
                .filteredOn(thread -> !before.contains(thread))
                .extracting(Thread::getName)
                .noneMatch(name -> name.matches("mellon-.*|HttpClient.*|Keep-Alive-Timer"));
    }

    @Test
    void plainHttpNeedsLoopbackOrAPin() throws Exception {
        server.serve("/idp", signed(idp(ONE, A)));
        app.set("idpMetadata", server.remoteLookingUrl("/idp"));
        assertThat(app.tryStart()).anyMatch(fault -> fault.contains("plain http"));
        assertThat(server.log).isEmpty();

        assertThat(app.pinFederation().start().idps().find(ONE)).isPresent();
    }

    @Test
    void redirectsAreFollowedButNotToPlainHttpOrForEver() throws Exception {
        server.serve("/idp", idp(ONE, A));
        server.redirect(301, "/permanent", "temporary");
        server.redirect(307, "/temporary", "idp");
        assertThat(app.set("idpMetadata", server.redirect("/moved", "permanent"))
                        .start()
                        .idps()
                        .all())
                .hasSize(1);

        app.set("idpMetadata", server.redirect("/away", server.remoteLookingUrl("/idp")));
        assertRefused(app.start().idps()::all, TrustReason.METADATA_UNAVAILABLE, "needs a pinned certificate");
        app.set("idpMetadata", server.redirect("/loop", "/loop"));
        assertRefused(app.start().idps()::all, TrustReason.METADATA_UNAVAILABLE, "redirects more than");
    }

    @Test
    void tlsIsVerifiedAgainstTheCaFile() throws Exception {
        try (MetadataServer secure = new MetadataServer(EC)) {
            app.set("idpMetadata", secure.serve("/idp", idp(ONE, A)));
            assertRefused(app.start().idps()::all, TrustReason.METADATA_UNAVAILABLE, "set idpCaFile");

            app.set("idpCaFile", app.write("ca.pem", EC.certificatePem()));
            assertThat(app.start().idps().all()).hasSize(1);

            app.set("idpMetadata", secure.redirect("/down", server.serve("/idp", idp(ONE, B))));
            assertRefused(app.start().idps()::all, TrustReason.METADATA_UNAVAILABLE, "plain http");

            app.set("idpMetadata", server.redirect("/up", secure.url("/down")));
            assertRefused(app.start().idps()::all, TrustReason.METADATA_UNAVAILABLE, "plain http");
        }
    }

    private IdentityProviders start(String document) {
        return app.set("idpMetadata", server.serve("/idp", document)).start().idps();
    }

    private static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(content);
        }
        return bytes.toByteArray();
    }

    @ParameterizedTest
    @CsvSource({"14, 5, , , false", "14, , , , false", "5, 14, , , true", "14, 5, 1, 2, true", "5, 14, 2, 1, false"})
    void olderSignedCopyIsRefusedAlsoAfterARestart(
            int heldDays, Integer days, Integer heldIssue, Integer issue, boolean taken) throws Exception {
        app.pinFederation();
        start(edition(heldDays, heldIssue, idp(ONE, B)));
        server.serve("/idp", edition(days, issue, idp(ONE, A)));
        app.pass(HOUR);
        assertThat(app.keysOf(ONE)).containsExactly((taken ? A : B).publicKey());

        app.start();
        assertThat(app.keysOf(ONE)).containsExactly((taken ? A : B).publicKey());
    }

    @Test
    void removingAPinDropsTheCopyAtOnceAndRestoringItBringsItBack() throws Exception {
        app.pinFederation();
        IdentityProviders idps = start(signed(idp(ONE, A)));
        app.write("federation.cert", EC.certificatePem());
        app.pass(Duration.ofSeconds(1));
        assertRefused(() -> idps.find(ONE), TrustReason.METADATA_UNAVAILABLE, "not signed by a pinned");

        app.pinFederation().pass(Duration.ofSeconds(1));
        assertThat(idps.find(ONE)).isPresent();
    }

    @Test
    void emptiedAggregateTrustsNobodyAndIsReported() {
        IdentityProviders idps = start(group("", idp(ONE, A)));
        server.serve("/idp", group(""));
        app.pass(HOUR);

        assertThat(app.status().usable()).isFalse();
        assertRefused(() -> idps.find(ONE), TrustReason.METADATA_UNAVAILABLE, "lists 0 IdPs");
    }

    private static String edition(Integer days, Integer issue, String entity) {
        String published = issue == null
                ? ""
                : "<Extensions><PublicationInfo xmlns='" + Namespaces.PUBLICATION + "' creationInstant='2029-12-0"
                        + issue + "T00:00:00Z'/></Extensions>";
        return signed(group(days == null ? "" : validFor(Duration.ofDays(days)), published, entity));
    }
}
