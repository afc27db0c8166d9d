package org.mellon.it.existing;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.mellon.it.existing.app.ButtonServlet;
import org.mellon.it.existing.app.Cart;
import org.mellon.it.existing.app.ChatSocket;
import org.mellon.it.existing.app.TickerEndpoint;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.OpenSocket;
import org.mellon.it.harness.Parallel;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.War;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.TestIdp;
import org.mellon.testidp.TestUser;

/** login-flows.adoc, "WebSockets". Another node's logout and a store's outage are in {@code HotRodIT}. */
class WebSocketsIT {
    private static final int POLICY_VIOLATION = 1008;
    private static final Pattern PUSH_URL = Pattern.compile("/jakarta\\.faces\\.push/[^'\"]+");
    private static final List<OpenSocket> OPENED = new CopyOnWriteArrayList<>();

    private static TestIdp idp;
    private static WebArchive war;

    private record User(Server server, String name, Browser browser) {
        static User signedIn(Server server) {
            String name = "user-" + UUID.randomUUID();
            idp.addUser(TestUser.named(name));
            return signedIn(server, name);
        }

        static User signedIn(Server server, String name) {
            Browser browser = new Browser();
            browser.open(url(server, "/members/do/see")).logIn(name, name);
            return new User(server, name, browser);
        }

        String open(String path) {
            return browser.open(url(server, path)).body();
        }

        OpenSocket connect(String path) {
            OpenSocket socket = new OpenSocket(url(server, path), browser.cookies());
            OPENED.add(socket);
            return socket;
        }

        /** Opens a WebSocket to each kind of endpoint. */
        List<OpenSocket> connectToAll() {
            List<OpenSocket> sockets = Stream.of("/members/chat", "/public/chat", "/ticker", "/upgrade")
                    .map(this::connect)
                    .toList();
            assertThat(sockets)
                    .allSatisfy(socket -> assertThat(socket.ask("hello")).isEqualTo(name));
            return sockets;
        }

        void revoke() {
            new Browser().open(url(server, "/probe/?revoke=" + name));
        }
    }

    @BeforeAll
    static void deploy() {
        idp = TestIdp.builder().host("localhost").start();
        war = War.named("sockets")
                .classes(ButtonServlet.class, Cart.class, ChatSocket.class, TickerEndpoint.class)
                .keys()
                .idpMetadata(idp.metadata())
                .location("/members", "mode", "auth")
                .location("/bank", "idleTimeout", "4s")
                .location("/jakarta.faces.push/off", "mode", "off")
                .probeAt("/probe/*")
                .webXml("""
                        <context-param>
                          <param-name>jakarta.faces.ENABLE_WEBSOCKET_ENDPOINT</param-name><param-value>true</param-value>
                        </context-param>
                        <!-- <session-config><session-timeout>30</session-timeout></session-config> -->
                        """)
                .file(
                        "WEB-INF/faces-config.xml",
                        "<faces-config xmlns='https://jakarta.ee/xml/ns/jakartaee' version='4.0'/>")
                .file("members/push.xhtml", """
                        <html xmlns="http://www.w3.org/1999/xhtml" xmlns:h="jakarta.faces.html" xmlns:f="jakarta.faces.core">
                          <h:head/>
                          <h:body>
                            <f:websocket channel="news" onmessage="alert"/>
                            <f:websocket channel="off" user="#{request.remoteUser}" onmessage="alert"/>
                          </h:body>
                        </html>
                        """)
                .build();
        Parallel.forEach(Server.selected(), server -> {
            server.deploy(war);
            idp.register(URI.create(url(server, "/mellon/metadata")));
        });
    }

    @AfterEach
    void reset() {
        OPENED.forEach(OpenSocket::close);
        OPENED.clear();
        idp.reset();
    }

    @AfterAll
    static void undeploy() {
        Parallel.forEach(Server.selected(), server -> server.undeploy(war));
        idp.close();
    }

    private static String url(Server server, String path) {
        return server.url("/sockets" + path);
    }

    private static void assertClosed(List<OpenSocket> sockets, String why) {
        assertThat(sockets).extracting(OpenSocket::awaitCloseCode).as(why).containsOnly(POLICY_VIOLATION);
    }

    private static void logOutByBackChannel(User user) {
        String logout = url(user.server(), "/mellon/logout");
        String nameId =
                Probe.of(user.browser().open(url(user.server(), "/probe/"))).nameId();
        new Browser()
                .send(BrowserRequest.post(
                        logout,
                        "text/xml",
                        idp.logoutRequest(logout, nameId).build().soap()));
    }

    @OnEachServer
    void everyLogoutClosesEveryKindOfEndpointAtOnce(Server server) {
        Map<String, Consumer<User>> logouts = Map.of(
                "request.logout()", user -> user.open("/do/logout"),
                "invalidate()", user -> user.open("/do/invalidate"),
                "single logout", user -> user.open("/mellon/logout?ReturnTo=/sockets/do/see"),
                "a new login", user -> user.open("/mellon/login?ReturnTo=/sockets/do/see"),
                "the IdP", WebSocketsIT::logOutByBackChannel,
                "revocation", User::revoke);
        List<String> names = new ArrayList<>();
        logouts.forEach((way, logout) -> {
            for (String first : List.of("/do/see", "/do/create")) {
                User user = User.signedIn(server);
                user.open(first);
                List<OpenSocket> sockets = user.connectToAll();

                logout.accept(user);
                sockets.forEach(socket -> socket.trySend("too late"));

                assertClosed(sockets, way + " after " + first);
                names.add(user.name());
            }
        });

        for (String name : names) {
            server.awaitLog(name + " left with " + POLICY_VIOLATION);
            assertThat(server.log().contains(name + " said too late")).isFalse();
        }
        assertThat(server.log().contains("JsrWebSocketFilter$LogoutListener"))
                .as("an error of Undertow's")
                .isFalse();
    }

    @OnEachServer
    void facesPushClosesAlsoWhereTheModeIsOff(Server server) {
        User user = User.signedIn(server);
        List<OpenSocket> sockets = PUSH_URL.matcher(user.open("/members/push.xhtml"))
                .results()
                .map(found -> user.connect(found.group()))
                .toList();
        user.open("/members/push.xhtml");
        assertThat(sockets).hasSize(2).allMatch(OpenSocket::isOpen);

        user.revoke();

        assertClosed(sockets, "f:websocket");
    }

    @Test
    void expiryClosesThemAndNobodyElses() {
        List<Runnable> checks = new ArrayList<>();
        for (Server server : Server.selected()) {
            User idle = User.signedIn(server);
            OpenSocket bank = idle.connect("/bank/chat");
            assertThat(bank.ask("hello")).isEqualTo(idle.name());
            OpenSocket elsewhere = idle.connect("/members/chat");
            User.signedIn(server, idle.name()).open("/do/logout");
            OpenSocket anonymous = new User(server, "nobody", new Browser()).connect("/public/chat");
            idp.editResponses(
                    response -> response.sessionNotOnOrAfter(Instant.now().plusSeconds(6)));
            List<OpenSocket> expiring = User.signedIn(server).connectToAll();
            idp.editResponses(response -> {});

            checks.add(() -> {
                assertClosed(List.of(bank), "the location's idleTimeout");
                assertClosed(expiring, "the end of the session");
                assertThat(elsewhere.ask("hello")).isEqualTo(idle.name());
                assertThat(anonymous.ask("hello")).isEqualTo("nobody");
            });
        }
        checks.forEach(Runnable::run);
    }

    @OnEachServer
    void serversOwnTimeoutIsNotWarnedOf(Server server) {
        assertThat(server.log().contains("The session-timeout of /sockets")).isFalse();
    }
}
