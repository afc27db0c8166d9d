package org.mellon.internal.saml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.saml.idp.metadata.Documents.A;
import static org.mellon.internal.saml.idp.metadata.Documents.B;
import static org.mellon.internal.saml.idp.metadata.Documents.ONE;
import static org.mellon.internal.saml.idp.metadata.Documents.TWO;
import static org.mellon.internal.saml.idp.metadata.Documents.group;
import static org.mellon.internal.saml.idp.metadata.Documents.idp;
import static org.mellon.internal.saml.idp.metadata.Documents.read;
import static org.mellon.internal.saml.idp.metadata.Documents.scope;
import static org.mellon.internal.saml.sp.Deployment.assertRefused;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mellon.internal.diagnostics.Trace;
import org.mellon.internal.saml.idp.IdentityProvider;
import org.mellon.internal.saml.idp.TrustReason;
import org.mellon.internal.saml.keys.TrustException;

class ScopeFilterTest {
    private static final String EPPN = "urn:oid:1.3.6.1.4.1.5923.1.1.1.6";
    private static final String SCOPES =
            scope("wiki.example") + "<shib:Scope regexp='true'>[a-z]+\\.lab\\.example</shib:Scope>";

    @ParameterizedTest
    @ValueSource(strings = {"a@wiki.example", "a@WIKI.example", "a@bio.lab.example"})
    void ownDomainPasses(String value) throws Exception {
        Map<String, List<String>> attributes = Map.of(EPPN, List.of(value), "mail", List.of("a@elsewhere.example"));

        assertThat(ScopeFilter.check(scoped(SCOPES), attributes, Trace.OFF)).isEqualTo(attributes);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a@two.example",
                "a",
                "@wiki.example",
                "a@two.example@wiki.example",
                "a@x.wiki.example",
                "a@w\u0131ki.example",
                "a@bio.lab.example.evil",
                "a@wiki.example "
            })
    void foreignIdentifierIsRefused(String value) throws Exception {
        assertOutOfScope(scoped(SCOPES), EPPN, "b@wiki.example", value);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "eduPersonPrincipalName",
                "EPPN",
                "eduPersonUniqueId",
                "urn:oid:1.3.6.1.4.1.5923.1.1.1.13",
                "urn:mace:dir:attribute-def:eduPersonUniqueId",
                "urn:mace:dir:attribute-def:eduPersonPrincipalName",
                "urn:oasis:names:tc:SAML:attribute:subject-id",
                "urn:oasis:names:tc:SAML:attribute:pairwise-id",
                "subject-id"
            })
    void everyNameOfAnIdentifierIsChecked(String name) throws Exception {
        assertOutOfScope(scoped(SCOPES), name, "a@two.example");
    }

    @Test
    void foreignAffiliationIsDropped() throws Exception {
        String name = "urn:oid:1.3.6.1.4.1.5923.1.1.1.9";

        assertThat(ScopeFilter.check(
                        scoped(SCOPES), Map.of(name, List.of("staff@two.example", "member@wiki.example")), Trace.OFF))
                .isEqualTo(Map.of(name, List.of("member@wiki.example")));
    }

    @Test
    void idpWithoutScopesSpeaksForNoDomainOnlyInAFederationThatUsesThem() throws Exception {
        Map<String, List<String>> attributes = Map.of(EPPN, List.of("a@wiki.example"));
        assertThat(ScopeFilter.check(scoped(""), attributes, Trace.OFF)).isEqualTo(attributes);

        assertOutOfScope(
                read(group("", idp(ONE, A), idp(TWO, "", SCOPES, B))).idps().get(0), EPPN, "a@wiki.example");
    }

    @ParameterizedTest
    @ValueSource(strings = {"(", "(.*a){40}", "(?:(?:(?:(?:){999}){999}){999}){999}x", "(((a{999,}){999,}){999,})"})
    void brokenOrEndlessPatternMatchesNothing(String pattern) throws Exception {
        assertOutOfScope(
                scoped("<shib:Scope regexp='1'>" + pattern + "</shib:Scope>"), EPPN, "a@" + "a".repeat(100) + "!");
    }

    private static IdentityProvider scoped(String scopes) throws TrustException {
        return read(idp(ONE, "", scopes, A)).idps().get(0);
    }

    private static void assertOutOfScope(IdentityProvider idp, String name, String... values) {
        assertRefused(
                () -> ScopeFilter.check(idp, Map.of(name, List.of(values)), Trace.OFF),
                TrustReason.SCOPE_MISMATCH,
                name);
    }
}
