package org.mellon.it.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mellon.it.manual.App.IDP;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Server;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.Page;
import org.mellon.testidp.SamlBinding;
import org.mellon.testidp.SamlMessage;

/** login-flows.adoc, "Requests that cannot follow a login". */
class BackgroundRequestsIT extends ManualSection {

    private static final String PAOS = "application/vnd.paos+xml";

    @OnEachServer
    void facesAjaxGetsAFacesRedirectToTheLoginUrl(Server server) {
        Browser browser = signedIn(server, "bob");
        Page page = browser.open(url(server, "/members/page.xhtml"));
        assertThat(browser.send(FacesAjax.press(page, "saveInPlace", "tea")).body())
                .contains("<partial-response", "bob saved tea");
        browser.open(IDP.logoutUrl(SamlBinding.SOAP));

        Page answer = browser.send(FacesAjax.press(page, "saveInPlace", "coffee"));
        String login = FacesAjax.redirect(answer);

        assertThat(answer.body()).doesNotContain("coffee");
        assertThat(login).startsWith(url(server, "/mellon/login?"));
        Page back = browser.open(login).logIn("bob", "bob");
        assertThat(back.url()).startsWith(url(server, "/members/page.xhtml"));
        assertThat(browser.send(FacesAjax.press(back, "saveInPlace", "milk")).body())
                .contains("bob saved milk");
    }

    @OnEachServer
    void xmlHttpRequestGets403(Server server) throws IOException {
        for (String path : guardedPaths()) {
            BrowserRequest request = BrowserRequest.get(url(server, path)).header("X-Requested-With", "XMLHttpRequest");

            assertNamesTheLoginUrl(request, 403, "ajax-login-required");
        }
    }

    @OnEachServer
    void fetchImagesPreflightsAndOtherMethodsGet401(Server server) throws IOException {
        for (String path : resources("members")) {
            String url = url(server, path);
            for (BrowserRequest request : List.of(
                    BrowserRequest.get(url).header("Sec-Fetch-Mode", "cors").header("Accept", "*/*"),
                    BrowserRequest.post(url, Map.of("a", "1")).header("Sec-Fetch-Mode", "same-origin"),
                    BrowserRequest.get(url).header("Sec-Fetch-Mode", "no-cors").header("Sec-Fetch-Dest", "image"),
                    BrowserRequest.of("OPTIONS", url)
                            .notFromBrowser()
                            .header("Origin", IDP.baseUrl())
                            .header("Access-Control-Request-Method", "PUT"),
                    BrowserRequest.of("PUT", url),
                    BrowserRequest.of("PATCH", url),
                    BrowserRequest.of("DELETE", url))) {
                assertNamesTheLoginUrl(request, 401, "login-required");
            }
        }
    }

    @OnEachServer
    void loginUrlOfA401LeadsBackToTheResource(Server server) throws IOException {
        for (String path : guardedPaths()) {
            String url = url(server, path + "?a=%22&b");
            String login = assertNamesTheLoginUrl(
                    BrowserRequest.get(url).header("Sec-Fetch-Mode", "cors"), 401, "login-required");

            Page page = new Browser().open(login).logIn("alice", "alice");

            assertThat(page.url()).isEqualTo(url);
            assertThat(caller(page)).isEqualTo("alice");
        }
    }

    @OnEachServer
    void webSocketGets401AndOpensWithASession(Server server) {
        URI socket = URI.create(url(server, "/members/socket").replaceFirst("http", "ws"));
        WebSocket.Builder client = HttpClient.newBuilder()
                .proxy(HttpClient.Builder.NO_PROXY)
                .build()
                .newWebSocketBuilder();
        WebSocket.Listener deaf = new WebSocket.Listener() {};

        assertThatThrownBy(() -> client.buildAsync(socket, deaf).join())
                .cause()
                .isInstanceOfSatisfying(
                        WebSocketHandshakeException.class,
                        refused ->
                                assertThat(refused.getResponse().statusCode()).isEqualTo(401));
        client.header("Cookie", COOKIE + "=" + signedIn(server, "bob").cookies().get(COOKIE))
                .buildAsync(socket, deaf)
                .join()
                .abort();
    }

    @OnEachServer
    void withoutFetchMetadataAcceptDecides(Server server) {
        Browser browser = new Browser().oneHop();
        for (String path : guardedPaths()) {
            BrowserRequest bare = BrowserRequest.get(url(server, path)).notFromBrowser();

            assertThat(List.of(
                            bare,
                            BrowserRequest.of("HEAD", url(server, path)).notFromBrowser(),
                            bare.header("Accept", "*/*"),
                            bare.header("Accept", "application/xml, text/html;q=0.9"),
                            bare.header("Accept", "application/json"),
                            bare.header("Accept", "image/png,*/*;q=0.8")))
                    .as(path)
                    .map(request -> browser.send(request).status())
                    .containsExactly(303, 303, 303, 303, 401, 401);
        }
    }

    @OnEachServer
    void ecpClientGetsAnEnvelopeInPlaceOfTheResource(Server server) {
        for (String path : guardedPaths()) {
            Browser client = new Browser();
            Page challenge = ecpChallenge(client, url(server, path));

            assertThat(challenge.status()).as("%s", challenge).isEqualTo(200);
            assertThat(challenge.header("Content-Type").orElse("")).startsWith(PAOS);
            assertThat(SamlMessage.fromSoap(challenge.bytes()).type()).isEqualTo("AuthnRequest");
            assertThat(challenge.body()).doesNotContain("caller");
            assertThat(client.cookies()).isEmpty();
        }
    }

    @OnEachServer
    void rolesAllowedComesAfterTheChoiceOfATypeAndALocationBeforeIt(Server server) {
        assertThat(List.of("/rest/public/report", "/rest/members/report"))
                .map(path -> ecpChallenge(new Browser(), url(server, path)).status())
                .containsExactly(406, 200);
    }

    @OnEachServer
    void ecpClientIsRedirectedAlsoWithAStrictCookie(Server server) {
        Browser client = new Browser();
        String endpoints = url(server, "/strict/mellon/");
        String id = SamlMessage.fromSoap(
                        ecpChallenge(client, url(server, "/strict/probe")).bytes())
                .id();
        byte[] envelope = response(endpoints, "paosResponse", id).build().paos("state");

        Page page = client.send(BrowserRequest.of("POST", endpoints + "paosResponse", PAOS, envelope)
                .notFromBrowser());

        assertThat(page.hops()).hasSize(2);
        assertThat(caller(page)).isEqualTo("alice");
    }

    @OnEachServer
    void ecpAnswerOfAnXmlTypeSignsIn(Server server) {
        for (String type : List.of(PAOS, "text/xml", "application/soap+xml")) {
            Page page = paos(new Browser(), server, type, ecpRequestId(server));

            assertThat(page.url()).as("%s", page).isEqualTo(url(server, "/rest/members/caller"));
            assertThat(caller(page)).isEqualTo("alice");
        }
    }

    @OnEachServer
    void ecpIsNoWayAroundTheBrowserBinding(Server server) {
        Browser browser = new Browser();
        String ecpId = ecpRequestId(server);
        String browserId = samlRequest(browser, url(server, "/members/probe")).id();
        SamlMessage byPost =
                response(url(server, "/mellon/"), "postResponse", ecpId).build();

        for (String type : List.of("text/plain", FORM, "multipart/form-data; boundary=x", "text/xml;,text/plain")) {
            assertRefused(paos(browser, server, type, ecpId), 415, "content-type-wrong");
        }
        assertRefused(
                browser.send(BrowserRequest.post(url(server, "/mellon/postResponse"), byPost.form(null))),
                400,
                "request-binding-mismatch");
        assertRefused(paos(browser, server, PAOS, browserId), 400, "request-binding-mismatch");
        assertRefused(paos(browser, server, PAOS, null), 400, "unsolicited-refused");
        assertThat(browser.cookies()).doesNotContainKey(COOKIE);
    }

    /** Those that a location guards, one that web.xml does, and one that {@code @RolesAllowed} does. */
    private static List<String> guardedPaths() {
        return Stream.concat(resources("members").stream(), Stream.of("/user/probe", "/rest/public/admin"))
                .toList();
    }

    private static String assertNamesTheLoginUrl(BrowserRequest request, int status, String reason) throws IOException {
        Page page = new Browser().oneHop().send(request);
        assertRefused(page, status, reason);
        JsonNode body = new ObjectMapper().readTree(page.body());
        String login = body.path("loginUrl").asText();

        assertThat(page.header("Content-Type").orElse("")).startsWith("application/json");
        assertThat(page.headers("WWW-Authenticate")).containsExactly("SAML login=\"" + login + "\"");
        assertThat(BrowserRequest.get(login).fields())
                .containsEntry("ReturnTo", request.uri().toString());
        assertThat(body.path("reason").asText()).isEqualTo(reason);
        assertThat(body.path("message").asText()).isEqualTo("You need to sign in first.");
        assertThat(body.path("reference").asText()).matches("[0-9a-f]{12}");
        return login;
    }

    private static Page ecpChallenge(Browser client, String url) {
        return client.send(BrowserRequest.get(url)
                .notFromBrowser()
                .header("Accept", "text/html, " + PAOS)
                .header("PAOS", "ver=\"urn:liberty:paos:2003-08\";\"urn:oasis:names:tc:SAML:2.0:profiles:SSO:ecp\""));
    }

    private static String ecpRequestId(Server server) {
        return SamlMessage.fromSoap(ecpChallenge(new Browser(), url(server, "/rest/members/caller"))
                        .bytes())
                .id();
    }

    private static Page paos(Browser client, Server server, String type, String requestId) {
        byte[] envelope = response(url(server, "/mellon/"), "paosResponse", requestId)
                .build()
                .paos("state");
        return client.send(BrowserRequest.of("POST", url(server, "/mellon/paosResponse"), type, envelope)
                .notFromBrowser());
    }
}
