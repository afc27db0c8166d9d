package org.mellon.internal.config.apache;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.config.AccessSettings.CONDITIONS;
import static org.mellon.internal.config.AccessSettings.MODE;

import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mellon.Mode;
import org.mellon.internal.config.AccessSettings;
import org.mellon.internal.config.AttributeCondition;
import org.mellon.internal.config.Configuration;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.Resource;
import org.mellon.internal.config.Settings;
import org.mellon.internal.config.Sources;
import org.mellon.internal.config.SpSettings;
import org.mellon.internal.config.source.ConfigurationLoader;
import org.mellon.internal.config.source.Loaded;

class ApacheSyntaxTest {
    private static final String UNTIDY = """
            # Zoë's rules
            define AREA /private
            \t<ifmodule MOD_ignored.c>
            </IFMODULE>
            ErrorLog ${APACHE_LOG_DIR}/error.log
            <LOCATION "${AREA}" >
            \tmellonENABLE  "Auth"   # as agreed
              MellonRequire 'home town' "Köln \\"Süd\\"" \\
                  a\\\\b c\\d
            </location>""";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "UTF-8, false, LF", "UTF-8, true, CRLF", "UTF-8, false, CR",
        "UTF-16LE, true, CRLF", "UTF-16LE, false, CRLF", "UTF-16BE, true, LF"
    })
    void readsAFileHoweverItWasTypedAndSaved(String encoding, boolean mark, String lineEnd) throws IOException {
        String text = (mark ? "\uFEFF" : "")
                + UNTIDY.replace("\n", lineEnd.replace("CR", "\r").replace("LF", "\n"));
        Path file = Files.writeString(folder.resolve("a.conf"), text, Charset.forName(encoding));

        Settings settings = Loaded.properties("", "config=" + file).at("/private/x");

        assertThat(settings.get(MODE)).isEqualTo(Mode.AUTH);
        assertThat(settings.origin(MODE)).isEqualTo(file + ":7");
        assertThat(settings.get(CONDITIONS)).hasToString("[home town \"Köln \\\"Süd\\\"\" \"a\\\\b\" \"c\\\\d\"]");
    }

    @Test
    void aLegacyEncodingIsAFaultOnlyWhereItChangesAValue() throws IOException {
        Path file = Files.writeString(folder.resolve("a.conf"), UNTIDY, ISO_8859_1);

        assertThat(Loaded.properties("", "config=" + file).onlyError())
                .startsWith(file + ":8: ")
                .contains("UTF-8");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            <Location /a> ; MellonEnable auth                  | 1 | is not closed
            <Location /a> ; MellonEnable auth ; </Directory>   | 3 | Write </Location>
            MellonEnable auth ; </Location>                    | 2 | closes no section
            MellonEnable "auth                                 | 1 | quote is not closed
            MellonEnable                                       | 1 | value is missing
            MellonEnable auth now                              | 1 | too many words
            MellonUser ${NOT_DEFINED_ANYWHERE}                 | 1 | is not defined
            MellonRequire a b \\  c                            | 1 | only at its very end
            MellonCond a “b” [NOT]                             | 1 | typographic quote
            MellonEnable=auth                                  | 1 | begins no Apache directive
            MellonEnabel auth                                  | 1 | Did you mean MellonEnable?
            MellonSetEvnNoPrefix a b                           | 1 | Did you mean MellonSetEnvNoPrefix?
            MelonEnable auth                                   | 1 | Did you mean MellonEnable?
            MellonEnable info ; Requier valid-user             | 2 | Did you mean Require?
            MellonSetting legacyCripto on                      | 1 | Did you mean legacyCrypto?
            MellonCond a b [FOO]                               | 1 | is not a flag
            MellonCond a b NOT                                 | 1 | not a list of flags
            MellonCond a ""                                    | 1 | value is empty
            MellonMergeEnvVars Off ,                           | 1 | takes no separator
            <Location /a> ; MellonPostTTL 5 ; </Location>      | 2 | whole application
            Include missing.conf                               | 1 | No file matches
            MellonEnable info ; ServerName a/b                 | 2 | not a server name
            """)
    void aFaultNamesFileAndLine(String lines, int line, String expected) {
        assertThat(Loaded.file(folder, "", lines.replace(" ; ", "\n")).onlyError())
                .startsWith(folder.resolve("mellon.conf") + ":" + line + ": ")
                .contains(expected);
    }

    @Test
    void includesFilesInAlphabeticalOrderAndInPlace() {
        Loaded.write(folder.resolve("parts/b.conf"), "MellonCond b 1");
        Loaded.write(folder.resolve("parts/a.conf"), "MellonCond a 1");
        Loaded.write(folder.resolve("parts/.a.conf"), "MellonCond hidden 1");
        Loaded.write(folder.resolve("parts/a.conf.bak"), "MellonCond backup 1");
        Loaded.write(folder.resolve("more/deep/c"), "MellonCond c 1");

        Loaded loaded = Loaded.file(folder, "", """
                <Location /x>
                Include par*/*.conf
                IncludeOptional absent/*.conf
                Include more/
                </Location>
                """);

        assertThat(loaded.at("/x").get(CONDITIONS))
                .extracting(AttributeCondition::attribute)
                .containsExactly("a", "b", "c");
        assertThat(loaded.root().get(CONDITIONS)).isEmpty();
    }

    @Test
    void aFileThatIncludesItselfIsAFault() {
        assertThat(Loaded.file(folder, "", "Include mellon.conf\nInclude mellon.conf")
                        .onlyError())
                .contains("includes itself");
    }

    @Test
    void aVariableThatKeepsDoublingIsAFault() {
        String text = "Define A x\n" + "Define A ${A}${A}\n".repeat(40);

        assertThat(Loaded.file(folder, "", text).faults().errors())
                .first()
                .asString()
                .contains("line is longer");
    }

    @Test
    void aDamagedFileGivesFaultsAndNeverAnException() {
        List<String> pieces = List.of(
                "\n",
                " ",
                "\"",
                "'",
                "\\",
                "<",
                ">",
                "</",
                "${",
                "}",
                "[",
                "]",
                "*",
                "%",
                "(",
                "#",
                "\0",
                "/",
                ":",
                "~",
                "!",
                "\n<LocationMatch ",
                "\n<IfVersion ",
                "\n<IfDefine ",
                "\nServerName ",
                "\nMellonSetting roles ",
                "\nMellonCond a ",
                " [REG]",
                "\nMellonIdPMetadataGlob ",
                "\nMellonDiscoveryURL ",
                "\n<VirtualHost *:");
        Random random = new Random(20260105);
        int faulty = 0;
        for (int round = 0; round < 2000; round++) {
            StringBuilder text = new StringBuilder(UNTIDY);
            for (int edit = random.nextInt(5); edit >= 0; edit--) {
                int at = random.nextInt(text.length());
                text.replace(at, at + random.nextInt(4), pieces.get(random.nextInt(pieces.size())));
            }
            faulty += Loaded.file(folder, "", text.toString()).faults().errors().isEmpty() ? 0 : 1;
        }
        assertThat(faulty).isBetween(1000, 1999);
    }

    @Test
    void relativePathsStartAtTheServerRootOrBesideTheFile() {
        Path key = Loaded.write(folder.resolve("saml2/sp.key"), "");
        Optional<Resource.Local> expected = Optional.of(new Resource.File(key));
        String directive = "MellonSPPrivateKeyFile saml2/sp.key";

        assertThat(List.of(
                        Loaded.file(folder, "", directive),
                        Loaded.file(folder.resolve("conf.d"), "", directive),
                        Loaded.file(folder.resolve("a/b"), "", "ServerRoot " + folder + "\n" + directive)))
                .allSatisfy(loaded ->
                        assertThat(loaded.root().get(SpSettings.PRIVATE_KEY)).isEqualTo(expected));
    }

    @Test
    void aWildcardIsSoughtAboveConfDAsAPlainNameIs() {
        Loaded.write(folder.resolve("rules-a.conf"), "MellonEnable auth");

        assertThat(Loaded.file(folder.resolve("conf.d"), "", "MellonUser uid\nIncludeOptional rules-*.conf")
                        .root()
                        .get(MODE))
                .isEqualTo(Mode.AUTH);
    }

    @Test
    void aFileOnTheClassPathFindsItsNeighboursThere() throws IOException {
        Loaded.write(folder.resolve("saml/mellon.conf"), "Include keys.conf");
        Loaded.write(folder.resolve("saml/keys.conf"), "MellonSPPrivateKeyFile ../sp.key");
        try (URLClassLoader loader =
                new URLClassLoader(new java.net.URL[] {folder.toUri().toURL()})) {
            Function<String, Optional<String>> properties =
                    name -> Optional.of("classpath:saml/mellon.conf").filter(value -> name.equals("mellon.config"));

            Configuration configuration = ConfigurationLoader.load(
                    new Sources(null, text -> text, properties, loader, "", List.of()), new Faults());

            assertThat(configuration.root().get(SpSettings.PRIVATE_KEY))
                    .contains(new Resource.Classpath("sp.key", loader));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            IfModule mod_auth_mellon.c   | true
            IfModule !auth_mellon_module | false
            IfModule mod_ssl.c           | true
            IfModule mellon_ee           | true
            IfModule !mellon_ee          | false
            IfDefine ON                  | true
            IfDefine !ON                 | false
            IfDefine OFF                 | false
            IfDefine !OFF                | true
            IfVersion >= 2.4             | true
            IfVersion < 2.4              | false
            IfVersion !< 2.3.9           | true
            IfVersion 2.2                | false
            IfVersion < 3                | true
            """)
    void decidesConditionalBlocks(String test, boolean applies) {
        String text = "MellonUser uid\nDefine ON\nUnDefine OFF\n<%s>\nMellonEnable auth\n</%s>"
                .formatted(test, test.split(" ")[0]);

        assertThat(Loaded.file(folder, "", text).root().get(MODE)).isEqualTo(applies ? Mode.AUTH : Mode.INFO);
    }

    @Test
    void nothingInASkippedBlockTakesEffect() {
        Loaded loaded = Loaded.file(folder, "", """
                Define USER uid
                <IfModule !mellon_ee>
                Define USER mail
                Include missing.conf
                Require ip 10.0.0.0/8
                </IfModule>
                MellonUser ${USER}
                """);

        assertThat(loaded.root().get(AccessSettings.USER_ATTRIBUTE)).isEqualTo("uid");
    }
}
