package org.mellon.it.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.mellon.it.harness.Deployed;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Parallel;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.War;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.Page;
import org.mellon.testidp.SamlBinding;
import org.mellon.testidp.TestIdp;

/** A federation in which one IdP has expired and another answers with SOAP faults. The third goes on working. */
class IdpFaultsIT {
    private static final String EXPIRED = "urn:expired";
    private static final String FAULTY = "urn:faulty";
    private static final byte[] FAULT = """
            <e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body><e:Fault><faultcode>e:Server</faultcode>
            <faultstring>The artifact store&#10;is down</faultstring></e:Fault></e:Body></e:Envelope>
            """.getBytes(UTF_8);

    private static final Map<Server, Deployed> APPS = new ConcurrentHashMap<>();
    private static TestIdp idp;
    private static HttpServer faulty;

    @BeforeAll
    static void deploy() throws IOException {
        idp = TestIdp.builder().start();
        faulty = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        faulty.createContext("/", exchange -> {
            try (exchange) {
                exchange.getRequestBody().readAllBytes();
                exchange.sendResponseHeaders(500, FAULT.length);
                exchange.getResponseBody().write(FAULT);
            }
        });
        faulty.start();
        WebArchive war = War.named("faults")
                .keys()
                .set("idpChooser", true)
                .idpMetadata("<EntitiesDescriptor xmlns='urn:oasis:names:tc:SAML:2.0:metadata'>"
                        + entity(idp.entityId(), "")
                        + entity(EXPIRED, "validUntil='2020-01-01T00:00:00Z'")
                        + entity(FAULTY, "")
                        + "</EntitiesDescriptor>")
                .build();
        Parallel.forEach(Server.selected(), server -> {
            APPS.put(server, server.deploy(war));
            idp.register(
                    new Browser().open(server.url("/faults/mellon/metadata")).body());
        });
    }

    @AfterAll
    static void undeploy() {
        APPS.values().forEach(Deployed::close);
        faulty.stop(0);
        idp.close();
    }

    @OnEachServer
    void rememberedIdpThatHasExpiredIsForgotten(Server server) {
        Browser browser = new Browser();
        String login = server.url("/faults/mellon/login?ReturnTo=/faults/user/");
        browser.setCookie(login, "mellon-idp=" + encoded(FAULTY) + "; Path=/faults/mellon");
        assertThat(browser.open(login).text()).contains("Your last choice");

        browser.setCookie(login, "mellon-idp=" + encoded(EXPIRED) + "; Path=/faults/mellon");
        assertThat(browser.oneHop().open(login + "&IsPassive=true").header("Location"))
                .contains(server.url("/faults/user/"));
        Page chooser = browser.open(login);
        assertThat(chooser.status()).isEqualTo(200);
        assertThat(chooser.text()).contains("2 organisations").doesNotContain("Your last choice");
    }

    @OnEachServer
    void hintAtAnExpiredIdpLeadsToTheChooser(Server server) {
        for (String path : new String[] {"/faults/user/?IdP=", "/faults/mellon/auth?IdP="}) {
            assertThat(new Browser().open(server.url(path + EXPIRED)).text()).contains("Choose your organisation");
        }
        Page login = new Browser().open(server.url("/faults/protected/?IdP=" + encoded(idp.entityId())));
        assertThat(Probe.of(login.logIn("bob", "bob")).caller()).isEqualTo("bob");

        Page demanded = new Browser().open(server.url("/faults/mellon/login?ReturnTo=/faults/&IdP=" + EXPIRED));
        assertThat(demanded.status()).isEqualTo(503);
    }

    @OnEachServer
    void ourSoapFaultHasStatus500(Server server) {
        String url = server.url("/faults/mellon/logout");
        byte[] unsigned = idp.logoutRequest(url, "bob").sign(null).build().soap();
        for (byte[] body : new byte[][] {unsigned, "<broken".getBytes(UTF_8)}) {
            Page answer = new Browser()
                    .send(BrowserRequest.post(url, "text/xml", body).notFromBrowser());

            assertThat(answer.status()).isEqualTo(500);
            assertThat(answer.body())
                    .contains(
                            "<faultcode>S:Client<",
                            answer.header("Mellon-Reason").orElseThrow());
        }
    }

    @OnEachServer
    void textOfAnIdpsFaultReachesTheLogOnOneLine(Server server) throws NoSuchAlgorithmException {
        Browser browser = new Browser();
        String toIdp = browser.oneHop()
                .open(server.url("/faults/mellon/login?ReturnTo=/faults/&IdP=" + FAULTY))
                .header("Location")
                .orElseThrow();
        byte[] artifact = ByteBuffer.allocate(44)
                .putInt(0x00040000)
                .put(MessageDigest.getInstance("SHA-1").digest(FAULTY.getBytes(UTF_8)))
                .array();
        Page answer = browser.open(server.url("/faults/mellon/artifactResponse?SAMLart="
                + encoded(Base64.getEncoder().encodeToString(artifact))
                + toIdp.replaceFirst(".*(&RelayState=[^&]*).*", "$1")));

        assertThat(answer.header("Mellon-Reason")).contains("artifact-resolution-failed");
        assertThat(answer.body()).doesNotContain("artifact store");
        server.awaitLog("HTTP 500, with the fault e:Server: The artifact store\\u000ais down");
    }

    private static String entity(String entityId, String attributes) {
        return """
                <EntityDescriptor entityID="%s" %s><IDPSSODescriptor protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol">
                <KeyDescriptor><KeyInfo xmlns="http://www.w3.org/2000/09/xmldsig#"><X509Data><X509Certificate>%s</X509Certificate></X509Data></KeyInfo></KeyDescriptor>
                <ArtifactResolutionService index="0" Binding="%s" Location="http://127.0.0.1:%d/"/>
                <SingleSignOnService Binding="%s" Location="%s/sso"/>
                </IDPSSODescriptor></EntityDescriptor>
                """.formatted(
                        entityId,
                        attributes,
                        idp.key().certificateBase64(),
                        SamlBinding.SOAP.uri(),
                        faulty.getAddress().getPort(),
                        SamlBinding.REDIRECT.uri(),
                        idp.baseUrl());
    }

    private static String encoded(String text) {
        return URLEncoder.encode(text, UTF_8);
    }
}
