package org.mellon.internal.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.cli.Run.mellon;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckTest {
    private Site site;

    @BeforeEach
    void writeFiles(@TempDir Path directory) {
        site = new Site(directory);
    }

    @Test
    void faultsOfSettingsAndKeysAreListedTogether() throws IOException {
        Path config = site.apacheFile("<Location /a>\nMellonEnable maybe\n</Location>\n");
        site.write("sp.cert", Site.IDP.key().certificatePem());
        assertThat(mellon("check", config).exits(1).out())
                .contains("maybe", "does not belong", "would stop the deployment");
        assertThat(mellon("check", config, "--json").exits(1).json().get("errors"))
                .hasSizeGreaterThan(1);
    }

    @ParameterizedTest
    @CsvSource({"/admin/x,auth", "https://sp.example.org/./%61dmin?q,auth", "//admin;x=y,auth", "/administrator,info"})
    void pathShowsTheSettingsInForceThere(String path, String mode) {
        Path config = site.apacheFile("<Location /admin>\nMellonEnable auth\n</Location>\n");
        assertThat(mellon("check", config, "--path", path).exits(0).out())
                .contains(
                        "mode = " + mode + "  (" + config,
                        "entityId = " + Site.ENTITY_ID,
                        "clockSkew = 180s  (default)",
                        "No faults.");
    }

    @Test
    void contextPathPicksAnApplicationsOwnProperties() {
        Path config = site.write("server.properties", """
                mellon.baseUrl=https://sp.example.org/hr
                mellon.application.pay.baseUrl=https://sp.example.org/pay
                """);
        assertThat(mellon("check", config, "--context-path", "pay", "--path", "/pay/")
                        .exits(0)
                        .out())
                .contains("baseUrl = https://sp.example.org/pay  (property mellon.application.pay.baseUrl)")
                .doesNotContain("Notice: property");
        assertThat(mellon("check", config, "--context-path", "/wiki").exits(0).out())
                .contains(
                        "set mellon.application.wiki.baseUrl",
                        "mellon.application.pay.baseUrl: This is another application's");
    }

    @Test
    void propertiesAreReadAndSecretsMasked() {
        Path config = site.write("app.properties", """
                mellon.baseUrl=https://sp.example.org/app
                mellon.hotRodUri=hotrod://user:hunter2@127.0.0.1:11222
                """);
        assertThat(mellon("check", config, "--context-path", "/app", "--path", "/app/")
                        .exits(0)
                        .out())
                .contains("endpointPath = /app/mellon/", "hotRodUri = ***")
                .doesNotContain("hunter2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"create-metadata", "sign-metadata", "check", "idps", "explain", "decode"})
    void eachCommandHasHelpAndRefusesWrongUsage(String command) {
        assertThat(mellon().exits(2).err()).contains(command);
        assertThat(mellon(command, "--help").exits(0).out()).contains("Example:", "mellon " + command, "--json");
        assertThat(mellon(command).exits(2).err()).contains("Missing required");
    }

    @ParameterizedTest
    @CsvSource({
        "/x/..//admin,one way only",
        "/../admin,one way only",
        "/x/../admin,one way only",
        "/100%,two hexadecimal digits"
    })
    void pathThatTheServerWouldRefuseHasNoSettings(String path, String cause) {
        assertThat(mellon("check", site.apacheFile(""), "--path", path).exits(2).err())
                .contains(cause);
    }

    @Test
    void aProfilesKeysAndItsOwnFileAreRead() throws IOException {
        Path config =
                site.write("app.properties", "\uFEFFmellon.baseUrl=https://sp.example.org\n%prod.mellon.mode=auth");
        Files.writeString(site.file("app-prod.properties"), "mellon.userAttribute=prénom", ISO_8859_1);

        assertThat(mellon("check", config, "--path", "/", "-Dmp.config.profile=prod")
                        .exits(0)
                        .out())
                .contains("mode = auth", "userAttribute = prénom", "read as Latin-1");
        assertThat(mellon("check", config, "--path", "/").exits(0).out())
                .contains("mode = info", "mp.config.profile is not prod");
    }

    @Test
    void pathShowsTheHeaderRulesButNotTheirValues() {
        Path config = site.apacheFile("<Location /a>\nRequestHeader set X-Key hunter2\n</Location>\n");

        assertThat(mellon("check", config, "--path", "/a").exits(0).out())
                .contains("RequestHeader set X-Key")
                .doesNotContain("hunter2");
        assertThat(mellon("check", config, "--path", "/b").exits(0).out()).doesNotContain("X-Key");
    }

    @Test
    void pathMayBeTypedBeyondAscii() {
        Path config = site.apacheFile("<Location /büro/東>\nMellonEnable auth\n</Location>\n");
        assertThat(mellon("check", config, "--path", "/büro/東").exits(0).out()).contains("mode = auth");
    }
}
