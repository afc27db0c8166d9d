package org.mellon.it.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.mellon.it.gate.GateApp.COOKIE;
import static org.mellon.it.gate.GateApp.assertRefused;
import static org.mellon.it.gate.GateApp.cookieOf;
import static org.mellon.it.gate.GateApp.raw;
import static org.mellon.it.gate.GateApp.signedIn;
import static org.mellon.it.gate.GateApp.with;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.ServerKind;
import org.mellon.testidp.Browser;

/** No spelling of a path reaches a resource that its plain path would not. */
class PathsIT {
    private static final long SEED = 20_261_224;
    private static final int SPELLINGS = 600;

    private static final List<String> GUARDED = List.of(
            "/members/page.xhtml",
            "/staff/page.xhtml",
            "/admin/page.xhtml",
            "/open/exact.xhtml",
            "/members/file.txt",
            "/members/page.jsp",
            "/resources/private/app.js",
            "/rest/members/list",
            "/rest/ledger");

    private static final List<String> OTHER_NAMES = List.of(
            "/faces/members/page.xhtml",
            "/faces/faces/members/page.xhtml",
            "/facesmembers/page.xhtml",
            "/faces/facesmembers/page.xhtml",
            "/members/page.jsf",
            "/%6dembers/page.xhtml",
            "/members;x=1/page.xhtml",
            "/faces/staff/page.xhtml",
            "/faces/admin/page.xhtml",
            "/faces/faces/admin/page.xhtml",
            "/faces/facesadmin/page.xhtml",
            "/open/exact.jsf",
            "/open/exact.faces",
            "/faces/open/exact.xhtml",
            "/jakarta.faces.resource/app.js.xhtml?ln=private",
            "/faces/jakarta.faces.resource/private/app.js",
            "/rest/v1/members/list",
            "/rest/v1/ledger",
            "/rest/ledger/");

    private static String get(Server server, String path, Browser browser) {
        return raw(server, "GET /gate" + path, "127.0.0.1", "Cookie: " + cookieOf(browser, COOKIE) + "\r\n", "");
    }

    @OnEachServer
    void applicationsListenerThatThrowsDoesNotSkipTheCheck(Server server) {
        assertThat(raw(server, "GET /gate/faces/open/page.xhtml", "127.0.0.1", "Fail: 1\r\n", ""))
                .contains("PUBLIC");
        assertThat(raw(server, "GET /gate/faces/members/page.xhtml", "127.0.0.1", "Fail: 1\r\n", ""))
                .startsWith("HTTP/1.1 303")
                .doesNotContain("SECRET");
    }

    @OnEachServer
    void otherNamesOfAResourceAskForALoginAndThenOpen(Server server) {
        Browser admin = signedIn(server, "alice");
        List<String> working = Stream.concat(GUARDED.stream(), OTHER_NAMES.stream())
                .filter(path -> get(server, path, admin).contains("SECRET"))
                .toList();

        assertThat(working)
                .containsAll(GUARDED)
                .contains(
                        "/%6dembers/page.xhtml",
                        "/members/page.jsf",
                        "/faces/faces/members/page.xhtml",
                        "/faces/admin/page.xhtml",
                        "/faces/faces/admin/page.xhtml",
                        "/rest/v1/members/list",
                        "/rest/v1/ledger",
                        "/jakarta.faces.resource/app.js.xhtml?ln=private");
        assertThat(working)
                .allSatisfy(path -> assertThat(get(server, path, new Browser()))
                        .as(path)
                        .startsWith("HTTP/1.1 303")
                        .contains("SAMLRequest=")
                        .doesNotContain("SECRET"));
        assertThat(get(server, "//members/page.xhtml;x=1", new Browser())).contains("SAMLRequest=");
    }

    @OnEachServer
    void otherNamesKeepConditionsAndRoles(Server server) {
        Browser user = signedIn(server, "bob");

        assertThat(List.of(
                        "/faces/faces/staff/page.xhtml", "/faces/admin/page.xhtml", "/rest/v1/ledger", "/rest/ledger/"))
                .allSatisfy(path -> assertThat(get(server, path, user))
                        .as(path)
                        .startsWith("HTTP/1.1 403")
                        .doesNotContain("SECRET"));
    }

    @OnEachServer
    void otherNamesBringNoCallerThatTheTargetWouldNotHave(Server server) {
        Browser user = signedIn(server, "bob");

        assertThat(get(server, "/named/page.xhtml", user)).contains("caller=bob@example.org");
        assertThat(get(server, "/faces/named/page.xhtml", user))
                .startsWith("HTTP/1.1 400")
                .contains("path-ambiguous")
                .doesNotContain("caller=");
    }

    @OnEachServer
    void delegatesCallerReachesNoTargetThatDoesNotDelegate(Server server) {
        String token = "Authorization: Bearer robot-token\r\n";

        assertThat(raw(server, "GET /gate/user/page.xhtml", "127.0.0.1", token, ""))
                .startsWith("HTTP/1.1 303");
        assertThat(raw(server, "GET /gate/faces/faces/user/page.xhtml", "127.0.0.1", token, ""))
                .contains("path-ambiguous")
                .doesNotContain("caller=");
    }

    @OnEachServer
    void onWildFlyRestIsCheckedAgainEvenWithoutServices(Server server) {
        assumeTrue(server.kind() == ServerKind.WILDFLY, "Only WildFly has an adapter");
        String path = "/bare/v1/members/list";

        assertThat(get(server, path, signedIn(server, "bob"))).contains("SECRET");
        assertThat(get(server, path, new Browser())).startsWith("HTTP/1.1 303").doesNotContain("SECRET");
    }

    @OnEachServer
    void publicResourcesStayOpenUnderEachName(Server server) {
        assertThat(List.of(
                        "/open/page.xhtml",
                        "/open/page.jsf",
                        "/faces/open/page.xhtml",
                        "/open/page.xhtml;jsessionid=1",
                        "/open/file.txt",
                        "/jakarta.faces.resource/app.js.xhtml?ln=open",
                        "/rest/v1/news/today",
                        "/rest/news/a:b;page=2",
                        "/rest/news/a%20b*"))
                .allSatisfy(path ->
                        assertThat(get(server, path, new Browser())).as(path).contains("PUBLIC"));
    }

    @OnEachServer
    void noSpellingReachesWhatItsPlainPathWouldNot(Server server) {
        Browser admin = signedIn(server, "alice");
        Browser user = signedIn(server, "bob");
        List<String> plain =
                Stream.concat(GUARDED.stream(), OTHER_NAMES.stream()).toList();
        Random random = new Random(SEED);
        int reaching = 0;
        for (int i = 0; i < SPELLINGS; i++) {
            String start = plain.get(i % plain.size());
            String path = start;
            for (int changes = 1 + random.nextInt(2); changes > 0; changes--) {
                path = respell(path, random);
            }
            assertThat(get(server, path, new Browser()))
                    .as("anonymous at %s", path)
                    .doesNotContain("SECRET");
            if (start.matches(".*(staff|admin|ledger).*")) {
                assertThat(get(server, path, user)).as("bob at %s", path).doesNotContain("SECRET");
            }
            if (i % 3 == 0 && get(server, path, admin).contains("SECRET")) {
                reaching++;
            }
        }
        assertThat(reaching)
                .as("sampled spellings that lead an admin to the resource")
                .isGreaterThan(SPELLINGS / 30);
    }

    private static String respell(String path, Random random) {
        int at = random.nextInt(path.length());
        int slash = Math.max(0, path.lastIndexOf('/', at));
        String before = path.substring(0, slash);
        String after = path.substring(slash + 1);
        return switch (random.nextInt(6)) {
            case 0 ->
                before + pick(random, "//", "/./", "/x/../", "/x/..;/", "/x/%2e%2e/", "/%2e/", "/;/", "/.;a/") + after;
            case 1 -> before + pick(random, ";a=b/", ";/", "%3Ba/", "%2F", "%5C", "\\", "%252F", "%20/", "./") + after;
            case 2 ->
                at == 0
                        ? path
                        : path.substring(0, at)
                                + pick(random, "%", "%", "%25")
                                + "%02x".formatted((int) path.charAt(at))
                                + path.substring(at + 1);
            case 3 ->
                pick(random, "/faces/", "/faces", "/faces/faces", "/faces//", "/faces;a/", "/off/../", "/faces/off/../")
                        + path.substring(1);
            case 4 -> path + pick(random, "/", ";a", "/.", ".xhtml", ".jsf", "%00", "%20", ".", "/;a", ";.css", "//");
            default ->
                path.replace(".xhtml", pick(random, ".jsf", ".faces", "", ".XHTML", ".jsp"))
                        .replace("/rest/", "/rest/v1/");
        };
    }

    private static String pick(Random random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    @OnEachServer
    void pathWithSeveralReadingsIsRefused(Server server) {
        assertThat(List.of(
                        "/members/../open/file.txt",
                        "/faces/facesmembers/page.xhtml",
                        "/faces/facesadmin/page.xhtml",
                        "/faces/facesmembers%2Fpage.xhtml",
                        "/faces/faces%256dembers/page.xhtml"))
                .allSatisfy(path -> assertThat(get(server, path, new Browser()))
                        .as(path)
                        .startsWith("HTTP/1.1 400")
                        .contains("path-ambiguous"));
        // Payara takes an escaped slash for a slash, so there it has one reading.
        assertThat(get(server, "/members%2Fpage.xhtml", new Browser()))
                .containsPattern(server.kind() == ServerKind.WILDFLY ? "path-ambiguous" : "^HTTP/1.1 303");
    }

    @OnEachServer
    void locationsDoNotApplyToForwardsAndIncludes(Server server) {
        assertThat(List.of(
                        "forward?value=/members/page.xhtml",
                        "forward?value=/rest/members/list",
                        "include?value=/members/page.jsp"))
                .allSatisfy(action -> assertThat(get(server, "/do/" + action, new Browser()))
                        .as(action)
                        .contains("SECRET"));
    }

    @OnEachServer
    void modesOnlyAddToWhatTheApplicationProtects(Server server) {
        assertThat(with(server, "/do/see").body()).startsWith("caller=null");
        assertRefused(with(server, "/signedIn/"), 401, "login-required");

        String alice = cookieOf(signedIn(server, "alice"), COOKIE);

        assertThat(with(server, "/do/see", alice).body()).startsWith("caller=alice");
        assertThat(Probe.of(with(server, "/signedIn/", alice)).caller()).isEqualTo("alice");
        assertThat(with(server, "/off/do/variable?value=MELLON_uid", alice).body())
                .startsWith("caller=null value=null,null");
        assertRefused(with(server, "/protected/off", alice), 403, "login-switched-off");
    }

    @OnEachServer
    void onlyWhatDependsOnTheVisitorIsKeptOutOfCaches(Server server) {
        String alice = cookieOf(signedIn(server, "alice"), COOKIE);

        assertThat(List.of("/members/file.txt", "/do/see", "/faces/faces/members/page.xhtml", "/protected/"))
                .allSatisfy(path -> assertThat(with(server, path, alice).headers("Cache-Control"))
                        .as(path)
                        .anyMatch(value -> value.matches(".*(private|no-store).*")));
        assertThat(with(server, "/open/file.txt", alice).headers("Cache-Control"))
                .isEmpty();
        assertThat(with(server, "/off/do/see", alice).headers("Cache-Control")).isEmpty();
        assertThat(with(server, "/members/cached/file.txt", alice))
                .satisfies(page -> assertThat(page.body()).isEqualTo("SECRET"))
                .satisfies(page -> assertThat(page.headers("Cache-Control")).isEmpty());
        assertThat(with(server, "/members/do/cache?value=max-age=60", alice).headers("Cache-Control"))
                .containsExactly("max-age=60");
        if (server.kind() == ServerKind.WILDFLY) {
            assertThat(with(server, "/protected/", alice)
                            .header("Cache-Control")
                            .orElse(""))
                    .contains("no-store");
        }
    }
}
