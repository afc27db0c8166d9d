package org.mellon.internal.saml.idp.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mellon.internal.saml.idp.metadata.Documents.A;
import static org.mellon.internal.saml.idp.metadata.Documents.B;
import static org.mellon.internal.saml.idp.metadata.Documents.ONE;
import static org.mellon.internal.saml.idp.metadata.Documents.TWO;
import static org.mellon.internal.saml.idp.metadata.Documents.category;
import static org.mellon.internal.saml.idp.metadata.Documents.group;
import static org.mellon.internal.saml.idp.metadata.Documents.idp;
import static org.mellon.internal.saml.idp.metadata.Documents.ids;
import static org.mellon.internal.saml.idp.metadata.Documents.scope;
import static org.mellon.internal.saml.idp.metadata.Documents.validFor;
import static org.mellon.internal.saml.sp.Deployment.assertRefused;

import java.io.IOException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.saml.Scopes;
import org.mellon.internal.saml.idp.IdentityProviders;
import org.mellon.internal.saml.idp.TrustReason;
import org.mellon.internal.saml.keys.Fingerprints;
import org.mellon.internal.saml.sp.Deployment;

/** Our own IdP has key A, and someone has registered its entity ID in a federation with key B. */
class SourceOrderTest {
    private static final Duration DAY = Duration.ofDays(1);
    private static final String FEDERATION_XML = group(
            "",
            idp(ONE, "", category("urn:research"), B),
            idp(TWO, "", scope("two.example") + category("urn:research"), B));

    @RegisterExtension
    final Deployment app = new Deployment();

    @AutoClose
    final MetadataServer server = new MetadataServer();

    @Test
    void expiredIdpIsNotReplacedAlsoAfterARestart() throws Exception {
        start(server.serve("/own", idp(ONE, validFor(DAY), "", A)));
        assertThat(app.keysOf(ONE)).containsExactly(A.publicKey());
        server.fail("/own", 500);
        app.pass(DAY);
        assertOnlyTwo(app.at("/app/").idps());

        assertOnlyTwo(app.start().idps());
    }

    @Test
    void expiredFileOrSkippedEntityIsNotReplaced() throws Exception {
        String expired = idp(ONE, validFor(Duration.ZERO), "", A);
        assertOnlyTwo(start(app.write("own/1.xml", expired)));

        app.write("own/2.xml", idp(ONE, B));
        assertOnlyTwo(start(app.directory + "/own/*.xml"));

        app.set("ignoredIdps", "urn:other");
        assertOnlyTwo(start(app.write("group.xml", group("", expired, idp("urn:other", A)))));
    }

    @Test
    void faultyEntityOrGroupIsNotReplaced() throws Exception {
        app.write("own/1.xml", idp(ONE));
        assertOnlyTwo(start(app.directory + "/own/*.xml"));
        assertOnlyTwo(start(server.serve("/own", idp(ONE))));
        assertOnlyTwo(start(app.write(
                "nested.xml", group("", group("validUntil='?'", group("", idp(ONE, A))), idp(TWO, A)))));
        assertOnlyTwo(start(app.write("repeat.xml", group("", idp(ONE), idp(ONE, B), idp(TWO, A)))));
    }

    @Test
    void aggregateWithoutScopesWaitsToo() throws Exception {
        app.set(
                "idpMetadata",
                server.fail("/own", 500) + "," + app.write("partners.xml", group("", idp(ONE, B), idp(TWO, B))));

        assertRefused(() -> app.start().idps().find(ONE), TrustReason.METADATA_UNAVAILABLE, "/own");
    }

    @Test
    void lapsedIdpKeepsItsDomainAndStillCounts() throws Exception {
        app.write("all/2.xml", idp(TWO, B));
        app.set("idpMetadata", app.directory + "/all/*.xml");
        for (String lapsed : List.of(
                idp(ONE, validFor(Duration.ZERO), scope("one.example"), A), idp(ONE, "", scope("one.example")))) {
            app.write("all/1.xml", lapsed);
            IdentityProviders idps = app.start().idps();

            assertRefused(() -> signInAtTwo(idps, "boss@one.example"), TrustReason.SCOPE_MISMATCH, "boss");
            signInAtTwo(idps, "me@two.example");
            assertThat(idps.mayBeSeveral()).isTrue();
        }
        assertThat(app.set("ignoredIdps", ONE).start().idps().mayBeSeveral()).isFalse();
    }

    @Test
    void noDomainIsFreeWhileASourceHasNeverAnswered() throws Exception {
        IdentityProviders idps = app.set(
                        "idpMetadata", server.fail("/own", 500) + "," + app.write("two.xml", idp(TWO, B)))
                .start()
                .idps();
        assertRefused(() -> signInAtTwo(idps, "me@two.example"), TrustReason.METADATA_UNAVAILABLE, "never answered");

        server.serve("/own", idp(ONE, "", scope("one.example"), A));
        app.pass(Duration.ofMinutes(1));
        signInAtTwo(idps, "me@two.example");
    }

    private static void signInAtTwo(IdentityProviders idps, String user) throws Refusal {
        Scopes.check(idps.find(TWO).orElseThrow(), Map.of("eppn", List.of(user)));
    }

    @Test
    void filteredIdpIsNotReplaced() throws Exception {
        app.set("entityCategories", "urn:research");
        IdentityProviders idps = start(app.write("own.xml", idp(ONE, A)));

        assertThat(idps.find(ONE)).isEmpty();
        assertThat(ids(idps.all())).containsExactly(TWO);
    }

    @Test
    void federationWaitsForAnEarlierSourceThatHasNeverAnswered() throws Exception {
        IdentityProviders idps = start(server.fail("/own", 500));
        assertRefused(() -> idps.find(ONE), TrustReason.METADATA_UNAVAILABLE, "/own");
        assertThat(idps.listed()).isEmpty();

        server.serve("/own", idp(ONE, A));
        app.pass(Duration.ofMinutes(1));
        assertThat(ids(idps.all())).containsExactly(ONE, TWO);
    }

    @Test
    void singleIdpWaitsOnlyIfItHasRightsByName() throws Exception {
        app.set("idpMetadata", server.fail("/own", 500) + "," + server.serve("/partner", idp(TWO, B)));
        assertThat(app.start().idps().find(TWO)).isPresent();

        IdentityProviders idps = app.set("groupIdps", TWO).start().idps();
        assertRefused(() -> idps.find(TWO), TrustReason.METADATA_UNAVAILABLE, "/own");
    }

    @Test
    void queriesReplaceNoListedIdp() throws Exception {
        String sourceId = Fingerprints.sourceId(ONE);
        server.serve("*", idp(ONE, B));
        app.set("mdqUrl", server.url("/mdq"));
        for (Object own :
                List.of(app.write("own.xml", idp(ONE, validFor(Duration.ZERO), "", A)), server.fail("/own", 500))) {
            IdentityProviders idps = app.set("idpMetadata", own).start().idps();

            assertThatThrownBy(() -> idps.find(ONE)).hasMessageContaining("own");
            assertThatThrownBy(() -> idps.findBySourceId(HexFormat.of().parseHex(sourceId)))
                    .hasMessageContaining("own");
        }
    }

    private IdentityProviders start(Object own) throws IOException {
        return app.set("idpMetadata", own + "," + app.write("federation.xml", FEDERATION_XML))
                .start()
                .idps();
    }

    private static void assertOnlyTwo(IdentityProviders idps) throws Refusal {
        assertThatThrownBy(() -> idps.find(ONE)).hasMessageStartingWith("metadata-");
        assertThat(idps.refresh(ONE)).isEmpty();
        assertThat(idps.find(TWO)).isPresent();
        assertThat(ids(idps.all())).containsExactly(TWO);
    }
}
