package org.mellon.internal.config.apache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mellon.Mode;
import org.mellon.internal.access.AccessRules;
import org.mellon.internal.config.AccessSettings;
import org.mellon.internal.config.Resource;
import org.mellon.internal.config.Settings;
import org.mellon.internal.config.SpSettings;
import org.mellon.internal.config.source.Loaded;
import org.mellon.internal.identity.Identity;
import org.mellon.internal.identity.NameId;

/** Runs the examples of mod_auth_mellon's user guide and reference, which are read where they lie. */
class UserGuideTest {
    private static final String GUIDE = "mellon-user-guide.adoc";

    @TempDir
    Path folder;

    @Test
    void theDemoFileWorksAsPrinted() throws IOException {
        Loaded loaded = Loaded.file(folder, "", blockAfter("the same values from a common single set of directives."));

        assertThat(loaded.at("/").get(AccessSettings.MODE)).isEqualTo(Mode.INFO);
        Settings inside = loaded.at("/private/page");
        assertThat(inside.get(AccessSettings.MODE)).isEqualTo(Mode.AUTH);
        assertThat(inside.get(AccessSettings.REQUIRE_USER)).isTrue();
        assertThat(inside.get(SpSettings.ENDPOINT_PATH)).isEqualTo("/mellon/");
        assertThat(inside.get(SpSettings.PRIVATE_KEY))
                .contains(new Resource.File(Path.of("/etc/httpd/saml2/demo.key")));
        assertThat(loaded.faults().notices()).isEmpty();
    }

    @Test
    void theSmallestProtectionWorksAsPrinted() throws IOException {
        String lines = blockAfter("This requires at a minimum these 3 directives:");

        assertThat(Loaded.file(folder, "", lines).root().get(AccessSettings.MODE))
                .isEqualTo(Mode.AUTH);
    }

    @ParameterizedTest
    @ValueSource(strings = {"MellonMergeEnvVars Off", "MellonMergeEnvVars On ;"})
    void theListingsOfVariablesComeOut(String directive) throws IOException {
        Map<String, List<String>> attributes = new LinkedHashMap<>();
        attributes.put("groups", List.of("ipausers", "openstack-users"));
        attributes.put("email", List.of("jdoe@music.com"));
        attributes.put("display_name", List.of("John Doe"));
        attributes.put("initials", List.of("JD"));
        attributes.put("last_name", List.of("Doe"));
        attributes.put("first_name", List.of("John"));
        attributes.put("Role", List.of("uma_authorization", "manage-account", "view-profile"));
        NameId nameId = new NameId("G-803528aa-2f9e-454b-a89c-55ee74e75d1e", null, null, null, null);
        Identity identity = new Identity(
                "https://rhsso.example.com:8443/auth/realms/test", "_a", nameId, null, Instant.EPOCH, null, attributes);

        Map<String, String> variables = AccessRules.of(
                        Loaded.file(folder, "", directive + "\nMellonIdP IDP").root())
                .variables(identity, Instant.EPOCH, null);

        // The guide leaves the assertion's ID out, although mod_auth_mellon exports it.
        assertThat(variables.entrySet().stream()
                        .filter(variable -> !variable.getKey().startsWith("MELLON_ASSERTION_ID"))
                        .map(variable -> variable.getKey() + ": " + variable.getValue()))
                .containsExactlyElementsOf(blockAfter("\n." + directive).lines().toList());
    }

    @Test
    void weKnowExactlyTheDirectivesOfTheReference() throws IOException {
        Stream<String> listed = Pattern.compile("(?m)^\\| [0-9]+ \\| `(Mellon\\w+)` \\|")
                .matcher(reference("mellon-behaviour.md"))
                .results()
                .map(row -> row.group(1));

        assertThat(Stream.concat(listed, Stream.of("MellonSetting")))
                .containsExactlyInAnyOrderElementsOf(MellonDirectives.names());
    }

    private static String blockAfter(String text) throws IOException {
        String guide = reference(GUIDE);
        assertThat(guide).contains(text);
        return guide.substring(guide.indexOf(text)).split("\n----\n", 3)[1].replaceAll(" <[0-9]+>", "");
    }

    private static String reference(String name) throws IOException {
        Path file = Path.of(System.getProperty("project.root"), "..", "shared", "reference", name);
        assumeTrue(Files.exists(file), () -> file + " is absent");
        return Files.readString(file);
    }
}
