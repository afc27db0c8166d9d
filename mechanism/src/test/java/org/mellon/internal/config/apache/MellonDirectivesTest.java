package org.mellon.internal.config.apache;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mellon.internal.config.Catalogue;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.Settings;
import org.mellon.internal.config.source.Loaded;

class MellonDirectivesTest {
    private static final String WITHOUT_EFFECT =
            "MellonCacheSize MellonCacheEntrySize MellonLockFile MellonPostDirectory MellonDecoder MellonIdPPublicKeyFile";

    /** Lines of a file, the setting that they are about, and its value afterwards. */
    private static final String TABLE = """
            MellonPostTTL 60 | postTtl | PT1M
            MellonPostCount 5 | postCount | 5
            MellonPostSize 4096 | postSize | 4096
            MellonDiagnosticsFile /var/log/trace | diagnosticsFile | Optional[/var/log/trace]
            MellonDiagnosticFile "|/usr/bin/logger -t sso" | diagnosticsFile | Optional[|/usr/bin/logger -t sso]
            MellonDiagnosticsEnable On | diagnostics | true
            MellonDiagnosticEnable On | diagnostics | true
            MellonEnable off ; MellonEnable auth | mode | AUTH
            MellonEndpointPath /sso | endpointPath | /sso/
            MellonDefaultLoginPath /home | defaultLoginPath | Optional[/home]
            MellonRedirectDomains a.example ; MellonRedirectDomains [self] *.example | redirectDomains | [[self], *.example]
            MellonNoCookieErrorPage https://a.example/c | noCookieErrorPage | Optional[https://a.example/c]
            MellonNoSuccessErrorPage /failed | noSuccessErrorPage | Optional[/failed]
            MellonSendCacheControlHeader Off | cacheControl | false
            MellonPostReplay On | postReplay | true
            MellonEnabledInvalidateSessionEndpoint On | invalidateEndpoint | true
            MellonVariable sid | cookieName | mellon-sid
            MellonSecureCookie secure ; MellonSecureCookie Off | secureCookie | true
            MellonSecureCookie httponly | secureCookie | false
            MellonCookieDomain example.com | cookieDomain | Optional[example.com]
            MellonCookiePath /a | cookiePath | Optional[/a]
            MellonCookieSameSite none | cookieSameSite | NONE
            MellonSessionLength 60 ; MellonSessionLength -1 | sessionLength | PT1M
            MellonSessionIdleTimeout 60 ; MellonSessionIdleTimeout -1 | idleTimeout | Optional[PT1M]
            MellonUser uid | userAttribute | uid
            MellonIdP IDP | idpAttribute | Optional[IDP]
            MellonSetEnv a b | exports | [Rename[name=a, attribute=b, prefixed=true]]
            MellonSetEnvNoPrefix a b | exports | [Rename[name=a, attribute=b, prefixed=false]]
            MellonEnvPrefix X_ | envPrefix | X_
            MellonMergeEnvVars On ", " | envSeparator | Optional[, ]
            MellonMergeEnvVars On ; MellonMergeEnvVars Off | envSeparator | Optional.empty
            MellonEnvVarsIndexStart 1 ; MellonEnvVarsIndexStart -1 | envIndexStart | 1
            MellonEnvVarsIndexStart 1 ; MellonEnvVarsIndexStart -2 | envIndexStart | 0
            MellonEnvVarsSetCount On | envCount | true
            MellonSessionDump On | sessionDump | true
            MellonSamlResponseDump On | samlResponseDump | true
            MellonCond a 1 ; MellonRequire a 2 ; MellonRequire a 3 4 | conditions | [a "1", a "3" "4"]
            MellonCond a b "[NOT OR]" | conditions | [a "b" [OR,NOT]]
            MellonSPMetadataFile /sp.xml | spMetadata | Optional[/sp.xml]
            MellonSPPrivateKeyFile /sp.key | privateKey | Optional[/sp.key]
            MellonSPCertFile /sp.cert | certificate | Optional[/sp.cert]
            MellonSPentityID urn:sp | entityId | Optional[urn:sp]
            MellonOrganizationName "R&D" ; MellonOrganizationName de F&E | organizationName | {=R&D, de=F&E}
            MellonOrganizationDisplayName en "The Lab" | organizationDisplayName | {en=The Lab}
            MellonOrganizationURL https://a.example/ | organizationUrl | {=https://a.example/}
            MellonSignatureMethod rsa-sha384 | signatureMethod | rsa-sha384
            MellonIdPMetadataFile /a.xml /a.pem | idpMetadata | [MetadataSource[resource=/a.xml, glob=false, certificate=Optional[/a.pem]]]
            MellonIdPMetadataGlob /idp-*.xml | idpMetadata | [MetadataSource[resource=/idp-*.xml, glob=true, certificate=Optional.empty]]
            MellonIdPMetadataFile /a.xml | idpChooser | false
            MellonIdPIgnore urn:a urn:b ; MellonIdPIgnore urn:c | ignoredIdps | [urn:a, urn:b, urn:c]
            MellonIdPCAFile /ca.pem | idpCaFile | Optional[/ca.pem]
            MellonDiscoveryUrl https://ds.example/?a=b | discoveryUrl | Optional[https://ds.example/?a=b]
            MellonProbeDiscoveryTimeout 2 | probeTimeout | Optional[PT2S]
            MellonProbeDiscoveryIdP urn:a https://a.example/ | probeIdps | [Probe[entityId=urn:a, url=https://a.example/]]
            MellonAuthnContextClassRef urn:a ; MellonAuthnContextClassRef urn:b | authnContexts | [urn:a, urn:b]
            MellonAuthnContextComparisonType Minimum | authnContextComparison | Optional[minimum]
            MellonSubjectConfirmationDataAddressCheck Off | checkAddress | false
            MellonDoNotVerifyLogoutSignature urn:a | unsignedLogoutIdps | [urn:a]
            MellonECPSendIDPList On | ecpSendIdpList | true
            MellonSendExpectHeader On | sendExpectHeader | true
            MellonSetting maxAuthnAge 5m | maxAuthnAge | Optional[PT5M]
            MellonSetting roles admin "cn=a,o=b" | roles | [RoleGrant[role=admin, groups=[cn=a,o=b]]]
            """;

    @TempDir
    Path folder;

    static Stream<String> rows() {
        return TABLE.lines();
    }

    static Stream<String> directivesWithoutEffect() {
        return Stream.of(WITHOUT_EFFECT.split(" "));
    }

    @ParameterizedTest
    @MethodSource("rows")
    void aDirectiveSetsItsSetting(String row) {
        String[] cells = row.split(" \\| ");

        Settings settings =
                Loaded.file(folder, "", cells[0].replace(" ; ", "\n")).root();

        assertThat(settings.get(Catalogue.named(cells[1]).orElseThrow())).hasToString(cells[2]);
    }

    @ParameterizedTest
    @MethodSource("directivesWithoutEffect")
    void oneThatMeansNothingHereGetsOneNotice(String name) {
        Faults faults = Loaded.file(folder, "", name + " 1\n" + name + " 2").faults();

        assertThat(faults.errors()).isEmpty();
        assertThat(faults.notices()).singleElement().asString().contains(name + " has no effect");
    }

    @Test
    void allSixtyAndOurOwnAreCovered() {
        assertThat(MellonDirectives.names())
                .hasSize(61)
                .allSatisfy(name -> assertThat(TABLE + WITHOUT_EFFECT + " ").containsIgnoringCase(name + " "));
    }
}
