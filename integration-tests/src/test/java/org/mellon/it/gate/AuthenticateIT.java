package org.mellon.it.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.it.gate.GateApp.COOKIE;
import static org.mellon.it.gate.GateApp.ENTITY_ID;
import static org.mellon.it.gate.GateApp.IDP;
import static org.mellon.it.gate.GateApp.raw;
import static org.mellon.it.gate.GateApp.signedIn;
import static org.mellon.it.gate.GateApp.url;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Server;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.Page;
import org.mellon.testidp.SamlMessage;
import org.mellon.testidp.TestUser;

/** Logins that the application's code asks for, and the address that a login names. */
class AuthenticateIT {

    @AfterEach
    void resetIdp() {
        IDP.reset();
    }

    @OnEachServer
    void newAuthenticationSendsASignedInUserToTheIdpOnce(Server server) {
        Browser browser = signedIn(server, "bob");

        Page form = browser.open(url(server, "/do/anew"));

        assertThat(form.isLoginPage()).as("%s", form).isTrue();
        assertThat(form.logIn("bob", "bob").body()).startsWith("caller=bob");
        assertThat(browser.open(url(server, "/do/anew?value=another")).isLoginPage())
                .isTrue();
    }

    @OnEachServer
    void newAuthenticationHoldsInAFilterOfAPermitAllResource(Server server) {
        Page form = signedIn(server, "bob").open(url(server, "/rest/transfer"));

        assertThat(form.isLoginPage()).as("%s", form).isTrue();
        assertThat(form.logIn("bob", "bob").body()).isEqualTo("SECRET");
    }

    @OnEachServer
    void ordinaryLoginDoesNotPassForAForcedOne(Server server) {
        for (int age : List.of(0, 170)) {
            IDP.editResponses(response -> response.authnInstant(Instant.now().minusSeconds(age)));

            Page page = new Browser()
                    .open(url(server, "/mellon/login?ReturnTo=/gate/do/anew"))
                    .logIn("bob", "bob");

            assertThat(page.isLoginPage()).as("%s", page).isTrue();
        }
    }

    @OnEachServer
    void loginUrlOfABackgroundRequestKeepsTheForce(Server server) {
        Browser browser = signedIn(server, "bob");
        Map.of("Faces-Request", "partial/ajax", "X-Requested-With", "XMLHttpRequest", "Accept", "application/json")
                .forEach((name, value) -> {
                    Page page = browser.send(BrowserRequest.get(url(server, "/do/anew"))
                            .notFromBrowser()
                            .header(name, value));

                    assertThat(page.header("WWW-Authenticate").orElse(page.body()))
                            .as(name)
                            .contains("ForceAuthn=true");
                });
    }

    @OnEachServer
    void formThatWasReadIsStillReplayed(Server server) {
        BrowserRequest post = BrowserRequest.post(url(server, "/do/authenticate"), Map.of("value", "a&b thé"))
                .from(url(server, "/open/page.xhtml"));

        Page page = new Browser().send(post).logIn("bob", "bob");

        assertThat(page.body())
                .startsWith("caller=bob value=a&b th")
                .isEqualTo(signedIn(server, "bob").send(post).body());
    }

    @OnEachServer
    void loginAfterAForwardReturnsToTheBrowsersUrl(Server server) {
        String asked = url(server, "/do/forward?value=/do/authenticate");

        Page page = new Browser().open(asked).logIn("bob", "bob");

        assertThat(page.url()).isEqualTo(asked);
        assertThat(page.body()).startsWith("caller=bob");
    }

    @OnEachServer
    void manyVariablesReachTheInjectedAndTheAsynchronousRequest(Server server) {
        IDP.addUser(TestUser.named("many")
                .with("groups", IntStream.range(0, 300).mapToObj(i -> "g" + i).toArray(String[]::new)));

        Browser browser = signedIn(server, "many");

        for (int index : List.of(1, 299)) {
            assertThat(browser.open(url(server, "/do/variable?value=MELLON_groups_" + index))
                            .body())
                    .contains("value=g%1$d,g%1$d ".formatted(index));
        }
    }

    @OnEachServer
    void requestNamesOurAddressOnlyAtTheEntityIdsHostOrOnLoopback(Server server) {
        assertThat(consumerAskedFor(server, "app.example")).contains("http://app.example/gate/mellon/postResponse");
        assertThat(consumerAskedFor(server, "localhost:81")).contains("http://localhost:81/gate/mellon/postResponse");
        assertThat(List.of("other.example", "app.example.other.example", "127.0.0.1.other.example"))
                .allSatisfy(host -> assertThat(consumerAskedFor(server, host)).isEmpty());
        assertThat(server.log()).contains("Logins work only at app.example and on loopback");
    }

    private static Optional<String> consumerAskedFor(Server server, String host) {
        String answer = raw(server, "GET /gate/members/file.txt", host, "", "");
        return SamlMessage.fromRedirect(header(answer, "Location")).attribute("AssertionConsumerServiceURL");
    }

    @OnEachServer
    void metadataIsNotSignedForAnotherHost(Server server) {
        assertThat(raw(server, "GET /gate/mellon/metadata", "app.example", "", ""))
                .contains("SignatureValue", "http://app.example/gate/mellon/postResponse");
        assertThat(raw(server, "GET /gate/mellon/metadata", "other.example", "", ""))
                .startsWith("HTTP/1.1 400")
                .contains("Mellon-Reason: host-unknown");
    }

    @OnEachServer
    void responseForAnotherHostOpensNoSession(Server server) {
        assertThat(answerAt(server, "app.example")).contains(COOKIE + "=");
        assertThat(answerAt(server, "other.example"))
                .doesNotContain(COOKIE + "=")
                .contains("Mellon-Reason: ");
    }

    private static String answerAt(Server server, String host) {
        String challenge = raw(server, "GET /gate/members/file.txt", host, "", "");
        String toIdp = header(challenge, "Location");
        SamlMessage response = IDP.response(ENTITY_ID, "http://" + host + "/gate/mellon/postResponse")
                .inResponseTo(SamlMessage.fromRedirect(toIdp).id())
                .user(TestUser.named("bob"))
                .build();
        return raw(
                server,
                "POST /gate/mellon/postResponse",
                host,
                "Content-Type: application/x-www-form-urlencoded\r\nCookie: "
                        + header(challenge, "Set-Cookie").replaceFirst(";.*", "") + "\r\n",
                "SAMLResponse=" + URLEncoder.encode(response.base64(), StandardCharsets.UTF_8));
    }

    private static String header(String answer, String name) {
        return answer.lines()
                .filter(line -> line.startsWith(name + ": "))
                .findFirst()
                .orElseThrow(() -> new AssertionError(answer))
                .substring(name.length() + 2);
    }
}
