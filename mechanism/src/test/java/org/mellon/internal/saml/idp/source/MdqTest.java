package org.mellon.internal.saml.idp.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.saml.idp.metadata.Documents.A;
import static org.mellon.internal.saml.idp.metadata.Documents.B;
import static org.mellon.internal.saml.idp.metadata.Documents.ONE;
import static org.mellon.internal.saml.idp.metadata.Documents.TWO;
import static org.mellon.internal.saml.idp.metadata.Documents.idp;
import static org.mellon.internal.saml.idp.metadata.Documents.signed;
import static org.mellon.internal.saml.idp.metadata.Documents.validFor;
import static org.mellon.internal.saml.sp.Deployment.assertRefused;

import java.io.IOException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mellon.internal.saml.idp.IdentityProviders;
import org.mellon.internal.saml.idp.TrustReason;
import org.mellon.internal.saml.keys.Fingerprints;
import org.mellon.internal.saml.sp.Deployment;
import org.mellon.internal.xml.Namespaces;

class MdqTest {
    private static final String PATH = "/mdq/entities/" + ONE;

    @RegisterExtension
    final Deployment app = new Deployment();

    @AutoClose
    final MetadataServer server = new MetadataServer();

    private IdentityProviders idps;

    @BeforeEach
    void start() throws IOException {
        server.serve(PATH, signed(idp(ONE, validFor(Duration.ofDays(1)), "", A)));
        idps = app.pinFederation().set("mdqUrl", server.url("/mdq/")).start().idps();
    }

    @Test
    void asksOnceForAKnownIdp() throws Exception {
        assertThat(idps.all()).isEmpty();
        assertThat(idps.find(ONE).orElseThrow().isHeldToScopes()).isTrue();
        assertThat(idps.find(ONE)).isPresent();
        assertThat(idps.findBySourceId(HexFormat.of().parseHex(Fingerprints.sourceId(ONE))))
                .isPresent();

        assertThat(server.log).containsExactly("200 /mdq/entities/https%3A%2F%2Fone.example%2Fidp");
    }

    @Test
    void asksByDigestForAnArtifact() throws Exception {
        String sourceId = Fingerprints.sourceId(TWO);
        server.serve("/mdq/entities/{sha1}" + sourceId, signed(idp(TWO, B)));

        assertThat(idps.findBySourceId(HexFormat.of().parseHex(sourceId))
                        .orElseThrow()
                        .entityId())
                .isEqualTo(TWO);
    }

    @Test
    void remembersAnUnknownNameForAMinute() throws Exception {
        assertThat(idps.find(TWO)).isEmpty();
        server.serve("/mdq/entities/" + TWO, signed(idp(TWO, B)));
        assertThat(idps.find(TWO)).isEmpty();

        app.skip(MdqSource.UNKNOWN_FOR);
        assertThat(idps.find(TWO)).isPresent();
    }

    @Test
    void strangeNamesStayWithinOnePathSegment() throws Exception {
        for (String name : List.of("..", "", "{sha1}00", "x".repeat(1025), "../a b?c#d")) {
            assertThat(idps.find(name)).isEmpty();
        }
        assertThat(server.log).containsExactly("404 /mdq/entities/..%2Fa%20b%3Fc%23d");
    }

    @Test
    void answerMustBeSignedAndAboutTheIdpAskedFor() throws Exception {
        server.serve(PATH, idp(ONE, B));
        assertRefused(() -> idps.find(ONE), TrustReason.METADATA_UNAVAILABLE, "is not signed");

        server.serve("/mdq/entities/" + TWO, signed(idp(ONE, A)));
        assertRefused(() -> idps.find(TWO), TrustReason.METADATA_UNAVAILABLE, "another entity");

        server.serve("/mdq/entities/urn:sp", signed(idp("urn:sp", A).replace("IDPSSO", "SPSSO")));
        assertThat(idps.find("urn:sp")).isEmpty();
    }

    @Test
    void outageIsBridgedUntilTheEntityExpires() throws Exception {
        idps.find(ONE);
        server.fail(PATH, 500);
        app.skip(Duration.ofHours(23));
        assertThat(idps.refresh(ONE)).isPresent();
        assertThat(app.status().failures()).isEqualTo(1);

        app.skip(Duration.ofHours(1));
        assertRefused(() -> idps.find(ONE), TrustReason.METADATA_EXPIRED, "HTTP 500");
    }

    @Test
    void newKeyIsFetchedAtALimitedRateAndAWithdrawnIdpIsDropped() throws Exception {
        idps.find(ONE);
        server.serve(PATH, signed(idp(ONE, validFor(Duration.ofDays(1)), "", B)));
        assertThat(idps.refresh(ONE).orElseThrow().signingKeys()).containsExactly(A.publicKey());
        app.skip(RefreshSchedule.DEMAND_GAP);
        assertThat(idps.refresh(ONE).orElseThrow().signingKeys()).containsExactly(B.publicKey());

        server.fail(PATH, 404);
        app.skip(RefreshSchedule.DEMAND_GAP);
        assertThat(idps.refresh(ONE)).isEmpty();
    }

    @Test
    void copyThatIsLongOverdueIsCheckedBeforeUse() throws Exception {
        idps.find(ONE);
        server.fail(PATH, 404);
        app.skip(Duration.ofHours(3));

        assertThat(idps.find(ONE)).isEmpty();
    }

    @Test
    void filtersApplyToo() throws Exception {
        assertThat(app.set("entityCategories", "urn:research").start().idps().find(ONE))
                .isEmpty();
    }

    @Test
    void unknownNamesAreBoundedAndEvictNoIdp() throws Exception {
        idps.find(ONE);
        for (int i = 0; i <= MdqSource.MAX_UNKNOWN; i++) {
            idps.find("urn:" + i);
        }
        server.log.clear();
        idps.find(ONE);
        idps.find("urn:1");
        idps.find("urn:0");

        assertThat(server.log).containsExactly("404 /mdq/entities/urn%3A0");
    }

    @Test
    void openQueriesAreBoundedAndHoldUpNoKnownIdp() throws Exception {
        idps.find(ONE);
        CountDownLatch arrived = new CountDownLatch(MdqSource.MAX_QUERIES);
        CountDownLatch release = new CountDownLatch(1);
        server.hang("*", arrived, release);
        ExecutorService visitors = Executors.newCachedThreadPool();
        try {
            IntStream.range(0, MdqSource.MAX_QUERIES).forEach(i -> visitors.submit(() -> idps.find("urn:" + i)));
            arrived.await();

            assertRefused(() -> idps.find(TWO), TrustReason.METADATA_UNAVAILABLE, "too many queries");
            assertThat(idps.find(ONE)).isPresent();

            server.fail(PATH, 404);
            app.skip(Duration.ofHours(3));
            assertThat(idps.find(ONE)).isEmpty();
        } finally {
            release.countDown();
            visitors.shutdown();
        }
    }

    @Test
    void oneFailedQueryDoesNotReportTheServiceDownForGood() throws Exception {
        server.fail(PATH, 400);
        assertThat(idps.find(ONE)).isEmpty();
        assertThat(app.status().usable()).isTrue();

        server.fail("*", 500);
        assertRefused(() -> idps.find(TWO), TrustReason.METADATA_UNAVAILABLE, "HTTP 500");
        assertThat(app.status().usable()).isFalse();
        app.skip(MdqSource.UNKNOWN_FOR);
        assertThat(app.status().usable()).isTrue();
    }

    @Test
    void olderAnswerIsRefusedAndAnUnpinnedSignerIsForgotten() throws Exception {
        idps.find(ONE);
        server.serve(PATH, signed(idp(ONE, validFor(Duration.ofHours(5)), "", B)));
        app.skip(RefreshSchedule.DEMAND_GAP);
        assertThat(idps.refresh(ONE).orElseThrow().signingKeys()).containsExactly(A.publicKey());

        app.write("federation.cert", B.certificatePem());
        app.pass(RefreshSchedule.FIRST_RETRY);
        assertRefused(() -> idps.find(ONE), TrustReason.METADATA_UNAVAILABLE, "not signed by a pinned");
    }

    @Test
    void unsignedNotFoundClearsNoWayForAnOlderAnswer() throws Exception {
        idps.find(ONE);
        server.fail(PATH, 404);
        app.skip(RefreshSchedule.DEMAND_GAP);
        assertThat(idps.refresh(ONE)).isEmpty();

        server.serve(PATH, signed(idp(ONE, validFor(Duration.ofHours(5)), "", B)));
        app.skip(MdqSource.UNKNOWN_FOR);
        assertRefused(() -> idps.find(ONE), TrustReason.METADATA_UNAVAILABLE, "older than");
    }

    @Test
    void answerPublishedEarlierIsRefused() throws Exception {
        String published =
                "<PublicationInfo xmlns='" + Namespaces.PUBLICATION + "' creationInstant='2029-12-0%dT00:00:00Z'/>";
        server.serve(PATH, signed(idp(ONE, "", published.formatted(2), A)));
        idps.find(ONE);
        server.serve(PATH, signed(idp(ONE, "", published.formatted(1), B)));
        app.skip(RefreshSchedule.DEMAND_GAP);

        assertThat(idps.refresh(ONE).orElseThrow().signingKeys()).containsExactly(A.publicKey());
    }

    @Test
    void silentServiceIsBridgedToo() throws Exception {
        idps.find(ONE);
        server.hang(PATH, new CountDownLatch(1), new CountDownLatch(1));
        app.skip(Duration.ofHours(3));

        // It ends the wait for the answer as the time limit would.
        Thread.currentThread().interrupt();
        try {
            assertThat(idps.find(ONE)).isPresent();
        } finally {
            Thread.interrupted();
        }
    }
}
