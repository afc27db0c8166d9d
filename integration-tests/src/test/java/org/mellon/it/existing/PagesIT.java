package org.mellon.it.existing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.mellon.it.existing.pages.Accessibility;
import org.mellon.it.existing.pages.ClosedAccounts;
import org.mellon.it.existing.pages.Reports;
import org.mellon.it.existing.pages.Vault;
import org.mellon.it.harness.Build;
import org.mellon.it.harness.Chromium;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Parallel;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.War;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.Page;
import org.mellon.testidp.TestIdp;
import org.mellon.testidp.TestUser;
import org.openqa.selenium.By;

/**
 * pages.adoc, on an application with our pages ({@code /built-in}) and one with its own ({@code /branded}).
 * FailClosedIT has a faulty template, and LoginIT the {@code errorPage} setting.
 */
class PagesIT {
    private static final String FOLDER = "WEB-INF/mellon-pages/";
    private static final String BUILT_IN = "/built-in";
    private static final String BRANDED = "/branded";

    /** Its form comes before ours, and it has no refresh element. */
    private static final String LAYOUT = """
            \uFEFF<!DOCTYPE html>\r
            <html lang="{{lang}}">\r
            <title>{{title}}</title><link rel="stylesheet" href="{{assets}}theme.css">\r
            <style>h1 { color: rgb(1, 2, 3) }</style>\r
            <header><img src="{{assets}}logo.svg" alt="Acme">\r
            <form action="{{homeUrl}}"><input name="find"><button>{{button.search}}</button></form></header>\r
            <h1>{{title}}</h1>{{content}}<footer>{{acme.support}}</footer>\r
            """;

    private static TestIdp idp;
    private static List<WebArchive> wars;

    @BeforeAll
    static void deploy() {
        idp = TestIdp.builder().host("localhost").start();
        idp.addUser(TestUser.named("carol"));
        wars = List.of(
                common(BUILT_IN).build(),
                withOwnPages(with403Page(common(BRANDED))).build());
        Parallel.forEach(Server.selected(), server -> {
            wars.forEach(server::deploy);
            List.of(BUILT_IN, BRANDED).forEach(app -> idp.register(URI.create(server.url(app + "/mellon/metadata"))));
        });
    }

    @AfterAll
    static void undeploy() {
        Parallel.forEach(Server.selected(), server -> wars.forEach(server::undeploy));
        idp.close();
    }

    /** Every page appears: the IdP takes only POST and no logout, the cookie is Strict, and {@code /any} has two IdPs. */
    private static War common(String context) {
        String metadata = idp.metadata().replaceAll("<md:Single(LogoutService|\\w+ [^>]*HTTP-Redirect)[^>]*>", "");
        return War.named(context.substring(1))
                .classes(Vault.class, ClosedAccounts.class)
                .keys()
                .idpMetadata(metadata)
                .resource("other.xml", metadata.replace(idp.entityId() + "\"", "https://other.example/idp\""))
                .set("postReplay", true)
                .set("cookieSameSite", "strict")
                .location("/any", "mode", "auth")
                .location("/any", "idpMetadata", "classpath:idp.xml, classpath:other.xml")
                .location("/any", "endpointPath", "/any/mellon")
                .location("/any", "cookieName", "mellon-any")
                .location("/staff", "mode", "auth")
                .location("/staff", "conditions", "groups admin")
                .location("/lounge", "mode", "info")
                .location("/lounge", "conditions", "groups admin")
                .probeAt("/user/*", "/admin/*", "/any/*", "/probe");
    }

    private static War with403Page(War war) {
        return war.classes(Reports.class, Reports.Report.class, Reports.Versions.class)
                .location("/rest/report", "mode", "auth")
                .location("/rest/report", "conditions", "groups admin")
                .location("/resources/staff", "mode", "auth")
                .location("/resources/staff", "conditions", "groups admin")
                .file(
                        "WEB-INF/faces-config.xml",
                        "<faces-config xmlns='https://jakarta.ee/xml/ns/jakartaee' version='4.0'/>")
                .file("staff/file.txt", "SECRET")
                .file("staff/page.xhtml", "<html xmlns='http://www.w3.org/1999/xhtml'>#{'SECRET'}</html>")
                .file("resources/staff/app.js", "SECRET")
                .file("WEB-INF/denied.xhtml", """
                        <html xmlns="http://www.w3.org/1999/xhtml"><body>
                        <h1>Acme says no</h1>
                        <p id="summary">#{requestScope['org.mellon.refusal'].summary}</p>
                        <p id="reason">#{requestScope['org.mellon.refusal'].reason}</p>
                        <p id="reference">#{requestScope['org.mellon.refusal'].reference}</p>
                        <p id="basket">#{sessionScope.basket}</p>
                        </body></html>
                        """)
                .webXml(
                        "<error-page><error-code>403</error-code><location>/WEB-INF/denied.xhtml</location></error-page>");
    }

    private static War withOwnPages(War war) {
        return war.file(FOLDER + "layout.html", LAYOUT)
                .file(FOLDER + "refusal.html", "<p id=own-refusal>{{status}} {{reason}}: {{summary}}</p>")
                .file(
                        FOLDER + "chooser.html",
                        "<ol id=own-chooser>{{#choices}}<li><a href='{{url}}'>{{name}}</a>{{/choices}}</ol>")
                .file(FOLDER + "post.html", "<form id=own-post method=post action='{{action}}'>{{fields}}</form>")
                .file(FOLDER + "replay.html", """
                        <form id=own-replay method=post action="{{action}}" enctype="{{enctype}}" accept-charset="{{charset}}">
                        {{fields}}</form>""")
                .file(FOLDER + "signing-in.html", "<a id=own-signing-in href='{{continueUrl}}'>{{button.continue}}</a>")
                .file(FOLDER + "signed-out.html", "<!DOCTYPE html><html lang='{{lang}}'><p id=own-signed-out>{{title}}")
                .file(FOLDER + "theme.css", "footer { color: rgb(4, 5, 6) }")
                .file(FOLDER + "logo.svg", "<svg xmlns='http://www.w3.org/2000/svg' width='7' height='7'/>")
                .file(FOLDER + "notes.txt", "SECRET")
                .file(FOLDER + "messages.properties", "acme.support=Call <Acme>")
                .file(FOLDER + "messages_de.properties", "\uFEFFrefusal.title.not-found=Hier ist’s nicht\r\n")
                .file(FOLDER + "messages_pt_BR.properties", "refusal.title.not-found=Página não encontrada");
    }

    private static Browser signedIn(Server server, String app, String user) {
        Browser browser = new Browser();
        assertThat(Probe.of(browser.open(server.url(app + "/user/")).logIn(user, user))
                        .caller())
                .isEqualTo(user);
        return browser;
    }

    private static Page in(String language, Browser browser, String url) {
        return browser.send(BrowserRequest.get(url).header("Accept-Language", language));
    }

    private static Document html(Page page) {
        return Jsoup.parse(page.body());
    }

    private static void assertOn403Page(Page page, String reason) {
        assertThat(page.status()).as("%s", page).isEqualTo(403);
        assertThat(page.body()).as(page.url()).contains("Acme says no").doesNotContain("SECRET");
        assertThat(html(page).select("#reason").text()).isEqualTo(reason);
        assertThat(page.header("Mellon-Reason")).hasValue(reason);
        assertThat(page.headers("Cache-Control").toString()).contains("no-store");
    }

    @OnEachServer
    void failedConditionGoesToThe403PageAndNothingProtectedRuns(Server server) {
        Browser bob = signedIn(server, BRANDED, "bob");
        Browser alice = signedIn(server, BRANDED, "alice");
        String opened = new Browser().open(server.url(BRANDED + "/open/vault")).body();

        assertOn403Page(bob.open(server.url(BRANDED + "/staff/vault")), "conditions-not-met");
        assertOn403Page(
                bob.send(BrowserRequest.post(server.url(BRANDED + "/staff/vault"), Map.of())), "conditions-not-met");
        assertThat(new Browser().open(server.url(BRANDED + "/open/vault")).body())
                .isEqualTo(opened);
        assertThat(List.of(
                        "/staff/vault",
                        "/staff/file.txt",
                        "/staff/page.xhtml",
                        "/faces/staff/page.xhtml",
                        "/jakarta.faces.resource/app.js.xhtml?ln=staff",
                        "/rest/report",
                        "/rest/v1/report"))
                .allSatisfy(path -> {
                    assertOn403Page(bob.open(server.url(BRANDED + path)), "conditions-not-met");
                    assertThat(alice.open(server.url(BRANDED + path)).body())
                            .as(path)
                            .contains("SECRET");
                });
    }

    @OnEachServer
    void codeThatIgnoresARefusedAuthenticateServesNothing(Server server) {
        String url = server.url(BRANDED + "/lounge/vault?careless");

        Page page = signedIn(server, BRANDED, "bob").open(url);

        assertThat(page.text()).contains("403 conditions-not-met").doesNotContain("SECRET");
        assertThat(signedIn(server, BRANDED, "alice").open(url).text()).contains("SECRET");
    }

    @OnEachServer
    void the403PageLearnsTheSummaryAndTheReferenceOfTheLog(Server server) {
        Browser bob = signedIn(server, BRANDED, "bob");

        Page page = in("fr", bob, server.url(BRANDED + "/staff/vault"));

        assertThat(html(page).select("#summary").text()).isEqualTo("Votre compte n’a pas accès à cette page.");
        assertThat(page.headers("Vary")).contains("Accept-Language");
        server.awaitLog("reference=" + html(page).select("#reference").text() + " reason=conditions-not-met");
        assertThat(html(bob.open(server.url(BRANDED + "/admin/"))).text())
                .as("a missing role, which the server refuses")
                .isEqualTo("Acme says no");
    }

    @OnEachServer
    void refusedLoginShowsTheApplicationsWordsAsText(Server server) {
        Page theirs = new Browser().open(server.url(BRANDED + "/user/")).logIn("carol", "carol");
        Page ours = new Browser().open(server.url(BUILT_IN + "/user/")).logIn("carol", "carol");

        assertThat(theirs.status()).isEqualTo(403);
        assertThat(theirs.text()).contains(ClosedAccounts.WORDS).doesNotContain("Acme says no");
        assertThat(ours.text()).contains("Access denied", ClosedAccounts.WORDS);
    }

    @OnEachServer
    void the403PageDoesNotSeeAnEarlierUsersHttpSession(Server server) {
        Browser shared = signedIn(server, BRANDED, "bob");
        shared.open(server.url(BRANDED + "/open/vault"));
        assertThat(html(shared.open(server.url(BRANDED + "/staff/vault")))
                        .select("#basket")
                        .text())
                .as("bob's own")
                .isEqualTo("SECRET");
        idp.addUser(TestUser.named("dave").with("groups", "user"));
        String daves = signedIn(server, BRANDED, "dave").cookies().get("mellon-cookie");
        String cookies = "JSESSIONID=" + shared.cookies().get("JSESSIONID") + "; mellon-cookie=" + daves;

        Page page = new Browser()
                .send(BrowserRequest.get(server.url(BRANDED + "/staff/vault")).header("Cookie", cookies));

        assertOn403Page(page, "conditions-not-met");
    }

    @OnEachServer
    void without403PageOursIsShownAndScriptsStillGetJson(Server server) throws IOException {
        Page ours = signedIn(server, BUILT_IN, "bob").open(server.url(BUILT_IN + "/staff/vault"));
        Page json = signedIn(server, BRANDED, "bob")
                .send(BrowserRequest.get(server.url(BRANDED + "/staff/vault"))
                        .header("X-Requested-With", "XMLHttpRequest")
                        .header("Accept-Language", "de"));

        assertThat(ours.status()).isEqualTo(403);
        assertThat(ours.text()).contains("Access denied", "conditions-not-met");
        assertThat(json.status()).isEqualTo(403);
        assertThat(new ObjectMapper().readTree(json.body()).path("message").asText())
                .isEqualTo("Your account does not have access to this page.");
    }

    /** Goes through a login, and returns each page on the way by the name of its template. */
    private static Map<String, Page> everyPage(Server server, String app, String language) {
        Browser browser = new Browser().oneHop();
        Map<String, Page> pages = new LinkedHashMap<>();
        pages.put("refusal", in(language, browser, server.url(app + "/mellon/postResponse")));
        pages.put("chooser", in(language, browser, server.url(app + "/any/mellon/login?ReturnTo=" + app + "/any/")));
        Page page = browser.send(BrowserRequest.post(server.url(app + "/user/"), Map.of("note", "kept"))
                .from(server.url(app + "/"))
                .header("Accept-Language", language));
        while (page.header("Probe").isEmpty()) {
            if (page.header("Content-Language").isPresent()) {
                pages.put(List.of("post", "signing-in", "replay").get(pages.size() - 2), page);
            }
            page = page.isLoginPage()
                    ? page.logIn("bob", "bob")
                    : browser.send(page.next().orElseThrow().header("Accept-Language", language));
        }
        assertThat(page.body()).contains("\"note\":[\"kept\"]");
        String logout = server.url(app + "/mellon/logout");
        pages.put(
                "signed-out",
                browser.send(BrowserRequest.post(
                                logout,
                                idp.logoutRequest(logout, "nobody").build().form(null))
                        .header("Accept-Language", language)));
        assertThat(pages).hasSize(6);
        return pages;
    }

    @OnEachServer
    void everyPageIsInTheVisitorsLanguageAndSaysSo(Server server) {
        Map<String, Page> pages = everyPage(server, BUILT_IN, "ja, de-AT;q=0.9, en;q=0.5");

        assertThat(pages.values())
                .allSatisfy(page -> {
                    assertThat(html(page).select("html").attr("lang")).isEqualTo("de");
                    assertThat(page.headers("Content-Language")).containsExactly("de");
                    assertThat(page.headers("Vary")).contains("Accept-Language");
                })
                .map(page -> html(page).title())
                .containsExactly(
                        "Wir konnten nicht fortfahren",
                        "Wählen Sie Ihre Organisation",
                        "Weiter zu Ihrer Organisation",
                        "Sie werden angemeldet",
                        "Ihr Formular wird gesendet",
                        "Sie sind abgemeldet");
        Map.of("es", "Esta página no existe.", "fr", "Cette page n’existe pas.", "ja", "There is no such page.")
                .forEach((language, summary) -> assertThat(
                                in(language, new Browser(), server.url(BUILT_IN + "/mellon/x"))
                                        .text())
                        .contains(summary));
    }

    @OnEachServer
    void everyPageCanBeReplacedAndSharesTheLayoutUnlessItIsAWholeDocument(Server server) {
        everyPage(server, BRANDED, "en").forEach((name, page) -> {
            assertThat(html(page).select("#own-" + name)).as("%s", page).hasSize(1);
            assertThat(html(page).select("footer").text()).isEqualTo(name.equals("signed-out") ? "" : "Call <Acme>");
            assertThat(page.header("Content-Security-Policy").orElseThrow()).startsWith("script-src 'self';");
        });
    }

    @OnEachServer
    void applicationChangesAWordAndAddsALanguage(Server server) {
        Page german = in("de", new Browser(), server.url(BRANDED + "/mellon/x"));
        Page portuguese = in("pt", new Browser(), server.url(BRANDED + "/mellon/x"));

        assertThat(german.text()).contains("Hier ist’s nicht", "404 endpoint-unknown: Diese Seite gibt es nicht.");
        assertThat(portuguese.text()).contains("Página não encontrada", "There is no such page.");
        assertThat(portuguese.header("Content-Language")).hasValue("pt-BR");
        server.awaitLog("The language pt-BR lacks these keys");
    }

    @OnEachServer
    void onlyTheFoldersAssetsArePublic(Server server) {
        assertThat(new Browser()
                        .open(server.url(BRANDED + "/any/mellon/logo.svg"))
                        .header("Content-Type"))
                .hasValueSatisfying(type -> assertThat(type).startsWith("image/svg+xml"));
        for (String name : List.of("notes.txt", "layout.html", "messages.properties")) {
            assertThat(new Browser()
                            .open(server.url(BRANDED + "/mellon/" + name))
                            .status())
                    .isEqualTo(404);
        }
    }

    @Tag("system")
    @OnEachServer
    void chromiumLoadsTheApplicationsDesignAndSignsInThroughItsPages(Server server) {
        Chromium chromium = Chromium.fresh().open(server.url(BRANDED + "/mellon/x"));

        assertThat(chromium.driver().findElement(By.tagName("h1")).getCssValue("color"))
                .contains("1, 2, 3");
        assertThat(chromium.driver().findElement(By.tagName("footer")).getCssValue("color"))
                .contains("4, 5, 6");
        assertThat(chromium.driver().findElement(By.tagName("img")).getDomProperty("naturalWidth"))
                .isEqualTo("7");
        assertThat(chromium.open(server.url(BRANDED + "/user/"))
                        .signIn("bob", "bob")
                        .probe()
                        .caller())
                .isEqualTo("bob");
    }

    /** In German, whose words are the longest. The pages are the same on each server. */
    @Tag("system")
    @Test
    void builtInPagesFitAPhoneAndHaveLabelsContrastAndKeyboardAccess() throws IOException {
        Server server = Server.selected().get(0);
        Path screenshots = Build.emptyDirectory("screenshots-at-phone-width");

        try (Accessibility browser = new Accessibility(server.url(BUILT_IN + "/mellon/x"), screenshots)) {
            for (Map.Entry<String, Page> page :
                    everyPage(server, BUILT_IN, "de").entrySet()) {
                assertThat(browser.faultsOf(page.getKey(), page.getValue().body()))
                        .as(page.getKey())
                        .isEmpty();
            }
            assertThat(browser.faultsOf("faulty", "<p><font color=silver>Pale</font><input tabindex=-1><hr width=900>")
                            .toString())
                    .as("the checks can fail")
                    .contains("contrast", "label", "wider", "Tab");
        }
    }
}
