package org.mellon.internal.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.web.Site.assertRefused;
import static org.mellon.internal.web.Site.location;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mellon.LogoutEvent;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.LogoutRequestBuilder;
import org.mellon.testidp.Page;
import org.mellon.testidp.SamlMessage;

class LogoutTest {
    @RegisterExtension
    final Site site = new Site();

    private static final String LOGOUT = "/mellon/logout?ReturnTo=/app/bye";

    private String logIn(Browser browser, String sessionIndex) {
        site.idp().editResponses(response -> response.nameId("n1").sessionIndex(sessionIndex));
        site.logIn(browser, "alice");
        return browser.cookies().get("mellon-cookie");
    }

    private LogoutRequestBuilder request() {
        return site.idp().logoutRequest(site.url("/mellon/logout"), "n1");
    }

    private Page soap(LogoutRequestBuilder request) {
        return new Browser()
                .send(BrowserRequest.of(
                                "POST",
                                site.url("/mellon/logout"),
                                "text/xml",
                                request.build().soap())
                        .notFromBrowser());
    }

    @Test
    void ownLogoutEndsTheSessionBeforeTheIdpAnswers() {
        site.deploy();
        site.register();
        String cookie = logIn(site.browser, "s1");
        Page toIdp = site.browser.oneHop().open(site.url(LOGOUT));

        assertThat(site.callerWith(cookie)).isEqualTo("nobody");
        assertThat(site.cookie()).isNull();
        SamlMessage request = SamlMessage.fromRedirect(location(toIdp));
        assertThat(request.texts("NameID")).containsExactly("n1");
        assertThat(request.texts("SessionIndex")).containsExactly("s1");
        assertThat(site.events(LogoutEvent.class))
                .extracting(LogoutEvent::cause)
                .containsExactly(LogoutEvent.Cause.USER);
    }

    @Test
    void fullLogoutAndASecondOneBothReturn() {
        site.deploy();
        site.register();
        site.logIn("alice");
        assertThat(site.open(LOGOUT).url()).isEqualTo(site.url("/bye"));
        assertThat(site.open(LOGOUT).url()).isEqualTo(site.url("/bye"));
        assertThat(site.open("/private").isLoginPage()).isTrue();
    }

    @Test
    void answersOfEveryKindEndOnASafePage() {
        site.deploy();
        String logout = site.url("/mellon/logout");
        logIn(site.browser, "s1");
        String id = SamlMessage.fromRedirect(location(site.browser.oneHop().open(site.url(LOGOUT))))
                .id();

        Page partial = site.browser.open(logout + "?"
                + site.idp()
                        .logoutResponse(logout, id)
                        .status("Success", "PartialLogout", null)
                        .redirectQuery(null));
        assertThat(partial.text()).contains("Close your browser");
        assertThat(partial.click("Continue").url()).isEqualTo(site.url("/bye"));

        Page unknown = site.browser.send(BrowserRequest.post(
                logout, site.idp().logoutResponse(logout, id).build().form("https://evil.example/")));
        assertThat(unknown.url()).isEqualTo(site.url("/"));
    }

    @Test
    void idpThatFailsToSignOutLeavesNoSessionHere() {
        site.deploy();
        site.register();
        String cookie = logIn(site.browser, "s1");
        site.idp().editLogoutResponses(response -> response.status("Responder", null, null));

        assertThat(site.open(LOGOUT).text()).contains("Close your browser");
        assertThat(site.callerWith(cookie)).isEqualTo("nobody");
    }

    @Test
    void withoutAKeyLogoutIsLocal() {
        site.deploy("privateKey=", "certificate=");
        String cookie = logIn(site.browser, "s1");
        assertThat(location(site.browser.oneHop().open(site.url(LOGOUT)))).isEqualTo(site.url("/bye"));
        assertThat(site.callerWith(cookie)).isEqualTo("nobody");
    }

    @Test
    void invalidateIsOffByDefault() {
        site.deploy();
        assertRefused(site.open("/mellon/invalidate?ReturnTo=/app/"), 400, "endpoint-disabled");
    }

    @Test
    void invalidateTellsNobody() {
        site.deploy("invalidateEndpoint=true");
        String cookie = logIn(site.browser, "s1");
        assertRefused(site.open("/mellon/invalidate?ReturnTo=/%5Cevil.example"), 400, "return-address-refused");
        assertThat(location(site.browser.oneHop().open(site.url("/mellon/invalidate?ReturnTo=/app/"))))
                .isEqualTo(site.url("/"));
        assertThat(site.callerWith(cookie)).isEqualTo("nobody");
    }

    @Test
    void idpEndsOneSessionByIndexAndAllWithoutOne() {
        site.deploy();
        List<String> cookies = Stream.of("s1", "s2", "s3")
                .map(index -> logIn(new Browser(), index))
                .toList();

        assertThat(soap(request().sessionIndexes("s2")).body()).contains("status:Success");
        assertThat(cookies).map(site::callerWith).containsExactly("alice", "nobody", "alice");
        soap(request());
        assertThat(cookies).map(site::callerWith).containsOnly("nobody");
        assertThat(soap(request()).body()).contains("status:Success");
        assertThat(site.events(LogoutEvent.class))
                .extracting(LogoutEvent::cause)
                .hasSize(3)
                .containsOnly(LogoutEvent.Cause.IDP);
    }

    @Test
    void frontChannelLogoutIsAnsweredAndLeavesAnotherUsersCookie() {
        site.deploy();
        site.logIn("bob");
        Browser alice = new Browser();
        String cookie = logIn(alice, "s1");

        Page redirected = site.browser
                .oneHop()
                .open(site.url("/mellon/logoutRequest?" + request().redirectQuery("state")));
        assertThat(location(redirected)).contains("SAMLResponse=", "RelayState=state");
        assertThat(site.callerWith(cookie)).isEqualTo("nobody");
        assertThat(site.callerWith(site.cookie())).isEqualTo("bob");

        Page posted = alice.oneHop()
                .send(BrowserRequest.post(
                        site.url("/mellon/logout"), request().build().form("state")));
        assertThat(posted.next().orElseThrow().fields())
                .containsEntry("RelayState", "state")
                .containsKey("SAMLResponse");
        assertThat(posted.header("Content-Security-Policy").orElseThrow()).contains("script-src 'self'");
        assertThat(alice.cookies()).doesNotContainKey("mellon-cookie");
    }

    @Test
    void unsignedReplayedOrForeignRequestsEndNothing() {
        site.deploy(site.bothIdps(), "defaultIdp=" + site.idp().entityId());
        LogoutRequestBuilder used = request().id("_used");
        soap(used);
        String cookie = logIn(site.browser, "s1");

        Page replayed = soap(used);
        assertRefused(replayed, 500, "logout-replayed");
        assertThat(replayed.body()).contains("Fault");
        assertThat(soap(request().sign(null)).header("Mellon-Reason")).contains("logout-signature-missing");
        assertThat(soap(site.otherIdp().logoutRequest(site.url("/mellon/logout"), "n1"))
                        .status())
                .isEqualTo(200);
        assertThat(site.callerWith(cookie)).isEqualTo("alice");
    }

    @Test
    void endpointServesAnIdpThatOnlyALocationHas() {
        site.deploy(
                "idpMetadata=" + site.file("other.xml"),
                "locations=p",
                "location.p.path=/private",
                "location.p.idpMetadata=" + site.file("idp.xml"));
        logIn(site.browser, "s1");
        soap(request());
        assertThat(site.browser.oneHop().open(site.url("/private")).status()).isEqualTo(303);

        site.open("/private");
        assertThat(location(site.browser.oneHop().open(site.url(LOGOUT))))
                .startsWith(site.idp().baseUrl());
        assertThat(site.browser.cookies()).doesNotContainKey("mellon-cookie");
    }

    @Test
    void logoutIsCarriedOutAlsoForASessionThatNoLongerCounts() throws Exception {
        site.deploy("idleTimeout=1m");
        site.logIn("alice");
        site.skip(Duration.ofMinutes(2));
        site.open(LOGOUT);

        assertThat(site.runtime().stores().sessions().count()).isZero();
    }

    @Test
    void unsignedRequestEndsSessionsOnceAndTakesNoRoomFromSignedOnes() throws Exception {
        site.deploy("unsignedLogoutIdps=" + site.idp().entityId());
        String cookie = logIn(site.browser, "s1");
        LogoutRequestBuilder unsigned = request().id("_unsigned").sign(null);

        assertThat(soap(unsigned).body()).contains("status:Success");
        assertThat(site.callerWith(cookie)).isEqualTo("nobody");
        assertRefused(soap(unsigned), 500, "logout-replayed");
        assertThat(site.runtime().stores().usedIds().claim(site.idp().entityId(), "_unsigned", Instant.MAX))
                .isTrue();
    }

    @Test
    void returnAddressIsEncodedAsABrowserWould() {
        site.deploy();

        assertThat(location(site.browser.oneHop().open(site.url("/mellon/logout?ReturnTo=/app/%3Ca%22%3E"))))
                .isEqualTo(site.url("/%3Ca%22%3E"));
    }
}
