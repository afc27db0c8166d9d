package org.mellon.it.apache;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.ByteArrayAsset;
import org.jboss.shrinkwrap.api.spec.JavaArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.mellon.it.harness.Deployed;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Parallel;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.War;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.Page;
import org.mellon.testidp.SamlMessage;
import org.mellon.testidp.TestIdp;
import org.mellon.testidp.TestKey;
import org.mellon.testidp.TestUser;

/** One application, configured by an Apache file and by properties in every encoding, behind a proxy that terminates TLS. */
@Tag("system")
class LocationsIT {
    private static final String SECRET = "for staff only";
    private static final String PROPERTIES = "META-INF/microprofile-config.properties";
    private static final String RULES = """
            ServerName %s
            <Location />
                MellonSPPrivateKeyFile sp.key
                MellonSPCertFile sp.cert
                MellonIdPMetadataFile staff.xml
                MellonUser uid
            </Location>
            <Location /site/secret>
                MellonEnable auth
            </Location>
            <Location /site/docs/index.html>
                MellonEnable auth
            </Location>
            <LocationMatch ^/site/api/report$>
                MellonEnable auth
            </LocationMatch>
            <Location /site/api/files/>
                MellonEnable auth
            </Location>
            <Location /site/staff>
                MellonEnable auth
            </Location>
            # Another SP, with its own IdP and cookie.
            <Location /site/partners>
                MellonEnable auth
                MellonEndpointPath /site/partners/sso
                MellonSPentityId urn:example:partners
                MellonVariable partners
                MellonIdPMetadataFile partners.xml
            </Location>
            # The first SP and its cookie, but another IdP.
            <Location /site/guests>
                MellonEnable auth
                MellonIdPMetadataFile partners.xml
            </Location>
            ProxyPass /site/mellon/ !
            ProxyPass /site http://backend.invalid:8080/site
            <Location /site>
                MellonSetEnvNoPrefix FULL_NAME displayName
                RequestHeader unset REMOTE_USER
                RequestHeader set REMOTE_USER "%%{MELLON_uid}e" env=MELLON_uid
                RequestHeader unset X-Since
                RequestHeader set X-Level 1
                RequestHeader add X-Name %%{FULL_NAME}e env=FULL_NAME
            </Location>
            <Location /site/off>
                MellonEnable off
            </Location>
            <Location /site/robots>
                MellonSetting delegate true
            </Location>
            <IfModule !mellon_ee>
                Require ip 10.0.0.0/8
            </IfModule>
            """;

    private static final String FORGED = "REMOTE_USER: forged\r\nremote_user: forged\r\nX-Name: forged\r\n"
            + "X-Level: 9\r\nX-Since: Sun, 06 Nov 1994 08:49:37 GMT\r\n";
    private static final String WEB_XML = """
            <welcome-file-list><welcome-file>index.html</welcome-file></welcome-file-list>
            <error-page><location>/error</location></error-page>
            <security-constraint>
              <web-resource-collection>
                <web-resource-name>nobody</web-resource-name><url-pattern>/excluded/*</url-pattern>
              </web-resource-collection>
              <auth-constraint/>
            </security-constraint>
            <servlet><servlet-name>faces</servlet-name><servlet-class>jakarta.faces.webapp.FacesServlet</servlet-class></servlet>
            <servlet-mapping><servlet-name>faces</servlet-name><url-pattern>*.xhtml</url-pattern></servlet-mapping>
            """;

    private static TlsProxy proxy;
    private static TestIdp staffIdp;
    private static TestIdp partnerIdp;
    private static List<Deployed> deployments = List.of();

    @BeforeAll
    static void deploy() throws IOException {
        proxy = new TlsProxy();
        staffIdp = TestIdp.builder().host("localhost").start();
        staffIdp.addUser(TestUser.named("zoe").with("displayName", "Zoë\r\nX-Admin: 1"));
        partnerIdp = TestIdp.builder().host("localhost").key(TestKey.rsa()).start();
        deployments = Parallel.map(
                Server.selected(),
                server -> server.deploy(withProperties(War.unconfigured("site")
                        .resource("saml/mellon.conf", RULES.formatted(proxy.url("")))
                        .resource("saml/sp.key", War.SP_KEY.privateKeyPem())
                        .resource("saml/sp.cert", War.SP_KEY.certificatePem())
                        .resource("saml/staff.xml", staffIdp.metadata())
                        .resource("saml/partners.xml", partnerIdp.metadata())
                        .probeAt("/staff/*", "/partners/*", "/guests/*")
                        .classes(SecretApi.class, SecretApi.Resource.class)
                        .file("open/index.html", "for everyone")
                        .file("secret/index.html", SECRET)
                        .file("docs/index.html", SECRET)
                        .classes(HeaderViews.CLASSES)
                        .file(
                                "view.jsp",
                                "user=${empty header['REMOTE_USER'] ? 'null' : header['REMOTE_USER']};${header}")
                        .file("view.xhtml", """
                                <p>user=#{facesContext.externalContext.requestHeaderMap.getOrDefault('REMOTE_USER', 'null')};
                                #{facesContext.externalContext.requestHeaderValuesMap['X-Name'][0]}</p>
                                """)
                        .webXml(WEB_XML)
                        .build())));
    }

    /** Each file holds a rule that one server or both would misread. The profile is named after a byte-order mark. */
    private static WebArchive withProperties(WebArchive war) {
        war.delete("WEB-INF/classes/" + PROPERTIES);
        war.addAsResource(new ByteArrayAsset("""
                \uFEFFmp.config.profile=prod
                mellon.config=classpath:${folder:saml}/mellon.conf
                mellon.locations=utf8, latin1, utf16, key, file
                mellon.location.utf8.path=/open/büro
                mellon.location.utf8.mode=auth
                mellon.location.key.path=/open/key
                mellon.location.key.mode=info
                %prod.mellon.location.key.mode=auth
                %test.mellon.mode=auth
                mellon.location.file.path=/open/file
                mellon.location.file.mode=info
                """.getBytes(UTF_8)), PROPERTIES);
        war.addAsResource(
                new ByteArrayAsset("\uFEFFmellon.location.file.mode=auth".getBytes(UTF_8)),
                PROPERTIES.replace(".", "-prod."));
        Map.of("latin1", ISO_8859_1, "utf16", UTF_16).forEach((id, charset) -> {
            String text = "mellon.location.%1$s.mode=auth\r\nmellon.location.%1$s.path=/open/%1$s/é\r\n".formatted(id);
            war.addAsLibrary(ShrinkWrap.create(JavaArchive.class, id + ".jar")
                    .add(new ByteArrayAsset(text.getBytes(charset)), PROPERTIES));
        });
        return war;
    }

    @AfterAll
    static void stop() {
        proxy.close();
        staffIdp.close();
        partnerIdp.close();
        Parallel.forEach(deployments, Deployed::close);
    }

    @OnEachServer
    void noSpellingOfAPathReachesWhatItsRuleProtects(Server server) throws IOException {
        String cookie = cookieOf("alice", server);
        List<String> served = new ArrayList<>();

        for (String path : spellings()) {
            assertThat(get(server, path, "a=b")).as(path).doesNotContain(SECRET).doesNotStartWith("HTTP/1.1 5");
            if (get(server, path, cookie).contains(SECRET)) {
                served.add(path);
            }
        }

        // These do lead to protected content, so it was the rule that kept the anonymous visitor out.
        assertThat(served)
                .contains("/site/secret/", "/site/docs/", "/site/%73ecret/index.html", "/site/api/files/;x/a")
                .contains("/site/api/report/", "/site/api/files", "/site/api/files/%2e/a");
        assertThat(get(server, "/site/open/../secret/index.html", cookie)).contains("path-ambiguous");
        assertThat(get(server, "/site/open/", "a=b")).contains("for everyone");
    }

    @OnEachServer
    void aSessionOpensOnlyLocationsThatTrustItsIdp(Server server) {
        Browser browser = proxy.browserFor(server.port());
        Probe staff = Probe.of(browser.open(proxy.url("/site/staff/")).logIn("alice", "alice"));
        browser.setCookie(
                proxy.url("/site/"), "mellon-partners=" + browser.cookies().get("mellon-cookie") + "; Path=/site");

        assertThat(staff.idp()).isEqualTo(staffIdp.entityId());
        assertThat(browser.open(proxy.url("/site/guests/")).url()).startsWith(partnerIdp.baseUrl());
        assertThat(browser.open(proxy.url("/site/partners/")).url()).startsWith(partnerIdp.baseUrl());
    }

    @OnEachServer
    void twoServiceProvidersKeepTheirSessionsSideBySide(Server server) {
        Browser browser = proxy.browserFor(server.port());

        browser.open(proxy.url("/site/partners/")).logIn("bob", "bob");
        browser.open(proxy.url("/site/staff/")).logIn("alice", "alice");

        assertThat(Probe.of(browser.open(proxy.url("/site/partners/"))).caller())
                .isEqualTo("bob");
        assertThat(Probe.of(browser.open(proxy.url("/site/staff/"))).caller()).isEqualTo("alice");
        assertThat(browser.cookies()).containsKeys("mellon-cookie", "mellon-partners");
        assertThat(browser.open(proxy.url("/site/partners/sso/metadata")).body())
                .contains("urn:example:partners", proxy.url("/site/partners/sso/postResponse"));
    }

    @OnEachServer
    void everyUrlAndCheckUsesThePublicAddress(Server server) {
        Browser browser = proxy.browserFor(server.port());
        String deepLink = proxy.url("/site/staff/a+b?q=x%26y");

        Page toIdp = browser.stopBefore(hop -> hop.uri().getHost().equals("localhost"))
                .open(deepLink);
        SamlMessage request = SamlMessage.fromRedirect(toIdp.header("Location").orElseThrow());
        Page landing = browser.open(toIdp.header("Location").orElseThrow()).logIn("alice", "alice");

        assertThat(request.attribute("AssertionConsumerServiceURL")).contains(proxy.url("/site/mellon/postResponse"));
        assertThat(request.texts("Issuer")).containsExactly(proxy.url("/site/mellon/metadata"));
        assertThat(toIdp.headers("Set-Cookie")).isNotEmpty().allMatch(cookie -> cookie.contains("Secure"));
        assertThat(landing.url()).isEqualTo(deepLink);
        assertThat(Probe.of(landing).caller()).isEqualTo("alice");
        assertThat(browser.open(proxy.url("/site/mellon/metadata")).body()).doesNotContain(server.url(""));
    }

    @OnEachServer
    void aResponseAddressedToTheBackendIsRefused(Server server) {
        SamlMessage response = staffIdp.response(
                        proxy.url("/site/mellon/metadata"), server.url("/site/mellon/postResponse"))
                .build();

        Page page = proxy.browserFor(server.port())
                .send(BrowserRequest.post(proxy.url("/site/mellon/postResponse"), response.form(null)));

        assertThat(page.header("Mellon-Reason")).contains("destination-mismatch");
    }

    @OnEachServer
    void propertiesHoldInEveryEncodingAndInTheirProfile(Server server) throws IOException {
        for (String path : List.of("b%C3%BCro", "latin1/%C3%A9", "utf16/%C3%A9", "key", "file")) {
            assertThat(get(server, "/site/open/" + path, "a=b")).as(path).startsWith("HTTP/1.1 303");
        }
        assertThat(get(server, "/site/open/", "a=b")).contains("for everyone");
        assertThat(server.log()).contains("%test.mellon.mode: This is ignored");
    }

    @OnEachServer
    void aByteOrderMarkDoesNotHideTheModeInTheFirstLine(Server server) {
        WebArchive war = War.unconfigured("marked")
                .resource("idp.xml", staffIdp.metadata())
                .build();
        war.delete("WEB-INF/classes/" + PROPERTIES);
        war.addAsResource(
                new ByteArrayAsset(
                        "\uFEFFmellon.mode=auth\nmellon.entityId=urn:marked\nmellon.idpMetadata=classpath:idp.xml"
                                .getBytes(UTF_8)),
                PROPERTIES);

        try (Deployed app = server.deploy(war)) {
            assertThat(new Browser().open(app.url("/page")).url()).startsWith(staffIdp.baseUrl());
        }
    }

    @OnEachServer
    void everyWayOfReadingAHeaderGivesTheCallerAndNeverWhatWasSent(Server server) throws IOException {
        String cookie = cookieOf("alice", server);
        List<String> paths = Stream.concat(
                        Stream.of("plain", "injected", "forward", "include", "error", "dispatch", "async")
                                .map("/site/headers/"::concat),
                        Stream.of("/site/view.jsp", "/site/view.xhtml", "/site/api/headers", "/site/robots/plain"))
                .toList();

        for (String path : paths) {
            assertThat(forge(server, path, "a=b"))
                    .as(path)
                    .contains("user=null;")
                    .doesNotContain("forged");
            assertThat(forge(server, path, cookie))
                    .as(path)
                    .contains("user=alice;")
                    .doesNotContain("forged");
        }
        assertThat(forge(server, "/site/headers/plain", cookie)).contains("level=1;since=-1;");
        assertThat(forge(server, "/site/robots/plain", cookie)).contains("Delegate: saw null", "X-Name=[Alice]");
        assertThat(forge(server, "/site/off/plain", cookie))
                .contains("user=null;level=1;")
                .doesNotContain("forged");
    }

    @OnEachServer
    void errorPagesOfTheServersOwnRefusalsSeeNoForgedHeader(Server server) throws IOException {
        for (String path : List.of("/site/excluded/a", "/site/WEB-INF/web.xml", "/site/missing", "/site/a/..//b")) {
            assertThat(forge(server, path, "a=b"))
                    .as(path)
                    .startsWith("HTTP/1.1 4")
                    .doesNotContain("forged");
        }
        assertThat(forge(server, "/site/excluded/a", "a=b")).contains("user=null;");
    }

    @OnEachServer
    void aWebSocketHandshakeHasTheSameHeaders(Server server) throws IOException {
        for (Map.Entry<String, String> visitor :
                Map.of("null", "a=b", "alice", cookieOf("alice", server)).entrySet()) {
            try (Socket socket = send(
                    server,
                    "GET /site/socket",
                    visitor.getValue(),
                    FORGED + "Connection: Upgrade\r\n"
                            + "Upgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n")) {
                assertThat(head(socket)).startsWith("HTTP/1.1 101").contains("user=" + visitor.getKey() + ";");
            }
        }
    }

    @OnEachServer
    void aTrailerSetsNoHeaderWhetherItComesAtOnceOrLate(Server server) throws IOException {
        String start = "Connection: close\r\nTransfer-Encoding: chunked\r\n\r\n";
        String end = "0\r\nREMOTE_USER: forged\r\n\r\n";

        assertThat(rest(send(server, "POST /site/headers/body", "a=b", start + end)))
                .contains("user=null;")
                .doesNotContain("forged");
        for (String last : List.of(end, "0\r\n\r\n")) {
            Socket socket = send(server, "POST /site/headers/body", "a=b", start + "2\r\nab\r\n");
            head(socket);
            socket.getOutputStream().write(last.getBytes(US_ASCII));
            assertThat(rest(socket))
                    .contains("user=null;", last.equals(end) ? "read" : "read=2")
                    .doesNotContain("forged");
        }
    }

    @OnEachServer
    void asManyHeadersAsTheServerTakesDoNotKeepOursOut(Server server) throws IOException {
        String filler = IntStream.range(0, 97).mapToObj("F%d: x\r\n"::formatted).collect(Collectors.joining());

        assertThat(rest(send(
                        server,
                        "GET /site/headers/plain",
                        cookieOf("alice", server),
                        filler + "Connection: close\r\n\r\n")))
                .contains("user=alice;level=1;");
    }

    @OnEachServer
    void anAttributeStaysOneLineOfTextInTheBytesThatApacheSent(Server server) throws IOException {
        assertThat(forge(server, "/site/staff/headers/plain", cookieOf("zoe", server)))
                .containsPattern("name=Zoë +X-Admin: 1;")
                .doesNotContain("X-Admin=");
    }

    private static String cookieOf(String user, Server server) {
        Browser browser = proxy.browserFor(server.port());
        browser.open(proxy.url("/site/staff/")).logIn(user, user);
        return "mellon-cookie=" + browser.cookies().get("mellon-cookie");
    }

    /** Returns each protected path with one disguise at each of its slashes, and seeded mixtures of two. */
    private static Set<String> spellings() {
        List<String> disguises = List.of(
                "/",
                "//",
                "/./",
                "/open/../",
                "/x/%2e%2e/",
                "/x/..;/",
                ";x=y/",
                ";/",
                "/;x/",
                "/.;/",
                "%2F",
                "%5C",
                "\\",
                "%3Bx/",
                "%00/",
                "/%2e/",
                "/x//../");
        Set<String> spellings = new LinkedHashSet<>(List.of(
                "/site/secret",
                "/site/docs",
                "/site/%73ecret/index.html",
                "/%73ite/docs/",
                "/site/docs/.",
                "/site/docs/;x",
                "/site/docs/x/..",
                "/site/docs/index.html/",
                "/site/docs/index%2Ehtml",
                "/site/SECRET/index.html",
                "/site/api/report/",
                "/site/api/report;x",
                "/site/api/r%65port",
                "/site/api/files",
                "/site/api/files/..",
                "/site/api/files/../open",
                "/site/api/files/%2e%2e/open",
                "/site/api/files/../../open/"));
        Random random = new Random(20260105);
        for (String path : List.of(
                "/site/secret/", "/site/secret/index.html", "/site/docs/", "/site/api/report", "/site/api/files/a")) {
            for (int at = path.indexOf('/'); at >= 0; at = path.indexOf('/', at + 1)) {
                for (String disguise : disguises) {
                    spellings.add(path.substring(0, at) + disguise + path.substring(at + 1));
                }
            }
            for (int i = 0; i < 20; i++) {
                spellings.add(Pattern.compile("(?<=.)/")
                        .matcher(path)
                        .replaceAll(
                                slash -> Matcher.quoteReplacement(disguises.get(random.nextInt(disguises.size())))));
            }
        }
        spellings.removeIf(path -> !path.startsWith("/"));
        return spellings;
    }

    private static String get(Server server, String path, String cookie) throws IOException {
        return rest(send(server, "GET " + path, cookie, "Connection: close\r\n\r\n"));
    }

    private static String forge(Server server, String path, String cookie) throws IOException {
        return rest(send(server, "GET " + path, cookie, FORGED + "Connection: close\r\n\r\n"));
    }

    /** Sends a request byte for byte, which an HTTP client would not. */
    private static Socket send(Server server, String line, String cookie, String rest) throws IOException {
        Socket socket = new Socket("127.0.0.1", server.port());
        socket.setSoTimeout(60_000);
        String request = line + " HTTP/1.1\r\nHost: 127.0.0.1\r\nCookie: " + cookie + "\r\n" + rest;
        socket.getOutputStream().write(request.getBytes(US_ASCII));
        return socket;
    }

    private static String head(Socket socket) throws IOException {
        StringBuilder head = new StringBuilder();
        for (int c = 0; c >= 0 && head.indexOf("\r\n\r\n") < 0; ) {
            c = socket.getInputStream().read();
            head.append((char) c);
        }
        return head.toString();
    }

    private static String rest(Socket socket) throws IOException {
        try (socket) {
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }
}
