package org.mellon.it.existing;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.List;
import java.util.UUID;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.mellon.it.existing.app.ButtonServlet;
import org.mellon.it.existing.app.Cart;
import org.mellon.it.existing.app.OnlineUsers;
import org.mellon.it.existing.app.TimedApplication;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Parallel;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.War;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.Page;
import org.mellon.testidp.TestIdp;
import org.mellon.testidp.TestUser;

/** login-flows.adoc, "Your logout button" and "Your session timeout". */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class LogoutButtonIT {
    private static final String NOBODY = "caller=null note=null";

    private static TestIdp idp;
    private static WebArchive war;

    /** A user of one test, who has just signed in. */
    private record User(Server server, String name, Browser browser, String cookie) {
        static User signedIn(Server server) {
            String name = newName();
            Browser browser = new Browser();
            browser.open(url(server, "/members/do/see")).logIn(name, name);
            User user = new User(server, name, browser, browser.cookies().get("mellon-cookie"));
            assertThat(user.isSignedIn()).isTrue();
            return user;
        }

        static User withCart(Server server) {
            User user = signedIn(server);
            user.open("/do/fill");
            return user;
        }

        String open(String path) {
            Page page = browser.open(url(server, path));
            assertThat(page.status()).as("%s", page).isEqualTo(200);
            return page.body();
        }

        /** Asks with a copy of the cookie, since taking it from the browser ends no login. */
        boolean isSignedIn() {
            return new Browser()
                    .send(BrowserRequest.get(url(server, "/do/see")).header("Cookie", "mellon-cookie=" + cookie))
                    .body()
                    .startsWith("caller=" + name);
        }

        long logouts() {
            return server.log()
                    .lines()
                    .filter(line -> line.contains("logout application=") && line.contains(name))
                    .count();
        }
    }

    @BeforeAll
    static void deploy() {
        idp = TestIdp.builder().host("localhost").start();
        war = War.named("button")
                .application(TimedApplication.class)
                .classes(ButtonServlet.class, Cart.class, OnlineUsers.class)
                .keys()
                .idpMetadata(idp.metadata())
                .webXml("<session-config><session-timeout>1</session-timeout></session-config>")
                .webXml("""
                        <security-constraint>
                          <web-resource-collection>
                            <web-resource-name>closed</web-resource-name><url-pattern>/closed/*</url-pattern>
                          </web-resource-collection>
                          <auth-constraint/>
                        </security-constraint>
                        <error-page><error-code>403</error-code><location>/do/see</location></error-page>
                        """)
                .build();
        Parallel.forEach(Server.selected(), server -> {
            server.deploy(war);
            idp.register(URI.create(url(server, "/mellon/metadata")));
        });
    }

    @AfterEach
    void resetIdp() {
        idp.reset();
    }

    @AfterAll
    static void undeploy() {
        Parallel.forEach(Server.selected(), server -> server.undeploy(war));
        idp.close();
    }

    private static String url(Server server, String path) {
        return server.url("/button" + path);
    }

    private static String newName() {
        String name = "user-" + UUID.randomUUID();
        idp.addUser(TestUser.named(name));
        return name;
    }

    @OnEachServer
    void invalidationEndsTheLoginInEveryModeAndOrder(Server server) {
        for (String button : List.of(
                "/do/invalidate",
                "/members/do/invalidate",
                "/off/do/invalidate",
                "/do/rotate/invalidate",
                "/do/invalidate/create",
                "/do/invalidate/logout",
                "/do/logout/invalidate",
                "/do/hold/logout/invalidateHeld",
                "/do/hold/logout/logout/invalidateHeld")) {
            User user = User.withCart(server);

            user.open(button);

            assertThat(user.isSignedIn()).as(button).isFalse();
            assertThat(user.open("/do/cart/see")).as(button).isEqualTo("cart=null " + NOBODY);
            server.awaitLog("Went offline: " + user.name());
            server.awaitLog("Released the cart of " + user.name());
            assertThat(user.logouts()).as(button).isEqualTo(1);
        }
    }

    @OnEachServer
    void invalidationEndsTheLoginEvenIfAllAttributesWereRemovedFirst(Server server) {
        for (User user : List.of(User.withCart(server), User.signedIn(server))) {
            user.open("/do/clear/rotate/invalidate");

            assertThat(user.isSignedIn()).isFalse();
        }
    }

    /** Payara refuses a closed path without calling any mechanism. */
    @OnEachServer
    void serversOwnErrorPageFindsNothingOfAUserWhoHasLoggedOut(Server server) {
        User user = User.withCart(server);
        String closed = url(server, "/closed/page");
        assertThat(user.browser().open(closed).body()).contains("note=" + user.name());

        new Browser()
                .send(BrowserRequest.get(url(server, "/do/logout")).header("Cookie", "mellon-cookie=" + user.cookie()));

        assertThat(user.browser().open(closed).body()).isEqualTo(NOBODY);
    }

    @OnEachServer
    void invalidationNeedsNoEarlierHttpSessionAndSparesOtherLogins(Server server) {
        User user = User.signedIn(server);
        Browser phone = new Browser();
        phone.open(url(server, "/members/do/see")).logIn(user.name(), user.name());

        user.open("/do/invalidate");

        assertThat(user.isSignedIn()).isFalse();
        assertThat(phone.open(url(server, "/do/see")).body()).startsWith("caller=" + user.name());
    }

    @OnEachServer
    void invalidatingAnotherUsersHttpSessionEndsTheirLoginAlone(Server server) {
        User admin = User.withCart(server);
        for (String way : List.of("kick", "kickLater")) {
            User user = User.withCart(server);

            admin.open("/do/" + way + "?user=" + user.name());

            assertThat(user.isSignedIn()).as(way).isFalse();
            assertThat(admin.isSignedIn()).as(way).isTrue();
        }
    }

    @OnEachServer
    void singleLogoutAfterAnInvalidationStillTellsTheIdp(Server server) {
        User user = User.withCart(server);

        assertThat(user.open("/do/invalidate/redirect?to=/mellon/logout%3FReturnTo=/button/do/see"))
                .isEqualTo(NOBODY);

        assertThat(user.browser().open(url(server, "/members/do/see")).isLoginPage())
                .as("the IdP asks for the password")
                .isTrue();
        assertThat(user.logouts()).isEqualTo(1);
    }

    @OnEachServer
    void logoutLeavesNothingReadableAndEndsTheHttpSessionAfterTheRequest(Server server) {
        User user = User.withCart(server);

        assertThat(user.open("/do/hold/readHeld")).contains(user.name());
        assertThat(user.open("/do/hold/logout/readHeld")).isEqualTo("org.mellon.emptied=true ");

        server.awaitLog("Went offline: " + user.name());
        server.awaitLog("Released the cart of " + user.name());
        assertThat(user.open("/do/cart/see")).isEqualTo("cart=null " + NOBODY);
    }

    @OnEachServer
    void farewellStoredAfterALogoutSurvivesAloneUnderANewId(Server server) {
        User user = User.withCart(server);
        String before = user.browser().cookies().get("JSESSIONID");

        assertThat(user.open("/do/cart/logout/cart/farewell/redirect?to=/do/cart/see"))
                .isEqualTo("cart=null caller=null note=farewell");

        assertThat(user.browser().cookies().get("JSESSIONID")).isNotEqualTo(before);
        assertThat(user.open("/do/hold/readHeld")).contains("farewell").doesNotContain(user.name());
    }

    @OnEachServer
    void timeoutEndsNoLoginAndIsWarnedOf(Server server) throws InterruptedException {
        User user = User.withCart(server);
        user.open("/do/shorten");
        user.open("/do/see");

        Thread.sleep(2_100);

        assertThat(user.open("/do/see")).isEqualTo("caller=" + user.name() + " note=null");
        server.awaitLog("Went offline: " + user.name());
        assertThat(user.isSignedIn()).isTrue();
        server.awaitLog("An HttpSession of /button times out after 1 s, but a login does not follow");
        server.awaitLog("The session-timeout of /button is 1 min, but a login that goes unused lasts longer");
    }

    @OnEachServer
    void ourOwnRotationAndInvalidationEndNoLogin(Server server) {
        User owner = User.withCart(server);
        User other = User.signedIn(server);
        assertThat(owner.open("/mellon/login?ReturnTo=/button/do/see"))
                .isEqualTo("caller=" + owner.name() + " note=" + owner.name());

        Page mixed = new Browser()
                .send(BrowserRequest.get(url(server, "/do/see"))
                        .header(
                                "Cookie",
                                "mellon-cookie=" + other.cookie() + "; JSESSIONID="
                                        + owner.browser().cookies().get("JSESSIONID")));

        assertThat(mixed.body()).isEqualTo("caller=" + other.name() + " note=null");
        assertThat(other.isSignedIn()).isTrue();
        assertThat(owner.open("/do/see")).isEqualTo("caller=" + owner.name() + " note=null");
    }

    @OnEachServer
    void fixationGuardCostsOneMoreLoginAndIsWarnedOf(Server server) {
        User user = User.signedIn(server);

        user.open("/members/do/renewOnce");

        assertThat(user.isSignedIn()).isFalse();
        assertThat(user.open("/members/do/renewOnce/see")).isEqualTo("caller=" + user.name() + " note=" + user.name());
        assertThat(user.open("/do/see")).startsWith("caller=" + user.name());
        server.awaitLog("remove it or call request.changeSessionId()");
    }

    @OnEachServer
    void whatAFixationGuardStoresNeverReachesTheNextUser(Server server) {
        User user = User.signedIn(server);
        user.open("/members/do/renewOnce");
        String next = newName();

        assertThat(user.browser()
                        .open(url(server, "/mellon/login?ForceAuthn=true&ReturnTo=/button/do/see"))
                        .logIn(next, next)
                        .body())
                .isEqualTo("caller=" + next + " note=null");
    }

    @OnEachServer
    void fixationGuardThatWouldLoopEndsOnAnErrorPage(Server server) {
        User user = User.signedIn(server);

        Page page = user.browser().oneHop().open(url(server, "/members/do/invalidate/create/again"));
        for (int hop = 0; hop < 60 && page.next().isPresent(); hop++) {
            page = user.browser().oneHop().send(page.next().get());
        }

        assertThat(page.status()).isEqualTo(400);
        assertThat(page.header("Mellon-Reason")).contains("login-invalidated");
        assertThat(user.open("/members/do/see")).as("another page").startsWith("caller=" + user.name());
    }

    /** A web.xml cannot ask for less than a minute. */
    @Test
    @Tag("slow")
    void loginFollowsTheSessionTimeoutWhereItIsToldTo() throws InterruptedException {
        List<User> users = Server.selected().stream().map(User::signedIn).toList();
        List<User> busy = Server.selected().stream().map(User::signedIn).toList();

        for (int half = 0; half < 2; half++) {
            Thread.sleep(31_000);
            busy.forEach(user -> assertThat(user.open("/timed/do/see")).startsWith("caller=" + user.name()));
        }

        for (User user : users) {
            assertThat(user.open("/timed/do/see")).isEqualTo(NOBODY);
            assertThat(user.isSignedIn()).as("elsewhere").isTrue();
        }
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void undeploymentEndsNoLogin() {
        List<User> users = Server.selected().stream().map(User::withCart).toList();

        Parallel.forEach(users, user -> {
            user.server().undeploy(war);
            user.server().awaitLog("Went offline: " + user.name());
            assertThat(user.logouts()).isZero();
            assertThat(user.server().log()).doesNotContain("its login may remain");
        });
    }
}
