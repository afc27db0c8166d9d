package org.mellon.internal.login;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.runtime.Site.assertRefused;
import static org.mellon.internal.runtime.Site.location;
import static org.mellon.internal.runtime.Site.seen;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mellon.internal.http.Bodies;
import org.mellon.internal.runtime.Site;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.Page;

class PostReplayTest {
    @RegisterExtension
    final Site site = new Site();

    private BrowserRequest form(String body) {
        return BrowserRequest.post(site.url("/private/save?x=1"), Bodies.FORM, body.getBytes(ISO_8859_1));
    }

    @Test
    void formComesBackIntactOnceAsARealPost() {
        site.deploy("postReplay=true");
        for (String body : List.of("tag=a&tag=b&text=%22%3E%3Cscript%3E+%C3%A9&submit=", "latin=%E9%80")) {
            Page replay = new Browser().stopBefore("/save").send(form(body)).logIn("alice", "alice");
            assertThat(replay.body()).doesNotContain("<script>");
            Page saved = replay.click("Continue");
            assertThat(saved.url()).isEqualTo(site.url("/private/save?x=1"));
            assertThat(saved.body()).contains("caller=alice", "method=POST", "body=" + body + "\n");
        }
        Page replay = site.browser.stopBefore("/save").send(form("a=1")).logIn("alice", "alice");
        assertThat(site.browser.open(replay.url()).body()).contains("method=GET", "body=\n");
    }

    @Test
    void withReplayOffTheBodyIsDropped() {
        site.deploy();
        assertThat(seen(site.browser.send(form("a=1")).logIn("alice", "alice"), "method"))
                .isEqualTo("GET");
    }

    @Test
    void postFromAnotherOriginIsNeverReplayed() {
        site.deploy("postReplay=true");
        List<BrowserRequest> forged = List.of(
                form("a=1").from("https://evil.example/"),
                form("a=1").header("Sec-Fetch-Site", "same-site"),
                form("a=1").notFromBrowser().header("Origin", "null"),
                form("a=1").notFromBrowser().header("Referer", "http://127.0.0.1:1/"));
        for (BrowserRequest request : forged) {
            assertThat(seen(new Browser().send(request).logIn("alice", "alice"), "method"))
                    .isEqualTo("GET");
        }
    }

    @Test
    void anotherBrowserGetsNothingAndSpoilsNothing() {
        site.deploy("postReplay=true");
        Page before = site.browser.stopBefore("/repost").send(form("secret=1")).logIn("alice", "alice");
        Browser other = new Browser();
        site.logIn(other, "alice");

        assertRefused(other.open(location(before)), 403, "post-not-yours");
        assertThat(site.browser.oneHop().open(location(before)).body()).contains("secret");
    }

    @Test
    void anotherUserWhoStepsUpGetsNothing() {
        site.deploy("postReplay=true", "maxAuthnAge=5m");
        site.logIn("alice");
        site.skip(Duration.ofMinutes(6));
        assertRefused(site.browser.send(form("secret=1")).logIn("bob", "bob"), 403, "post-not-yours");
    }

    @Test
    void bodiesThatCannotBeKeptGetAClearAnswerBeforeTheLogin() {
        site.deploy("postReplay=true", "postSize=100", "postTtl=1m");
        assertRefused(
                site.browser.send(BrowserRequest.post(site.url("/private"), "application/json", new byte[2])),
                415,
                "post-type-unsupported");
        assertRefused(site.browser.send(form("a=" + "x".repeat(99))), 413, "post-too-large");
        assertRefused(site.browser.send(form("a=%zz")), 400, "post-malformed");

        Page loginPage = site.browser.send(form("a=" + "x".repeat(98)));
        site.skip(Duration.ofMinutes(2));
        Page lost = loginPage.logIn("alice", "alice");
        assertRefused(lost, 410, "post-gone");
        assertThat(seen(lost.click("Try again"), "method")).isEqualTo("GET");
    }

    @Test
    void formOfAnExpiredSessionIsNotSentAsTheNextUser() {
        site.deploy("postReplay=true", "sessionLength=5m");
        site.logIn("alice");
        site.open("/basket");
        site.skip(Duration.ofMinutes(6));
        site.idp().reset();
        assertRefused(site.browser.send(form("secret=1")).logIn("bob", "bob"), 403, "post-not-yours");
    }

    @Test
    void transientNameDoesNotLoseTheFormAtAStepUp() {
        site.deploy("postReplay=true", "maxAuthnAge=5m", "userAttribute=NAME_ID");
        site.idp()
                .editResponses(response -> response.nameId(UUID.randomUUID().toString())
                        .nameIdFormat("urn:oasis:names:tc:SAML:2.0:nameid-format:transient"));
        site.logIn("alice");
        site.skip(Duration.ofMinutes(6));
        assertThat(site.browser
                        .stopBefore("/save")
                        .send(form("kept=1"))
                        .logIn("alice", "alice")
                        .body())
                .contains("name=\"kept\"");
    }

    @Test
    void formThatTheApplicationHasReadStillStartsItsLogin() {
        site.deploy("postReplay=true");
        assertThat(site.browser
                        .send(BrowserRequest.post(site.url("/authenticate"), Map.of("button", "in")))
                        .isLoginPage())
                .isTrue();
    }
}
