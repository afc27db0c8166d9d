package org.mellon.internal.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.runtime.Site.assertRefused;
import static org.mellon.internal.runtime.Site.location;
import static org.mellon.internal.runtime.Site.seen;

import com.sun.net.httpserver.HttpServer;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.CallerPrincipal;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mellon.LogoutEvent;
import org.mellon.internal.runtime.Site;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.Page;
import org.mellon.testidp.SamlMessage;
import org.mellon.testidp.TestIdp;
import org.mellon.testidp.TestUser;

class GateTest {
    @RegisterExtension
    final Site site = new Site();

    private Page get(String path, String header, String value) {
        return site.browser
                .oneHop()
                .send(BrowserRequest.get(site.url(path)).notFromBrowser().header(header, value));
    }

    @Test
    void failedConditionIsAnonymousOnPublicPagesAndForbiddenOnOthers() {
        site.deploy("conditions=groups admin");
        assertRefused(site.logIn("bob"), 403, "conditions-not-met");
        assertThat(site.open("/").body()).contains("caller=nobody").doesNotContain("MELLON_");
        assertThat(seen(site.logIn(new Browser(), "alice"), "caller")).isEqualTo("alice");
    }

    @Test
    void backgroundRequestsAreNeverRedirected() {
        site.deploy();
        assertRefused(get("/private", "X-Requested-With", "XMLHttpRequest"), 403, "ajax-login-required");
        assertRefused(get("/private", "Sec-Fetch-Mode", "cors"), 401, "login-required");
        assertRefused(
                site.browser.send(
                        BrowserRequest.of("OPTIONS", site.url("/private")).notFromBrowser()),
                401,
                "login-required");

        Page json = get("/private", "Accept", "application/json, */*");
        String loginUrl = site.url("/mellon/login?ReturnTo=" + site.url("/private"));
        assertThat(json.body()).contains("\"loginUrl\":\"" + loginUrl + "\"");
        assertThat(json.header("WWW-Authenticate")).contains("SAML login=\"" + loginUrl + "\"");
        assertThat(get("/private", "Faces-Request", "partial/ajax").body())
                .contains("<redirect url=\"" + loginUrl + "\"/>");
        assertThat(site.browser.cookies()).isEmpty();

        assertThat(get("/private", "X-Requested-With", "org.example.android").status())
                .isEqualTo(303);
        assertThat(get("/private", "Accept", "*/*").status()).isEqualTo(303);
    }

    @Test
    void everyCookieOfTheNameIsTried() {
        site.deploy();
        site.logIn("alice");
        assertThat(site.callerWith("stale; other=1;mellon-cookie=\"" + site.cookie() + "\""))
                .isEqualTo("alice");
        assertThat(site.callerWith("stale; mellon-cookie2=" + site.cookie())).isEqualTo("nobody");
    }

    @Test
    void sessionEndsAtItsLengthIdleLimitOrTheIdpsLimit() {
        site.deploy("sessionLength=25m", "idleTimeout=10m");
        site.logIn("alice");
        Browser idle = new Browser();
        site.logIn(idle, "bob");
        Browser limited = new Browser();
        site.idp()
                .editResponses(
                        response -> response.sessionNotOnOrAfter(site.now().plusSeconds(60)));
        site.logIn(limited, "bob");

        List<String> callers = new ArrayList<>();
        site.skip(Duration.ofSeconds(61));
        callers.add(seen(limited.open(site.url("/")), "caller"));
        for (int i = 0; i < 2; i++) {
            site.skip(Duration.ofMinutes(8));
            callers.add(site.callerWith(site.cookie()));
        }
        callers.add(seen(idle.open(site.url("/")), "caller"));
        site.skip(Duration.ofMinutes(8));
        callers.add(site.callerWith(site.cookie()));
        assertThat(callers).containsExactly("nobody", "alice", "alice", "nobody", "nobody");
    }

    @Test
    void sessionCountsOnlyWhereItsSpCookieAndIdpDo() throws IOException {
        Path namesake = Files.writeString(
                Path.of(site.file("namesake.xml")),
                site.otherIdp()
                        .metadata()
                        .replace(
                                "entityID=\"" + site.otherIdp().entityId(),
                                "entityID=\"" + site.idp().entityId()));
        site.deploy(
                "locations=sp,cookie,other,namesake,both,only",
                "location.sp.path=/sp",
                "location.sp.entityId=urn:example:second",
                "location.sp.endpointPath=/sp/mellon",
                "location.cookie.path=/cookie",
                "location.cookie.cookieName=second",
                "location.cookie.endpointPath=/cookie/mellon",
                "location.other.path=/other",
                "location.other.idpMetadata=" + site.file("other.xml"),
                "location.namesake.path=/namesake",
                "location.namesake.idpMetadata=" + namesake,
                "location.both.path=/both",
                "location.both." + site.bothIdps(),
                "location.only.path=/both/only",
                "location.only.idp=" + site.otherIdp().entityId());
        site.logIn("alice");
        site.browser.setCookie(site.url("/"), "second=" + site.cookie());

        assertThat(List.of("/sp", "/cookie", "/other", "/namesake", "/both/only"))
                .allSatisfy(path ->
                        assertThat(seen(site.open(path), "caller")).as(path).isEqualTo("nobody"));
        assertThat(seen(site.open("/both"), "caller")).isEqualTo("alice");
    }

    @Test
    void choosingWhereToLogInChoosesNeitherNameNorGroupsElsewhere() {
        site.deploy(
                site.bothIdps(),
                "groupIdps=",
                "locations=shop",
                "location.shop.path=/shop",
                "location.shop.mode=auth",
                "location.shop.userAttribute=displayName",
                "location.shop.idpMetadata=" + site.file("other.xml"));
        site.otherIdp()
                .addUser(TestUser.named("eve").with("displayName", "root").with("groups", "admin"));

        assertThat(seen(site.open("/shop").logIn("eve", "eve"), "caller")).isEqualTo("root");
        assertThat(site.open("/private").body()).contains("caller=eve", "groups=[]");
    }

    @Test
    void sessionEndsOnceItsIdpHasLeftTheAggregate() throws Exception {
        AtomicReference<List<TestIdp>> members = new AtomicReference<>(List.of(site.idp(), site.otherIdp()));
        HttpServer federation = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        federation.createContext("/", call -> {
            call.sendResponseHeaders(200, 0);
            try (Writer out = new OutputStreamWriter(call.getResponseBody(), StandardCharsets.UTF_8)) {
                out.write("<EntitiesDescriptor xmlns='urn:oasis:names:tc:SAML:2.0:metadata'>");
                for (TestIdp member : members.get()) {
                    out.write(member.metadata().replaceFirst("<\\?xml.*?>", ""));
                }
                out.write("</EntitiesDescriptor>");
            }
        });
        federation.start();
        try {
            site.deploy(
                    "idpMetadata=http://127.0.0.1:" + federation.getAddress().getPort() + "/",
                    "defaultIdp=" + site.idp().entityId());
            site.logIn("alice");
            site.skip(Duration.ofHours(2));
            assertThat(site.callerWith(site.cookie())).isEqualTo("alice");

            members.set(List.of(site.otherIdp()));
            site.skip(Duration.ofHours(2));
            for (int wait = 0; wait < 300 && site.callerWith(site.cookie()).equals("alice"); wait++) {
                site.skip(Duration.ofMinutes(1));
                Thread.sleep(100);
            }

            assertThat(site.events(LogoutEvent.class))
                    .extracting(LogoutEvent::cause)
                    .containsExactly(LogoutEvent.Cause.REVOKED);
            assertThat(site.stores().sessions().count()).isZero();
        } finally {
            federation.stop(0);
        }
    }

    @Test
    void weakSessionStepsUpAndAnUnwillingIdpGivesAnError() {
        site.deploy("locations=s", "location.s.path=/private/strong", "location.s.authnContexts=" + Site.STRONG);
        site.idp().editResponses(response -> response.authnContext(Site.WEAK));
        site.logIn("alice");

        String toIdp = location(site.browser.oneHop().open(site.url("/private/strong")));
        assertThat(SamlMessage.fromRedirect(toIdp).texts("AuthnContextClassRef"))
                .containsExactly(Site.STRONG);
        assertThat(answer(toIdp, Site.WEAK).header("Mellon-Reason")).contains("authn-context-mismatch");
        assertThat(answer(toIdp, Site.STRONG).url()).isEqualTo(site.url("/private/strong"));
    }

    private Page answer(String toIdp, String context) {
        String consumer = site.url("/mellon/postResponse");
        SamlMessage response = site.idp()
                .response(Site.ENTITY_ID, consumer)
                .inResponseTo(SamlMessage.fromRedirect(toIdp).id())
                .user(TestUser.named("alice"))
                .authnContext(context)
                .build();
        return site.browser.send(BrowserRequest.post(consumer, response.form(null)));
    }

    @Test
    void oldSessionAuthenticatesAgain() {
        site.deploy("locations=s", "location.s.path=/private/fresh", "location.s.maxAuthnAge=5m");
        site.logIn("alice");
        assertThat(seen(site.open("/private/fresh"), "caller")).isEqualTo("alice");
        site.skip(Duration.ofMinutes(10));
        assertThat(seen(site.open("/private"), "caller")).isEqualTo("alice");
        assertThat(seen(site.open("/private/fresh").logIn("alice", "alice"), "caller"))
                .isEqualTo("alice");

        site.skip(Duration.ofMinutes(10));
        site.idp().editResponses(response -> response.authnInstant(site.now().minusSeconds(600)));
        assertThat(site.open("/private/fresh")
                        .logIn("alice", "alice")
                        .header("Mellon-Reason")
                        .orElseThrow())
                .isIn("authn-too-old", "force-authn-ignored");
    }

    @Test
    void forcedLoginRefusesAnOldAuthentication() {
        site.deploy();
        site.idp().editResponses(response -> response.authnInstant(site.now().minusSeconds(600)));
        site.logIn("alice");
        assertThat(site.open("/mellon/login?ReturnTo=/app/&ForceAuthn=true")
                        .logIn("alice", "alice")
                        .header("Mellon-Reason"))
                .contains("force-authn-ignored");
    }

    @Test
    void passiveLoginReturnsAnonymousOrSignedIn() {
        site.deploy();
        String passive = "/mellon/login?ReturnTo=/app/news&IsPassive=true";
        assertThat(seen(site.open(passive), "caller")).isEqualTo("nobody");
        site.logIn("alice");
        site.open("/signOut");
        assertThat(seen(site.open(passive), "caller")).isEqualTo("alice");
    }

    @Test
    void noPassiveIsAnErrorForAnOrdinaryLogin() {
        site.deploy();
        site.idp().editResponses(response -> response.error("Responder", "NoPassive"));
        assertRefused(site.logIn("alice"), 401, "status-not-success");
    }

    @Test
    void delegateGoesFirstOnlyAtItsLocationAndOpensNothingByStandingBack() {
        site.delegate = Optional.of(
                (request, response, context) -> switch (String.valueOf(request.getHeader("Authorization"))) {
                    case "good" -> context.notifyContainerAboutLogin(new CallerPrincipal("robot"), Set.of());
                    case "empty" -> AuthenticationStatus.SUCCESS;
                    default -> context.doNothing();
                });
        site.deploy("mode=auth", "locations=api", "location.api.path=/api", "location.api.delegate=true");

        assertThat(seen(get("/api/x", "Authorization", "good"), "caller")).isEqualTo("robot");
        assertThat(get("/api/x", "Authorization", "other").status()).isEqualTo(303);
        assertThat(get("/api/x", "Authorization", "empty").status()).isEqualTo(303);
        assertThat(get("/x", "Authorization", "good").status()).isEqualTo(303);
    }

    @Test
    void loginUrlLeadsToTheEndpointsOfItsTarget() {
        site.deploy("locations=o", "location.o.path=/other", "location.o.endpointPath=/other/saml");
        assertThat(seen(site.open("/"), "loginUrl")).isEqualTo(site.url("/other/saml/login?ReturnTo=/app/other/a%20b"));
    }

    @Test
    void loggingInElsewhereEscapesNeitherLengthNorAddressCheckNorRevocation() {
        site.deploy(
                "sessionLength=1h",
                "locations=s,l",
                "location.s.path=/short",
                "location.s.sessionLength=5m",
                "location.l.path=/private",
                "location.l.checkAddress=false",
                "location.l.userAttribute=mail");
        site.logIn("alice");
        assertThat(seen(site.open("/short"), "caller")).isEqualTo("alice");
        site.skip(Duration.ofMinutes(6));
        assertThat(seen(site.open("/short"), "caller")).isEqualTo("nobody");
        assertThat(site.runtime().context(() -> null).revokeSessions("alice")).isEqualTo(1);

        site.idp().editResponses(response -> response.address("192.0.2.1"));
        assertThat(site.open("/private").header("Mellon-Reason")).contains("address-mismatch");
    }

    @Test
    void settingsAtTheEndpointPathGovernLogins() {
        site.deploy("sessionLength=5m", "locations=e", "location.e.path=/mellon", "location.e.sessionLength=1h");
        site.logIn("alice");
        site.skip(Duration.ofMinutes(59));
        assertThat(site.callerWith(site.cookie())).isEqualTo("alice");
    }

    @Test
    void conditionsOfAPathsTwinHoldOnPublicAndProtectedPages() {
        site.deploy(
                "locations=d", "location.d.pattern=/d/$", "location.d.mode=info", "location.d.conditions=groups admin");
        site.logIn("bob");
        assertRefused(site.open("/private/d"), 403, "conditions-not-met");
        assertThat(seen(site.open("/d"), "caller")).isEqualTo("nobody");
    }

    @Test
    void pathWhoseTwinDemandsALoginStartsOneAndThenOpens() {
        site.deploy("locations=d", "location.d.pattern=/d/$", "location.d.mode=auth");
        Page answer = site.browser.oneHop().open(site.url("/d"));
        assertThat(location(answer)).contains("SAMLRequest=");
        assertThat(answer.body()).doesNotContain("caller=");

        assertThat(seen(site.open("/d").logIn("bob", "bob"), "caller")).isEqualTo("bob");
    }

    @Test
    void storeOutageLetsNobodyInButKeepsPublicPagesAndDropsTheCookieAtLogout() {
        site.deploy();
        site.logIn("alice");
        site.stores().close();

        assertThat(seen(site.open("/"), "caller")).isEqualTo("nobody");
        assertRefused(site.open("/private"), 503, "store-unavailable");
        assertRefused(new Browser().open(site.url("/private")), 503, "store-unavailable");
        assertThat(site.runtime().readiness().ready()).isFalse();
        String logout = site.url("/mellon/logout");
        Page answer = new Browser()
                .send(BrowserRequest.of(
                        "POST",
                        logout,
                        "text/xml",
                        site.idp().logoutRequest(logout, "n").build().soap()));
        assertThat(answer.body()).contains("LogoutResponse").doesNotContain("status:Success");
        Page ownLogout = site.open("/mellon/logout?ReturnTo=/app/");
        assertRefused(ownLogout, 503, "store-unavailable");
        assertThat(ownLogout.text()).contains("could not be signed out").doesNotContain("Try again");
        assertThat(site.cookie()).isNull();
    }

    @Test
    void passiveLoginThatIsTooOldForThePageLeavesTheVisitorAnonymousThere() {
        site.deploy("locations=s", "location.s.path=/fresh", "location.s.maxAuthnAge=5m");
        site.logIn("alice");
        site.skip(Duration.ofMinutes(10));
        assertThat(seen(site.open("/mellon/login?ReturnTo=/app/fresh&IsPassive=true"), "caller"))
                .isEqualTo("nobody");
    }
}
