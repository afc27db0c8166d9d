package org.mellon.it.apache;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.mellon.it.harness.Deployed;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Parallel;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.War;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.Page;
import org.mellon.testidp.ResponseBuilder;
import org.mellon.testidp.SamlMessage;
import org.mellon.testidp.TestIdp;
import org.mellon.testidp.TestUser;

/** Runs mod_auth_mellon and Mellon EE from one file at one public address, with the very same signed responses. */
@Tag("system")
class DifferentialIT {
    private static final Pattern EXPORTED = Pattern.compile("(MELLON|X|OWN)_.*");
    private static final Pattern LOCATION = Pattern.compile("(?m)^<Location (/diff/[\\w/-]+)>");

    /** Paths to try beside that of each plain location. */
    private static final List<String> MORE_PATHS = List.of(
            "/",
            "/page",
            "/auth/a/b",
            "/authx",
            "/Auth",
            "/%61uth",
            "/slash/x",
            "/wild/a/end",
            "/wild/a/b/end",
            "/wild/a/end/x",
            "/n/12",
            "/n/1a",
            "/a/b.pdf",
            "/a/b.pdfx",
            "/defined/x",
            "/included",
            "/response-dump");

    /** Where we differ on purpose: the visitor and the path, then mod_auth_mellon's status and ours. */
    private static final Map<String, String> OTHER_STATUS = Map.of(
            "john /diff/c16", "200 403",
            "mary /diff/c16", "200 403",
            "john /diff/c21", "200 403",
            "mary /diff/c21", "200 403",
            "mary /diff/literal", "200 403",
            "nobody /diff/slash", "200 303");

    @TempDir
    static Path folder;

    private static TlsProxy proxy;
    private static List<Deployed> deployments = List.of();
    private static List<String> paths;
    private static Map<String, SamlMessage> responses;
    private static Map<String, Answer> byApache;

    private record Answer(int status, String caller, Map<String, String> variables) {}

    @BeforeAll
    static void askApacheAndDeploy() throws IOException {
        proxy = new TlsProxy();
        TestIdp idp = TestIdp.builder().offline();
        Path rules = writeRules(idp);
        paths = Stream.of(
                        LOCATION.matcher(Files.readString(rules)).results().map(location -> location.group(1)),
                        MORE_PATHS.stream().map(path -> "/diff" + path),
                        Stream.of("/diff/slash"))
                .flatMap(Function.identity())
                .distinct()
                .toList();
        deployments = Parallel.map(
                Server.selected(),
                server -> server.deploy(War.unconfigured("diff")
                        .set("config", rules)
                        .classes(PrintEnv.class)
                        .build()));
        responses = Map.of(
                "john",
                response(idp, "u1")
                        .attribute("uid", "jdoe")
                        .attribute("mail", "John.Doe@Example.com")
                        .attribute("groups", "staff", "admin-eu")
                        .attribute("region", "eu")
                        .attribute("rate", "50%")
                        .attribute("urn:oid:2.5.4.42", "John Q")
                        .build(),
                "mary",
                response(idp, "u2")
                        .attribute("uid", "mary")
                        .attribute("groups", "student", "", "student", "a;b")
                        .attribute("mail", "mary@example.org")
                        .attribute("groups", "admin-.*")
                        .attribute("region", "us")
                        .attribute("phone", "123")
                        .attribute("blank", "")
                        .build(),
                "lab",
                response(idp, "u3")
                        .attribute("o", "R&D")
                        .attribute("note", "Zoë\n東: 1")
                        .build());
        try (Httpd apache = new Httpd(rules)) {
            byApache = ask(apache.port());
        }
    }

    @AfterAll
    static void stop() {
        proxy.close();
        Parallel.forEach(deployments, Deployed::close);
    }

    @OnEachServer
    void statusesCallersAndVariablesAgreeButForTheListedDifferences(Server server) {
        Map<String, Answer> ours = ask(server.port());

        assertThat(byApache.values()).extracting(Answer::status).contains(200, 303, 401, 403);
        assertThat(ours.keySet()).containsAll(OTHER_STATUS.keySet()).allSatisfy(request -> {
            Answer theirs = byApache.get(request);
            Answer own = ours.get(request);
            if (OTHER_STATUS.containsKey(request)) {
                assertThat(theirs.status() + " " + own.status()).isEqualTo(OTHER_STATUS.get(request));
            } else if (request.contains("/headers")) {
                Map<String, String> expected = new TreeMap<>(theirs.variables());
                // Where a file forgets to unset an identity header, Apache passes the visitor's own on.
                boolean forged = expected.remove("HTTP_X_H_BARE", "forged");
                assertThat(forged).as(request).isEqualTo(request.matches("nobody .*|.*/off"));
                assertThat(own.variables()).as(request).isEqualTo(expected);
            } else if (request.startsWith("lab ")) {
                assertThat(theirs.variables()).containsEntry("MELLON_o", "R&amp;D");
                assertThat(own.variables()).containsEntry("MELLON_o", "R&D");
            } else {
                assertThat(own).isEqualTo(theirs);
            }
        });
    }

    private static Path writeRules(TestIdp idp) throws IOException {
        War.SP_KEY.writePem(folder.resolve("sp.key"), folder.resolve("sp.cert"));
        Files.writeString(folder.resolve("idp.xml"), idp.metadata());
        Files.writeString(folder.resolve("staff.inc"), "MellonEnable auth\nMellonRequire groups staff\n");
        try (InputStream rules = DifferentialIT.class.getResourceAsStream("mellon.conf")) {
            String text = "Define FOLDER %s\nServerName %s\n".formatted(folder, proxy.url(""))
                    + new String(rules.readAllBytes(), UTF_8);
            return Files.writeString(folder.resolve("mellon.conf"), text);
        }
    }

    private static ResponseBuilder response(TestIdp idp, String nameId) {
        Instant later = Instant.now().plus(Duration.ofMinutes(30));
        return idp.response(proxy.url("/diff/mellon/metadata"), proxy.url("/diff/mellon/postResponse"))
                .user(TestUser.named(nameId))
                .nameId(nameId)
                .notOnOrAfter(later)
                .confirmationNotOnOrAfter(later);
    }

    /** Signs each visitor in once, and returns the answer at every path. */
    private static Map<String, Answer> ask(int port) {
        Map<String, Answer> answers = new TreeMap<>();
        for (String visitor : List.of("nobody", "john", "mary", "lab")) {
            Browser browser = proxy.browserFor(port);
            if (responses.containsKey(visitor)) {
                Map<String, String> form = responses.get(visitor).form("/diff/auth");
                Page landing = browser.send(BrowserRequest.post(proxy.url("/diff/mellon/postResponse"), form));
                assertThat(landing.status())
                        .as("the login of %s: %s", visitor, landing)
                        .isEqualTo(200);
            }
            for (String path : visitor.equals("lab") ? List.of("/diff/auth", "/diff/headers/text") : paths) {
                BrowserRequest request = BrowserRequest.get(proxy.url(path));
                for (String name : List.of("X-H-User", "X-H-Early", "X-H-List", "X-H-Bare")) {
                    request = request.header(name, "forged");
                }
                Page page = browser.oneHop().send(request);
                answers.put(visitor + " " + path, path.startsWith("/diff/headers") ? headers(page) : answer(page));
            }
        }
        return answers;
    }

    private static Answer headers(Page page) {
        Map<String, String> variables = Httpd.variables(new String(page.bytes(), UTF_8));
        variables.keySet().removeIf(name -> !name.startsWith("HTTP_X_H_"));
        return new Answer(page.status(), null, variables);
    }

    private static Answer answer(Page page) {
        if (page.status() != 200) {
            return new Answer(page.status(), null, Map.of());
        }
        boolean ours = page.header("Probe").isPresent();
        Map<String, String> variables = new TreeMap<>(ours ? Probe.of(page).variables() : Httpd.variables(page.body()));
        String caller = ours ? Probe.of(page).caller() : variables.get("REMOTE_USER");
        variables.keySet().removeIf(EXPORTED.asMatchPredicate().negate());
        // The session's dump is in another format.
        variables.computeIfPresent("MELLON_SESSION", (name, dump) -> dump.isEmpty() ? "" : "a dump");
        return new Answer(200, caller, variables);
    }
}
