package org.mellon.internal.config.apache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.config.AccessSettings.MODE;
import static org.mellon.internal.config.AccessSettings.REQUIRE_USER;

import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mellon.Mode;
import org.mellon.internal.config.AccessSettings;
import org.mellon.internal.config.IdpSettings;
import org.mellon.internal.config.SpSettings;
import org.mellon.internal.config.StoreSettings;
import org.mellon.internal.config.source.Loaded;

class ApacheSectionsTest {
    private static final String TWO_HOSTS = """
            <VirtualHost *:443>
            ServerName a.example.com
            MellonUser a
            </VirtualHost>
            <VirtualHost *:443>
            ServerName b.example.com
            ServerAlias *.b.example.com
            MellonUser b
            </VirtualHost>
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Location /a                    | /a /a/ /a/b       | /ab /A /b/a
            Location /a/                   | /a/ /a/b          | /a
            Location /a/*/c                | /a/b/c            | /a/b/b/c /a/b/c/d
            Location /[!b]?                | /ax               | /bx /axx
            LocationMatch "^/(a b)/"       | /a_b/c            | /x/a_b/
            Location ~ \\.pdf$             | /a/b.pdf          | /a.pdf/b /apdf
            LocationMatch ^/ab?/           | /a/ /ab/          | /abb/
            LocationMatch ^/[[:digit:]]+$  | /12               | /dig
            """)
    void matchesPathsAsApacheDoes(String section, String inside, String outside) {
        Loaded loaded = load("", "<%s> ; MellonEnable auth ; </%s>".formatted(section, section.split(" ")[0]));

        assertThat(inside.split(" "))
                .allMatch(path -> loaded.at(path.replace('_', ' ')).get(MODE) == Mode.AUTH);
        assertThat(outside.split(" "))
                .allMatch(path -> loaded.at(path.replace('_', ' ')).get(MODE) == Mode.INFO);
    }

    @Test
    void anAlternativeOutsideTheApplicationDoesNotHideOneInside() {
        Loaded loaded = load("/app", "<LocationMatch ^/other/|^/app/a> ; MellonEnable auth ; </LocationMatch>");

        assertThat(loaded.at("/app/a").get(MODE)).isEqualTo(Mode.AUTH);
    }

    @Test
    void sectionsApplyInFileOrderAndTheMainServersFirst() {
        Loaded loaded = Loaded.file(folder, "", """
                <VirtualHost *:80>
                  <Location /a/b/c>
                    MellonUser host
                  </Location>
                </VirtualHost>
                <Location /a/b>
                  MellonUser narrow
                  MellonEnable auth
                  MellonIdPIgnore urn:a urn:b
                </Location>
                <Location /a>
                  MellonUser later
                  MellonIdPIgnore urn:c
                </Location>
                <Location />
                  MellonEnable off
                </Location>
                """);

        assertThat(loaded.at("/a/b").get(AccessSettings.USER_ATTRIBUTE)).isEqualTo("later");
        assertThat(loaded.at("/a/b").get(IdpSettings.IGNORED_IDPS)).containsExactly("urn:c");
        assertThat(loaded.at("/a/b").get(MODE)).isEqualTo(Mode.OFF);
        assertThat(loaded.at("/a/b/c").get(AccessSettings.USER_ATTRIBUTE)).isEqualTo("host");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            AuthType Mellon ; Satisfy All ; Order allow,deny ; Allow from all          | true
            Require all granted                                                        | false
            Require valid-user ; Require all granted                                   | false
            <RequireAll> ; Require valid-user ; Require all granted ; </RequireAll>    | true
            <RequireAny> ; Require "Valid-User" ; </RequireAny>                        | true
            <Limit OPTIONS> ; Require all granted ; </Limit>                           | true
            """)
    void aSectionsRequirementsReplaceTheInheritedOnes(String lines, boolean needsUser) {
        Loaded loaded = load(
                "",
                "<Location /> ; MellonEnable auth ; Require valid-user ; </Location> ; " + "<Location /a> ; " + lines
                        + " ; </Location>");

        assertThat(loaded.at("/a").get(REQUIRE_USER)).isEqualTo(needsUser);
        assertThat(loaded.at("/a").get(MODE)).isEqualTo(Mode.AUTH);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Require all denied",
                "Require ip 10.0.0.0/8",
                "Require user ann",
                "Require not valid-user",
                "Require",
                "AuthType Basic",
                "AuthMerging And",
                "Satisfy Any",
                "Deny from all",
                "Allow from 10.1",
                "Order allow,deny",
                "AllowMethods GET",
                "SSLRequireSSL",
                "SSLVerifyClient require",
                "RewriteRule ^ - [L,F]",
                "RewriteRule ^ - [R=404]",
                "Redirect 403 /app/a",
                "Redirect gone",
                "SSLVerifyClient on",
                "Use Protect /app/a",
                "ProxyPass !",
                "ProxyPass /app/a/b !",
                "JkUnMount /app/a/* worker",
                "<RequireNone> ; Require valid-user ; </RequireNone>"
            })
    void aRestrictionThatWeCannotEnforceIsAFault(String lines) {
        assertThat(load("/app", "MellonUser a ; <Location /app/a> ; " + lines + " ; </Location>")
                        .onlyError())
                .contains("mellon.conf:3: ");
        assertThat(load("/app", "MellonUser a ; " + lines).onlyError()).contains("mellon.conf:2: ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Directory /var/www/private | MellonEnable auth
            Directory /var/www/private | Require all denied
            Directory /                | Require valid-user
            Files secret.html          | Order allow,deny
            Files secret.html          | Require valid-user
            FilesMatch \\.bak$         | Require all denied
            If "%{HTTP_HOST} == 'a'"   | MellonCond a b
            Else                       | MellonEnable off
            Limit POST                 | Require valid-user
            LimitExcept GET            | Deny from all
            Proxy *                    | MellonRequire a b
            Macro Protect $path        | MellonEnable auth
            IfFile /etc/x              | MellonEnable auth
            Locaton /a                 | MellonEnable auth
            Location /b                | MellonEnable auth
            RequireAll                 | Require ip 10.1
            RequireAll                 | MellonCond a b
            """)
    void rulesInASectionThatWeCannotMatchAreAFault(String section, String rule) {
        String lines = "<%s> ; %s ; </%s>".formatted(section, rule, section.split(" ")[0]);

        assertThat(load("", "<Location /a> ; " + lines + " ; </Location> ; MellonUser a")
                        .onlyError())
                .contains("mellon.conf:3: ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <Location /private> ; MellonEnable auth ; </Location>               | (/app/private)
            <Location /application> ; Require valid-user ; </Location>          | outside the application
            <LocationMatch ^/private/> ; MellonCond a b ; </LocationMatch>      | outside the application
            <LocationMatch "^/(admin)"> ; MellonEnable auth ; </LocationMatch>  | outside the application
            <IfDefine !PROD> ; MellonEnable off ; </IfDefine>                   | Write Define PROD
            <IfModule !mod_shib.c> ; MellonEnable auth ; </IfModule>            | Write its LoadModule line
            <Location app/a> ; MellonEnable auth ; </Location>                  | Begin it with a slash
            <Location /app/a%20b> ; MellonEnable auth ; </Location>             | would match no request
            <Location /app//a> ; MellonEnable auth ; </Location>                | would match no request
            <Location /app/a /app/b> ; MellonEnable auth ; </Location>          | too many words
            <LocationMatch (> ; MellonEnable auth ; </LocationMatch>            | not a regular expression
            <IfDefine SSO> ; MellonEnable auth ; </IfDefine>                    | Write Define SSO or UnDefine SSO
            MellonEndpointPath /mellon                                          | write /app/mellon/
            SetEnvIf Host a ZONE=eu ; MellonCond a %{ENV:ZONE} [NOT]            | does not run here
            """)
    void aRuleThatWouldNeverApplyIsAFault(String lines, String expected) {
        assertThat(load("/app", lines + " ; MellonUser a").onlyError()).contains("mellon.conf:1: ", expected);
    }

    @Test
    void aRuleWrittenForTheContextIsAFaultWhenBaseUrlHidesTheContext() {
        String lines = "<Location /app/a> ; MellonEnable auth ; </Location>";

        assertThat(load("/app", lines, "baseUrl=https://example.com").onlyError())
                .contains("Add /app to baseUrl");
        assertThat(load(
                                "/app",
                                "<LocationMatch (?i)^/app/a> ; MellonEnable auth ; </LocationMatch>",
                                "baseUrl=https://example.com")
                        .onlyError())
                .contains("Add /app to baseUrl");
    }

    @Test
    void theSectionsOfOtherApplicationsCanBeSkipped() {
        String lines = "MellonUser a ; <Location /wiki/x> ; Require ip 10.1 ; </Location>";

        assertThat(load("/app", lines, "otherPaths=/wiki").faults().errors()).isEmpty();
        assertThat(load("/app", lines, "otherPaths=/").onlyError()).contains("holds this application");
    }

    @Test
    void aPatternThatAlsoCoversUsIsNotLeftToAnotherApplication() {
        String lines = "<LocationMatch ^/wiki> ; MellonEnable auth ; </LocationMatch>";

        assertThat(load("/wikiadmin", lines, "otherPaths=/wiki")
                        .at("/wikiadmin/x")
                        .get(MODE))
                .isEqualTo(Mode.AUTH);
        assertThat(load("/app", lines, "otherPaths=/wiki").at("/app/x").get(MODE))
                .isEqualTo(Mode.INFO);
    }

    @Test
    void aVirtualHostThatRestrictsIsNeverDroppedOnAGuess() {
        String named = "MellonUser a ; <VirtualHost *:80> ; ServerName a.example ; </VirtualHost> ; ";
        String nameless = named + "<VirtualHost _default_:443> ; MellonEnable auth ; </VirtualHost>";
        String twoPorts = "<VirtualHost *:443> ; ServerName wiki.example ; MellonEnable info ; </VirtualHost> ; "
                + "<VirtualHost *:8443> ; ServerName hr.example ; MellonEnable auth ; </VirtualHost>";

        assertThat(load("", nameless, "baseUrl=https://a.example").root().get(MODE))
                .isEqualTo(Mode.AUTH);
        assertThat(load("", nameless, "baseUrl=https://a.example:8443").onlyError())
                .contains("not certain");
        assertThat(load("", twoPorts, "baseUrl=https://proxy.example").onlyError())
                .contains("Several virtual hosts");
        assertThat(load("", twoPorts, "baseUrl=https://wiki.example").root().get(MODE))
                .isEqualTo(Mode.INFO);
    }

    @Test
    void satisfyAnyBesideAllowFromAllRestrictsNothingAndOpensNothing() {
        Loaded loaded = load(
                "",
                "MellonEnable auth ; <Location /a> ; AuthType none ; Order allow,deny ; Allow from all ; Satisfy any ;"
                        + " </Location>");

        assertThat(loaded.at("/a").get(MODE)).isEqualTo(Mode.AUTH);
        assertThat(loaded.faults().notices()).singleElement().asString().contains(":6: ", "opens nothing");
    }

    @Test
    void anUnanchoredPatternIsCheckedWithTheLocationThatItIsMeantFor() {
        Loaded loaded = load(
                "",
                "<Location /v3> ; MellonSPentityId urn:sp ; MellonEndpointPath /v3/mellon ; </Location> ; "
                        + "<Location ~ /v3/auth/websso> ; MellonEnable auth ; </Location>");

        assertThat(loaded.configuration().all())
                .filteredOn(settings -> settings.get(MODE) == Mode.AUTH)
                .containsExactly(loaded.at("/v3/auth/websso"));
        assertThat(loaded.at("/x/v3/auth/websso").get(MODE)).isEqualTo(Mode.AUTH);
    }

    @Test
    void aPostSizeOfGigabytesIsReadButNeverFillsTheHeap() {
        assertThat(load("", "MellonPostSize 1073741824").root().get(StoreSettings.POST_SIZE))
                .isEqualTo(1 << 30);
        assertThat((long) StoreSettings.largestPost(
                        load("", "MellonPostSize 2147483647").root()))
                .isLessThanOrEqualTo(Runtime.getRuntime().maxMemory() / 16);
    }

    @Test
    void aFileWithoutMellonDirectivesIsTheWrongFile() {
        assertThat(load("", "Listen 80").onlyError()).contains("holds no Mellon directive");
    }

    @Test
    void aStockServerConfigurationIsSkippedButForItsRules() {
        Loaded loaded = Loaded.file(folder, "/app", """
                LoadModule auth_mellon_module modules/mod_auth_mellon.so
                LogFormat "%h %l %u %t \\"%r\\" %>s %O" common
                <Directory />
                  AllowOverride None
                  Require all denied
                </Directory>
                <Directory /var/www/>
                  Require all granted
                </Directory>
                <FilesMatch "^\\.ht">
                  Require all denied
                </FilesMatch>
                <FilesMatch "^\\.ph(?:ar|p|ps|tml)$">
                  Require all denied
                </FilesMatch>
                <Location /server-status>
                  SetHandler server-status
                  Require local
                </Location>
                <VirtualHost *:80>
                  ServerName sp.example.com
                  RewriteRule ^ https://%{SERVER_NAME}%{REQUEST_URI} [END,NE,R=permanent]
                </VirtualHost>
                <IfModule mod_ssl.c>
                <VirtualHost _default_:443>
                  ServerName sp.example.com
                  ProxyPass /app/mellon/ !
                  ProxyPass /static !
                  ProxyPass /app http://localhost:8080/app
                  <Location /app>
                    MellonEnable auth
                  </Location>
                </VirtualHost>
                </IfModule>
                """);

        assertThat(loaded.root().get(MODE)).isEqualTo(Mode.AUTH);
        assertThat(loaded.root().get(SpSettings.BASE_URL)).contains(URI.create("https://sp.example.com/app"));
    }

    @Test
    void baseUrlMustChooseAmongSeveralVirtualHosts() {
        assertThat(Loaded.file(folder, "", TWO_HOSTS).onlyError())
                .contains("mellon.conf:1, ", "mellon.conf:5.", "Set baseUrl");
        assertThat(Loaded.file(folder, "", TWO_HOSTS, "baseUrl=https://c.example.com")
                        .onlyError())
                .contains("Several");
        assertThat(Loaded.file(folder, "", TWO_HOSTS, "baseUrl=https://www.b.example.com")
                        .root()
                        .get(AccessSettings.USER_ATTRIBUTE))
                .isEqualTo("b");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ServerName https://SP.example.com:443                                         | https://sp.example.com/app
            ServerName sp.example.com:443                                                 | https://sp.example.com/app
            ServerName sp.example.com:8080                                                | http://sp.example.com:8080/app
            <VirtualHost *:8080> ; ServerName https://sp.example.com ; </VirtualHost>     | https://sp.example.com/app
            <VirtualHost *:8443> ; ServerName sp.example ; SSLEngine on ; </VirtualHost>  | https://sp.example:8443/app
            ServerName a.example ; MellonSetting baseUrl https://b.example/app            | https://b.example/app
            ServerName a.example ; MellonSPMetadataFile sp.xml                            |
            """)
    void serverNameGivesThePublicAddress(String lines, @Nullable URI expected) {
        assertThat(load("/app", lines + " ; MellonUser a").root().get(SpSettings.BASE_URL))
                .isEqualTo(Optional.ofNullable(expected));
    }

    private Loaded load(String contextPath, String lines, String... properties) {
        return Loaded.file(folder, contextPath, lines.replace(" ; ", "\n"), properties);
    }
}
