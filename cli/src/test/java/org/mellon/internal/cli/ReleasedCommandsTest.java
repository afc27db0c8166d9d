package org.mellon.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.cli.Run.mellon;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mellon.testidp.Encryption;
import org.mellon.testidp.TestKey;

/** A script that was written for the latest release's command works today, and so do the keys that it made. */
class ReleasedCommandsTest {
    private static final Path ROOT = Path.of(System.getProperty("project.root"));

    private final SortedSet<String> today = new TreeSet<>();

    @TempDir
    Path directory;

    @Test
    void commandsKeepTheirFlagsExitCodesAndJson() throws IOException {
        noteFlags("mellon", mellon("--help"));
        String commands = mellon("--help").out().replaceFirst("(?s).*\\RCommands:(.*?)(\\R\\S.*|$)", "$1");
        for (MatchResult command : find("(?m)^  ([a-z-]+) ", commands)) {
            noteFlags(command.group(1), mellon("help", command.group(1)));
        }
        noteResults(new Site(directory));

        Files.write(Files.createDirectories(Path.of("target/lists")).resolve("commands.txt"), today);
        List<String> broken = new ArrayList<>(Files.readAllLines(ROOT.resolve(".ci/released/commands.txt")));
        assertThat(broken).isNotEmpty();
        broken.removeAll(today);
        assertThat(broken)
                .as("lines of .ci/released/commands.txt that no longer hold; today's are in target/lists")
                .isEmpty();
    }

    @Test
    void keyCertificateAndMetadataOfTheFirstReleaseStillServe() throws IOException {
        Site site = new Site(directory);
        Path made = ROOT.resolve("cli/src/test/resources/create-metadata-v1");
        Path config = site.write("mellon.conf", """
                <Location />
                  MellonSPPrivateKeyFile "%1$s/test-only.key"
                  MellonSPCertFile "%1$s/sp.cert"
                  MellonSPMetadataFile "%1$s/sp.xml"
                  MellonIdPMetadataFile "%2$s"
                </Location>
                """.formatted(made, site.file("idp.xml")));
        TestKey key = TestKey.readPem(made.resolve("test-only.key"), made.resolve("sp.cert"));
        Path response = site.write(
                "response.xml",
                Site.response()
                        .encryptAssertion(Encryption.to(key.certificate()))
                        .build()
                        .xml());

        mellon("check", config).exits(0);
        JsonNode result = mellon("explain", response, "--config", config, "--json")
                .exits(0)
                .json();
        assertThat(result.get("nameId").asText()).isEqualTo("zoë");
    }

    private void noteResults(Site site) throws IOException {
        Path good = site.write("good.xml", Site.response().build().xml());
        Path bad = site.write(
                "bad.xml", Site.response().audiences("urn:other").build().xml());
        Path idp = site.file("idp.xml");
        List<Object> key = List.of("--key", site.file("sp.key"), "--cert", site.file("sp.cert"));
        List<Object> names = List.of(Site.ENTITY_ID, "https://sp.example.org/mellon", "--directory", directory);

        note("explain", "accepted", good, site.flags());
        note("explain", "refused", bad, site.flags());
        note("explain", "no file", site.file("absent"), site.flags());
        note("decode", "response", good);
        note("idps", "one IdP", idp);
        note("idps", "unsigned", idp, "--cert", site.file("sp.cert"));
        note("check", "valid", site.apacheFile("MellonCacheSize 100"), "--path", "/page");
        note("check", "faulty", site.apacheFile("MellonEnabel auth"));
        note("create-metadata", "new", names);
        note("create-metadata", "existing", names);
        note("sign-metadata", "to output", idp, key, "--output", "-");
        note("sign-metadata", "in place", idp, key);
    }

    /** Notes the exit code, and the path and type of each value in the JSON. */
    private void note(String command, String outcome, Object... arguments) throws IOException {
        List<Object> words = new ArrayList<>(List.of(command, "--json"));
        words.addAll(List.of(arguments));
        Run run = mellon(words.toArray());
        String label = command + " (" + outcome + ")";
        today.add(label + " exits with " + run.exitCode());
        noteJson(label + " prints ", run.json());
    }

    private void noteJson(String path, JsonNode node) {
        if (node.isEmpty()) {
            today.add(path + " " + node.getNodeType().name().toLowerCase(Locale.ROOT));
        }
        if (path.endsWith(".outcome")) {
            today.add(path + " " + node);
        }
        if (node.isArray()) {
            node.forEach(item -> noteJson(path + "[]", item));
        }
        // Settings have a list of their own, so one stands for all.
        node.properties().stream()
                .filter(field -> !path.endsWith(".settings") || field.getKey().equals("mode"))
                .forEach(field -> noteJson(path + "." + field.getKey(), field.getValue()));
    }

    private void noteFlags(String command, Run help) {
        for (MatchResult row :
                find("(?m)^ {2,6}((?:-\\w, )?-\\S+)", help.exits(0).out())) {
            String value =
                    row.group(1).contains("[=") ? " [VALUE]" : row.group(1).contains("=") ? " VALUE" : "";
            for (MatchResult flag : find("(?:^| )(-[\\w-]+)", row.group(1))) {
                today.add(command + " takes " + flag.group(1) + value);
            }
        }
    }

    private static List<MatchResult> find(String pattern, String text) {
        return Pattern.compile(pattern).matcher(text).results().toList();
    }
}
