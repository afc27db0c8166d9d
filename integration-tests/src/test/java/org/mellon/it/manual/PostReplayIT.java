package org.mellon.it.manual;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.it.manual.App.CAMPUS;
import static org.mellon.it.manual.App.IDP;
import static org.mellon.it.manual.App.OTHER_IDP;

import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.Page;
import org.mellon.testidp.ResponseBuilder;

/** login-flows.adoc, "POST replay". PagesInChromiumIT has the replay of a file, which needs JavaScript. */
class PostReplayIT extends ManualSection {

    private static final int POST_SIZE = 2_000;
    private static final int POST_COUNT = 3;
    private static final Duration SHORT_SESSION = Duration.ofSeconds(3);

    static void configure(Locations intranet, Locations campus) {
        intranet.add("replay", "postReplay=true")
                .add("replay-strong", "postReplay=true", "authnContexts=" + StepUpIT.STRONG)
                .add("feedback", "postReplay=true", "mode=info");
        intranet.war().set("postSize", POST_SIZE).set("postCount", POST_COUNT).constraint("/feedback/*", "**", "POST");
        campus.add("replay", "postReplay=true", "defaultIdp=" + IDP.entityId());
        campus.war().set("postTtl", "1s");
    }

    /** Anyone may see the page, but web.xml wants a caller for its POST. */
    @OnEachServer
    void facesPostbackRunsAfterTheLogin(Server server) {
        String url = url(server, "/feedback/page.xhtml");
        Map<String, String> fields = Map.of("text", "thé & <b>", "save", "Save");

        Page replayed = new Browser().open(url).submit(fields).logIn("bob", "bob");
        Page direct = signedIn(server, "bob").open(url).submit(fields);

        assertThat(replayed.text()).contains("bob saved thé & <b>").isEqualTo(direct.text());
    }

    /** Faces keeps the view in the HttpSession, which is also all that shows whose form it is. */
    @OnEachServer
    void formInProgressSurvivesAnExpiredSessionForTheSameLastingNameOnly(Server server) throws InterruptedException {
        Map<String, String> fields = Map.of("text", "tea", "save", "Save");
        Browser transientUser = new Browser();
        Page ofSameUser = formOfAnExpiringSession(new Browser(), server, response -> {});
        Page ofOtherUser = formOfAnExpiringSession(new Browser(), server, response -> {});
        formOfAnExpiringSession(transientUser, server, PostReplayIT::transientName);
        Thread.sleep(SHORT_SESSION.toMillis());
        IDP.reset();

        assertThat(ofSameUser.submit(fields).logIn("bob", "bob").text()).contains("bob saved tea");
        assertRefused(ofOtherUser.submit(fields).logIn("alice", "alice"), 403, "post-not-yours");
        IDP.editResponses(PostReplayIT::transientName);
        assertThat(transientUser.cookies()).containsKey("JSESSIONID");
        assertThat(Probe.of(logIn(transientUser, server, "bob")).httpSession()).isNull();
    }

    @OnEachServer
    void formComesBackIntactAsARealPost(Server server) {
        for (String body :
                List.of("tag=a&tag=b&text=%22%3E%3Cscript%3E+%C3%A9&submit=", "latin=%E9%80", "sjis=%93%FA%96%7B")) {
            String target = url(server, "/rest/replay/echo?x=1");
            Page replay =
                    new Browser().stopBefore("/echo").send(form(target, body)).logIn("bob", "bob");

            Page page = replay.click("Continue");

            assertThat(replay.body()).doesNotContain("<script>");
            assertThat(page.url()).isEqualTo(target);
            assertThat(page.body()).isEqualTo(body);
        }
    }

    @OnEachServer
    void formComesBackOnce(Server server) {
        Browser browser = new Browser();
        String repost = upToTheRepost(browser, server);

        assertThat(Probe.of(browser.open(repost)).parameters()).containsEntry("secret", List.of("1"));
        assertDropped(browser.open(repost));
    }

    @OnEachServer
    void anotherBrowserGetsNothingAndSpoilsNothing(Server server) {
        Browser browser = new Browser();
        String repost = upToTheRepost(browser, server);

        assertRefused(signedIn(server, "bob").open(repost), 403, "post-not-yours");
        assertThat(Probe.of(browser.open(repost)).parameters()).containsEntry("secret", List.of("1"));
    }

    @OnEachServer
    void formGoesOnlyToTheUserOfTheEarlierSession(Server server) {
        BrowserRequest form = form(url(server, "/replay-strong/probe"), "secret=1");

        assertRefused(signedIn(server, "alice").send(form).logIn("bob", "bob"), 403, "post-not-yours");
        assertThat(Probe.of(signedIn(server, "alice").send(form).logIn("alice", "alice"))
                        .parameters())
                .containsEntry("secret", List.of("1"));
    }

    @OnEachServer
    void withoutJavaScriptThePageNamesTheFilesThatWillBeMissing(Server server) {
        String body = """
                --b
                Content-Disposition: form-data; name="reason"

                travel
                --b
                Content-Disposition: form-data; name="receipt"; filename="reçu.pdf"
                Content-Type: application/pdf

                %PDF
                --b--
                """.replace("\n", "\r\n");
        BrowserRequest upload = BrowserRequest.post(
                url(server, "/replay/probe"), "multipart/form-data; boundary=b", body.getBytes(UTF_8));

        Page replay = new Browser().stopBefore("/probe").send(upload).logIn("bob", "bob");

        assertThat(replay.text()).contains("go without them: reçu.pdf");
        assertThat(new String(
                        Base64.getDecoder()
                                .decode(Probe.of(replay.click("Continue")).body()),
                        UTF_8))
                .contains("name=\"reason\"\r\n\r\ntravel\r\n");
    }

    @OnEachServer
    void postFromAnotherOriginIsNeverKept(Server server) {
        BrowserRequest form = form(url(server, "/replay/probe"), "secret=1");

        for (BrowserRequest foreign : List.of(
                form.from(OTHER_IDP.baseUrl()),
                form.header("Sec-Fetch-Site", "same-site"),
                form.notFromBrowser().header("Origin", "null"),
                form.notFromBrowser().header("Referer", OTHER_IDP.baseUrl()))) {
            assertDropped(new Browser().send(foreign).logIn("bob", "bob"));
        }
    }

    @OnEachServer
    void withoutTheSettingNoFormIsKept(Server server) {
        assertDropped(new Browser()
                .send(form(url(server, "/members/probe"), "secret=1"))
                .logIn("bob", "bob"));
    }

    @OnEachServer
    void bodyThatCannotBeKeptIsRefusedBeforeTheLogin(Server server) {
        Browser browser = new Browser().oneHop();
        for (String path : resources("replay")) {
            String url = url(server, path);

            assertRefused(
                    browser.send(BrowserRequest.post(url, "application/json", "{}".getBytes(UTF_8))),
                    415,
                    "post-type-unsupported");
            assertRefused(browser.send(form(url, "a=" + "x".repeat(POST_SIZE - 1))), 413, "post-too-large");
            assertRefused(browser.send(form(url, "a=%zz")), 400, "post-malformed");
            assertThat(browser.send(form(url, "a=" + "x".repeat(POST_SIZE - 2))).status())
                    .isEqualTo(303);
        }
    }

    @OnEachServer
    void beyondPostCountTheOldestIsDroppedAndItsSenderTold(Server server) {
        List<Page> logins = IntStream.rangeClosed(0, POST_COUNT)
                .mapToObj(i -> new Browser().send(form(url(server, "/replay/probe"), "n=" + i)))
                .toList();

        Page lost = logins.get(0).logIn("bob", "bob");

        assertRefused(lost, 410, "post-gone");
        assertDropped(lost.click("Try again"));
        assertThat(Probe.of(logins.get(1).logIn("bob", "bob")).parameters()).containsEntry("n", List.of("1"));
    }

    @OnEachServer
    void afterPostTtlTheSenderIsTold(Server server) throws InterruptedException {
        Page login = new Browser().send(form(CAMPUS.url(server, "/replay/probe"), "secret=1"));
        Thread.sleep(1_100);

        assertRefused(login.logIn("bob", "bob"), 410, "post-gone");
    }

    @OnEachServer
    void selfSubmittingPagesLoadOneScriptOfOursAndHaveAButton(Server server) {
        String logout = url(server, "/mellon/logout");
        Page replay = new Browser()
                .stopBefore("/probe")
                .send(form(url(server, "/replay/probe"), "a=1"))
                .logIn("bob", "bob");
        Page logoutAnswer = new Browser()
                .oneHop()
                .send(BrowserRequest.post(
                        logout, IDP.logoutRequest(logout, "nobody").build().form(null)));

        for (Page page : List.of(replay, logoutAnswer)) {
            assertThat(page.header("Content-Security-Policy").orElse(""))
                    .contains("script-src 'self'")
                    .doesNotContain("unsafe");
            assertThat(Jsoup.parse(page.body()).select("script"))
                    .map(script -> script.attr("src"))
                    .containsExactly("/intranet/mellon/submit.js");
            assertThat(Jsoup.parse(page.body()).select("form button[type=submit]"))
                    .hasSize(1);
        }
    }

    private static Page formOfAnExpiringSession(Browser browser, Server server, Consumer<ResponseBuilder> edit) {
        Page form = browser.open(url(server, "/feedback/page.xhtml"));
        IDP.editResponses(edit.andThen(
                response -> response.sessionNotOnOrAfter(Instant.now().plus(SHORT_SESSION))));
        logIn(browser.stopBefore("/probe"), server, "bob");
        assertThat(browser.cookies()).containsKey(COOKIE);
        return form;
    }

    private static void transientName(ResponseBuilder response) {
        response.nameId(UUID.randomUUID().toString())
                .nameIdFormat("urn:oasis:names:tc:SAML:2.0:nameid-format:transient");
    }

    private static BrowserRequest form(String url, String body) {
        return BrowserRequest.post(url, FORM, body.getBytes(ISO_8859_1));
    }

    /** Posts a form and signs in, and returns the URL that will replay it. */
    private static String upToTheRepost(Browser browser, Server server) {
        return browser.stopBefore("/repost")
                .send(form(url(server, "/replay/probe"), "secret=1"))
                .logIn("bob", "bob")
                .header("Location")
                .orElseThrow();
    }

    private static void assertDropped(Page page) {
        assertThat(Probe.of(page).method()).isEqualTo("GET");
        assertThat(Probe.of(page).parameters()).isEmpty();
    }
}
