package org.mellon.internal.logout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.runtime.Site.assertRefused;
import static org.mellon.internal.runtime.Site.location;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mellon.LogoutEvent;
import org.mellon.internal.runtime.Site;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.LogoutRequestBuilder;
import org.mellon.testidp.Page;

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
    void eachEndedSessionIsReportedOnceWithItsCause() {
        site.deploy();
        logIn(site.browser, "s1");
        logIn(new Browser(), "s2");
        logIn(new Browser(), "s3");

        site.browser.oneHop().open(site.url(LOGOUT));
        soap(request());
        assertThat(soap(request()).body()).contains("status:Success");

        assertThat(site.events(LogoutEvent.class))
                .extracting(LogoutEvent::cause)
                .containsExactly(LogoutEvent.Cause.USER, LogoutEvent.Cause.IDP, LogoutEvent.Cause.IDP);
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

        assertThat(site.stores().sessions().count()).isZero();
    }

    @Test
    void unsignedRequestEndsSessionsOnceAndTakesNoRoomFromSignedOnes() throws Exception {
        site.deploy("unsignedLogoutIdps=" + site.idp().entityId());
        String cookie = logIn(site.browser, "s1");
        LogoutRequestBuilder unsigned = request().id("_unsigned").sign(null);

        assertThat(soap(unsigned).body()).contains("status:Success");
        assertThat(site.callerWith(cookie)).isEqualTo("nobody");
        assertRefused(soap(unsigned), 500, "logout-replayed");
        assertThat(site.stores().usedIds().claim(site.idp().entityId(), "_unsigned", Instant.MAX))
                .isTrue();
    }
}
