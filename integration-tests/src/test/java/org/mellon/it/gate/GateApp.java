package org.mellon.it.gate;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.mellon.it.app.TokenMechanism;
import org.mellon.it.gate.app.ActionServlet;
import org.mellon.it.gate.app.BareApplication;
import org.mellon.it.gate.app.FailingListener;
import org.mellon.it.gate.app.SecretsApplication;
import org.mellon.it.gate.app.Wallet;
import org.mellon.it.harness.Parallel;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.War;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.Page;
import org.mellon.testidp.TestIdp;

/** A WAR with Faces on its default mappings, REST and no baseUrl. It is deployed on first use and stays for the run. */
final class GateApp {
    static final TestIdp IDP = TestIdp.builder().host("localhost").start();
    static final String ENTITY_ID = "https://app.example/gate/sp";
    static final String COOKIE = "mellon-cookie";

    private static boolean deployed;

    private GateApp() {}

    static synchronized String url(Server server, String path) {
        if (!deployed) {
            deployed = true;
            WebArchive war = war();
            Parallel.forEach(Server.selected(), each -> each.deploy(war));
        }
        return server.url("/gate" + path);
    }

    private static WebArchive war() {
        War war = War.unconfigured("gate")
                .classes(ActionServlet.class, Wallet.class, SecretsApplication.class, BareApplication.class)
                .classes(TokenMechanism.class, FailingListener.class)
                .keys()
                .idpMetadata(IDP.metadata())
                .set("entityId", ENTITY_ID)
                .set("postReplay", true)
                .set("signMetadata", true)
                .location("/members", "mode", "auth")
                .location("/rest/members", "mode", "auth")
                .location("/bare/members", "mode", "auth")
                .location("/members/cached", "cacheControl", false)
                .location("/resources/private", "mode", "auth")
                .location("/staff", "mode", "auth")
                .location("/staff", "conditions", "groups admin")
                .location("/open/exact.xhtml", "mode", "auth")
                .location("/bank", "mode", "auth")
                .location("/bank", "idleTimeout", "3s")
                .location("/second", "mode", "auth")
                .location("/second", "endpointPath", "/second/mellon")
                .location("/second", "cookieName", "mellon-second")
                .location("/off", "mode", "off")
                .location("/protected/off", "mode", "off")
                .location("/signedIn", "requireUser", true)
                .location("/named", "mode", "auth")
                .location("/named", "userAttribute", "mail")
                .location("/faces/faces/user", "delegate", true)
                .constraint("/rest/ledger", "admin")
                .probeAt("/probe/*", "/protected/*", "/signedIn/*")
                .file(
                        "WEB-INF/faces-config.xml",
                        "<faces-config xmlns='https://jakarta.ee/xml/ns/jakartaee' version='4.0'><lifecycle><phase-listener>"
                                + FailingListener.class.getName() + "</phase-listener></lifecycle></faces-config>")
                .file("open/page.xhtml", view("PUBLIC"))
                .file("named/page.xhtml", view("caller=' += request.remoteUser += '"))
                .file("user/page.xhtml", view("caller=' += request.remoteUser += '"))
                .file("open/file.txt", "PUBLIC")
                .file("resources/open/app.js", "PUBLIC")
                .file("resources/private/app.js", "SECRET")
                .file("members/file.txt", "SECRET")
                .file("members/cached/file.txt", "SECRET")
                .file("members/page.jsp", "SECRET");
        List.of("members/page", "staff/page", "admin/page", "open/exact")
                .forEach(name -> war.file(name + ".xhtml", view("SECRET")));
        return war.build();
    }

    private static String view(String text) {
        return "<html xmlns='http://www.w3.org/1999/xhtml'><body>#{'" + text + "'}</body></html>";
    }

    static Page logIn(Browser browser, Server server, String user) {
        return browser.open(url(server, "/members/do/see")).logIn(user, user);
    }

    static Browser signedIn(Server server, String user) {
        Browser browser = new Browser();
        assertThat(logIn(browser, server, user).body()).startsWith("caller=" + user);
        return browser;
    }

    static String cookieOf(Browser browser, String name) {
        return name + "=" + browser.cookies().get(name);
    }

    /** Opens a path with just these cookies. */
    static Page with(Server server, String path, String... cookies) {
        return new Browser()
                .oneHop()
                .send(BrowserRequest.get(url(server, path)).header("Cookie", String.join("; ", cookies)));
    }

    static void assertRefused(Page page, int status, String reason) {
        assertThat(page.status() + " " + page.header("Mellon-Reason").orElse("without a reason"))
                .as("%s", page)
                .isEqualTo(status + " " + reason);
    }

    /** Sends what no HTTP client would, and returns the whole answer. */
    static String raw(Server server, String methodAndPath, String host, String headers, String body) {
        url(server, "/");
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            socket.setSoTimeout(60_000);
            String request = methodAndPath + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n" + headers
                    + "Content-Length: " + body.length() + "\r\n\r\n" + body;
            socket.getOutputStream().write(request.getBytes(ISO_8859_1));
            return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
