package org.mellon.internal.saml.idp.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.saml.idp.metadata.Documents.A;
import static org.mellon.internal.saml.idp.metadata.Documents.B;
import static org.mellon.internal.saml.idp.metadata.Documents.NOW;
import static org.mellon.internal.saml.idp.metadata.Documents.ONE;
import static org.mellon.internal.saml.idp.metadata.Documents.TWO;
import static org.mellon.internal.saml.idp.metadata.Documents.category;
import static org.mellon.internal.saml.idp.metadata.Documents.group;
import static org.mellon.internal.saml.idp.metadata.Documents.idp;
import static org.mellon.internal.saml.idp.metadata.Documents.signed;
import static org.mellon.internal.saml.idp.metadata.Documents.validFor;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.saml.idp.IdentityProviders;
import org.mellon.internal.saml.sp.Deployment;
import org.mellon.internal.xml.Namespaces;

/** An authentic withdrawal ends logins and sessions, from every kind of source. An outage ends neither. */
class WithdrawalTest {
    private static final Duration HOUR = Duration.ofHours(1);
    private static final String WEEK = validFor(Duration.ofDays(7));
    private static final String PAST = validFor(HOUR.negated());
    private static final String GOOD = idp(ONE, WEEK, "", A);

    enum Source {
        FILE,
        GLOB,
        URL,
        MDQ
    }

    @RegisterExtension
    final Deployment app = new Deployment();

    @AutoClose
    final MetadataServer server = new MetadataServer();

    private IdentityProviders idps;

    static Stream<Arguments> withdrawals() {
        List<Named<String>> documents = List.of(
                Named.of("no key", idp(ONE, WEEK, "")),
                Named.of("no key and no end", idp(ONE)),
                Named.of("an encryption key alone", GOOD.replace("\"signing\"", "\"encryption\"")),
                Named.of("expired", idp(ONE, PAST, "", A)),
                Named.of("role expired", GOOD.replace("<IDPSSODescriptor ", "<IDPSSODescriptor " + PAST + " ")),
                Named.of("no longer an IdP", GOOD.replace("IDPSSO", "SPSSO")),
                Named.of("alone in an expired group", group(PAST, GOOD)),
                Named.of("member with no key", group(WEEK, idp(ONE), idp(TWO, B))),
                Named.of("expired member", group(WEEK, idp(ONE, PAST, "", A), idp(TWO, B))),
                Named.of("in an expired subgroup", group(WEEK, group(PAST, GOOD), idp(TWO, B))));
        return Stream.of(Source.values()).flatMap(source -> documents.stream().map(xml -> Arguments.of(source, xml)));
    }

    @ParameterizedTest
    @MethodSource("withdrawals")
    void withdrawalEndsLoginsAndSessionsUntilTheIdpReturns(Source source, String withdrawal) throws Exception {
        start(source, GOOD);
        republish(signed(withdrawal));
        assertThat(idps.hasWithdrawn(ONE, NOW)).isTrue();
        assertThat(signsIn()).isFalse();

        republish(signed(idp(ONE, validFor(Duration.ofDays(8)), "", B)));
        assertThat(app.keysOf(ONE)).containsExactly(B.publicKey());
        assertThat(idps.hasWithdrawn(ONE, NOW)).isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void forgedOrBrokenAnswerAndANewKeyEndNothing(Source source) throws Exception {
        start(source, GOOD);
        for (String answer : List.of(idp(ONE), idp(ONE, PAST, "", A), "<html>", "", signed(idp(ONE, WEEK, "", B)))) {
            republish(answer);
            assertThat(idps.hasWithdrawn(ONE, NOW)).as(answer).isFalse();
            assertThat(signsIn()).as(answer).isTrue();
        }
    }

    @ParameterizedTest
    @EnumSource
    void damagedKeyStopsLoginsButEndsNoSession(Source source) throws Exception {
        start(source, GOOD);
        republish(signed(GOOD.replace(A.certificateBase64(), "AAAA")));

        assertThat(signsIn()).isFalse();
        assertThat(idps.hasWithdrawn(ONE, NOW)).isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void lostCategoryIsAWithdrawal(Source source) throws Exception {
        app.set("entityCategories", "urn:research");
        start(source, idp(ONE, WEEK, category("urn:research"), A));
        republish(signed(GOOD));

        assertThat(idps.hasWithdrawn(ONE, NOW)).isTrue();
    }

    @ParameterizedTest
    @EnumSource(names = {"FILE", "GLOB", "URL"})
    void idpThatLeavesAnAggregateIsWithdrawnAndNoOther(Source source) throws Exception {
        start(source, group(WEEK, GOOD, idp(TWO, B)));
        republish(signed(group(WEEK, idp(TWO, B))));

        assertThat(idps.hasWithdrawn(ONE, NOW)).isTrue();
        assertThat(idps.hasWithdrawn(TWO, NOW)).isFalse();
    }

    @ParameterizedTest
    @EnumSource(names = {"FILE", "GLOB", "URL"})
    void aggregateThatExpiresAsAWholeEndsNoSession(Source source) throws Exception {
        start(source, group(validFor(HOUR), idp(ONE, A), idp(TWO, B)));
        app.pass(HOUR.multipliedBy(2));
        assertThat(signsIn()).isFalse();
        assertThat(idps.hasWithdrawn(ONE, NOW)).isFalse();

        assertThat(app.start().idps().hasWithdrawn(ONE, NOW)).isFalse();
    }

    @Test
    void mirrorWithAnExpiredAggregateIsAnOutage() throws Exception {
        start(Source.URL, group(WEEK, GOOD, idp(TWO, B)));
        republish(signed(group(PAST, idp(TWO, B), idp("urn:three", B))));

        assertThat(signsIn()).isTrue();
        assertThat(idps.hasWithdrawn(ONE, NOW)).isFalse();
    }

    @Test
    void removedFileAndIgnoredIdpAreWithdrawn() throws Exception {
        start(Source.GLOB, GOOD);
        assertThat(app.set("ignoredIdps", TWO).start().idps().hasWithdrawn(TWO, Instant.MAX))
                .isTrue();

        Files.delete(app.directory.resolve("idps/one.xml"));
        app.pass(HOUR);
        assertThat(app.at("/app/").idps().hasWithdrawn(ONE, NOW)).isTrue();
    }

    @ParameterizedTest
    @EnumSource(names = {"URL", "MDQ"})
    void outageEndsNoSessionEvenPastValidUntil(Source source) throws Exception {
        start(source, GOOD);
        for (int status : List.of(400, 403, 429, 500, 503)) {
            server.fail("*", status);
            letPass(Duration.ofDays(2));
            assertThat(idps.hasWithdrawn(ONE, NOW)).isFalse();
        }
        assertThat(signsIn()).isFalse();
    }

    @ParameterizedTest
    @EnumSource(names = {"URL", "MDQ"})
    void sourceThatWasNeverHeardWithdrawsNobody(Source source) throws Exception {
        server.fail("*", 500);
        idps = configure(source).start().idps();
        letPass(HOUR);

        assertThat(idps.hasWithdrawn(ONE, NOW.minus(HOUR))).isFalse();
    }

    @ParameterizedTest
    @EnumSource(names = {"URL", "MDQ"})
    void askingNeverWaitsForTheServer(Source source) throws Exception {
        start(source, GOOD);
        CountDownLatch arrived = new CountDownLatch(1);
        server.hang("*", arrived, new CountDownLatch(1));

        assertThat(idps.hasWithdrawn(TWO, NOW)).isFalse();
        arrived.await();
        assertThat(idps.hasWithdrawn(TWO, NOW)).isFalse();
        assertThat(app.status().failures()).isZero();
    }

    @ParameterizedTest
    @EnumSource(names = {"URL", "MDQ"})
    void replayUndoesNoWithdrawalAndRepeatsNone(Source source) throws Exception {
        start(source, idp(ONE, WEEK, published(2), A));
        republish(signed(idp(ONE, PAST, published(1), A)));
        assertThat(signsIn()).isTrue();

        republish(signed(idp(ONE, PAST, published(3), A)));
        republish(signed(idp(ONE, WEEK, published(2), A)));
        assertThat(signsIn()).isFalse();
        assertThat(idps.hasWithdrawn(ONE, NOW)).isTrue();
    }

    @ParameterizedTest
    @EnumSource(names = {"URL", "MDQ"})
    void earlyEndClearsNoWayForAnOlderDocument(Source source) throws Exception {
        start(source, GOOD);
        republish(signed(idp(ONE, PAST, "", A)));
        republish(signed(idp(ONE, validFor(Duration.ofDays(6)), "", B)));

        assertThat(signsIn()).isFalse();
    }

    @Test
    void withdrawalOutlastsARestartDuringAnOutageOrAReplay() throws Exception {
        start(Source.URL, idp(ONE, WEEK, published(1), A));
        republish(signed(idp(ONE, WEEK, published(2))));

        server.fail("*", 500);
        idps = app.start().idps();
        assertThat(signsIn()).isFalse();
        assertThat(idps.hasWithdrawn(ONE, NOW)).isTrue();

        server.serve("*", signed(idp(ONE, WEEK, published(1), A)));
        idps = app.start().idps();
        assertThat(signsIn()).isFalse();
    }

    @Test
    void backupThatExpiredDuringAnOutageWithdrawsNobody() throws Exception {
        start(Source.URL, GOOD);
        server.fail("*", 500);
        app.skip(Duration.ofDays(8));

        assertThat(app.start().idps().hasWithdrawn(ONE, NOW.minus(HOUR))).isFalse();
    }

    @Test
    void sessionFromANodeWithNewerMetadataIsKept() throws Exception {
        start(Source.URL, group(WEEK, GOOD));
        server.serve("*", signed(group(WEEK, GOOD, idp(TWO, B))));
        app.skip(Duration.ofMinutes(2));
        Instant signedInAt = NOW.plusSeconds(60);

        assertThat(idps.hasWithdrawn(TWO, signedInAt)).isFalse();
        app.pass(Duration.ZERO);
        assertThat(idps.hasWithdrawn(TWO, signedInAt)).isFalse();
        assertThat(idps.hasWithdrawn("urn:gone", signedInAt)).isTrue();
    }

    @Test
    void sessionsAloneKeepAnMdqAnswerFreshAtALimitedRate() throws Exception {
        server.serve("*", signed(GOOD));
        idps = configure(Source.MDQ).start().idps();
        for (int minute = 0; minute < 50; minute++) {
            letPass(Duration.ofMinutes(1));
            assertThat(idps.hasWithdrawn(ONE, NOW)).isFalse();
        }
        assertThat(server.log).hasSize(1);

        server.fail("*", 404);
        letPass(HOUR);
        assertThat(idps.hasWithdrawn(ONE, NOW)).isTrue();
    }

    private void start(Source source, String document) throws IOException {
        publish(signed(document));
        idps = configure(source).start().idps();
        assertThat(signsIn()).isTrue();
        assertThat(idps.hasWithdrawn(ONE, NOW.minus(HOUR))).isFalse();
    }

    private Deployment configure(Source source) throws IOException {
        app.pinFederation();
        return switch (source) {
            case FILE -> app.set("idpMetadata", app.directory.resolve("idps/one.xml"));
            case GLOB -> app.set("idpMetadata", app.directory.resolve("idps") + "/*.xml");
            case URL -> app.set("idpMetadata", server.url("/idp"));
            case MDQ -> app.set("mdqUrl", server.url("/mdq"));
        };
    }

    private void publish(String document) throws IOException {
        app.write("idps/one.xml", document);
        server.serve("*", document);
    }

    private void republish(String document) throws IOException {
        publish(document);
        letPass(HOUR);
    }

    /** Nobody signs in meanwhile, but one request of a session comes. */
    private void letPass(Duration time) {
        app.skip(time);
        idps.hasWithdrawn(ONE, NOW);
        app.pass(Duration.ZERO);
    }

    private boolean signsIn() {
        try {
            return idps.find(ONE).isPresent();
        } catch (Refusal refused) {
            return false;
        }
    }

    private static String published(int day) {
        return "<PublicationInfo xmlns='" + Namespaces.PUBLICATION + "' creationInstant='2029-12-0" + day
                + "T00:00:00Z'/>";
    }
}
