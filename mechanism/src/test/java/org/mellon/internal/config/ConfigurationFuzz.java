package org.mellon.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.provider.MethodSource;
import org.mellon.Mode;
import org.mellon.internal.access.AccessRules;
import org.mellon.internal.config.source.ConfigurationLoader;
import org.mellon.internal.config.source.Loaded;

/** The input is an Apache file. */
class ConfigurationFuzz {
    private static final String LAST_RULE = "\n\n<Location /app/last>\nMellonEnable auth\n</Location>\n";

    /** Directives that open files, and names made of variables, which could become such a directive. */
    private static final Pattern READS_FILES = Pattern.compile("(?im)include|serverroot|^\\s*\\S*\\$\\{");

    static Stream<byte[]> seeds() {
        return Stream.of(
                        """
                ServerName https://sp.example.org:443
                Define ZONE eu
                <Location /app>
                  MellonEnable "info"
                  MellonEndpointPath /app/mellon/
                  MellonSPPrivateKeyFile sp.key
                  MellonSPCertFile sp.cert
                  MellonIdPMetadataFile idp.xml
                  MellonSetEnvNoPrefix mail \\
                     urn:oid:0.9.2342.19200300.100.1.3
                  MellonSessionLength 3600
                  MellonCookieSameSite lax
                  MellonRedirectDomains [self] *.example.com
                </Location>
                <LocationMatch "^/app/(?P<area>admin|pay)[[:digit:]]*$">
                  AuthType Mellon
                  Require valid-user
                  MellonEnable auth
                  MellonRequire groups staff 'a b'
                  MellonCond region ^${ZONE}-(.+)$ [REG,REF,OR]
                  MellonCond team %1 [NC]
                </LocationMatch>
                """,
                        """
                <VirtualHost *:443>
                  ServerName sp.example.org
                  SSLEngine on
                  <IfModule mod_auth_mellon.c>
                    <Location /app/*/x?>
                      MellonEnable off
                      MellonOrganizationName en "Example"
                      MellonMergeEnvVars On ":"
                      MellonProbeDiscoveryTimeout 5
                    </Location>
                  </IfModule>
                  <IfVersion >= 2.4>
                    MellonPostSize 1024
                  </IfVersion>
                </VirtualHost>
                """,
                        "<IfDefine !X>\n<RequireAll>\nRequire all denied\n</RequireAll>\nRedirect 403 /app/a\n</IfDefine>\n")
                .map(seed -> seed.getBytes(UTF_8));
    }

    @MethodSource("seeds")
    @FuzzTest
    void faultsAreReportedAndNoRuleIsSwallowed(byte[] input) {
        String text = TextFiles.decode(input);
        if (READS_FILES
                .matcher(text.replace("\\\n", "").replaceAll("[\uFEFF\u001A]", ""))
                .find()) {
            return;
        }
        String file = "#\n" + text + LAST_RULE;
        Loaded loaded = load(file.getBytes(UTF_8));

        Loaded fromWindows = load(file.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16));
        assertThat(fromWindows.faults().errors()).isEqualTo(loaded.faults().errors());
        // A virtual host's sections are merged after the server's, and so may override the last rule.
        if (loaded.faults().errors().isEmpty()
                && !text.replace("\\\n", "").toLowerCase(Locale.ROOT).contains("</virtualhost")) {
            assertThat(loaded.at("/app/last").get(AccessSettings.MODE)).isEqualTo(Mode.AUTH);
            loaded.configuration().all().forEach(AccessRules::of);
        }
    }

    @Test
    void mostSeedsAreFreeOfFaults() {
        assertThat(seeds().limit(2))
                .allSatisfy(seed -> assertThat(load(seed).faults().errors()).isEmpty());
    }

    static Loaded load(byte[] file) {
        ClassLoader loader = new ClassLoader(null) {
            @Override
            public InputStream getResourceAsStream(String name) {
                return name.equals("mellon.conf") ? new ByteArrayInputStream(file) : null;
            }
        };
        Map<String, String> properties = Map.of("mellon.config", "classpath:mellon.conf");
        Faults faults = new Faults();
        Sources sources = new Sources(
                null, text -> text, name -> Optional.ofNullable(properties.get(name)), loader, "/app", List.of());
        return new Loaded(ConfigurationLoader.load(sources, faults), faults);
    }
}
