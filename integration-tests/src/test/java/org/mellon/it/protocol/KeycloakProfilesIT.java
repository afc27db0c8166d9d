package org.mellon.it.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.container.annotation.ArquillianTest;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.mellon.it.harness.Keycloak;
import org.mellon.it.harness.KeycloakRealm;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.ServerKind;
import org.mellon.it.harness.War;
import org.mellon.testidp.Browser;
import org.mellon.testidp.Page;
import org.mellon.testidp.SamlBinding;

/** Real Keycloak on the other end of artifacts, ECP, each kind of logout, a key rotation and the CLI's files. */
@ArquillianTest
@Tag("system")
class KeycloakProfilesIT {
    private static final String SUCCESS = "urn:oasis:names:tc:SAML:2.0:status:Success";
    private static final Map<String, String> BY_REDIRECT =
            Map.of("saml.force.post.binding", "false", "saml_single_logout_service_url_post", "");
    // Keycloak would otherwise be free to post a form over the back channel.
    private static final Map<String, String> ONLY_BY_SOAP = Map.of(
            "frontchannelLogout",
            "false",
            "saml_single_logout_service_url_post",
            "",
            "saml_single_logout_service_url_redirect",
            "");
    private static final Map<ServerKind, CreatedMetadata> CREATED = new EnumMap<>(ServerKind.class);

    @Deployment(testable = false)
    static WebArchive war() {
        War war = War.named("profiles")
                .keys()
                .set("userAttribute", "uid")
                .idpMetadata(realm().metadata())
                .set("locations", "artifact,post,rotating,created");
        Logins.separateLocation(war, "artifact")
                .set("location.artifact.spMetadata", "classpath:artifact-${test.node}.xml");
        for (Server server : Server.selected()) {
            war.resource(
                    "artifact-" + server.kind() + ".xml",
                    artifactOnlyMetadata(server.url("/profiles/artifact/mellon")));
        }
        Logins.separateLocation(war, "post")
                .resource(
                        "post-only.xml",
                        realm().metadata()
                                .replaceAll("<md:Single\\w+Service [^>]*HTTP-Redirect[^>]*>(</md:\\w+Service>)?", ""))
                .set("location.post.idpMetadata", "classpath:post-only.xml");
        Logins.separateLocation(war, "rotating")
                .set("location.rotating.idpMetadata", rotatingRealm().metadataUrl());
        Logins.separateLocation(war, "created")
                .set("location.created.spMetadata", "classpath:created-${test.node}.xml")
                .set("location.created.privateKey", "classpath:created-${test.node}.key")
                .set("location.created.certificate", "classpath:created-${test.node}.cert");
        for (Server server : Server.selected()) {
            CreatedMetadata created =
                    CreatedMetadata.run("created-" + server.kind(), server.url("/profiles/created/mellon"));
            CREATED.put(server.kind(), created);
            created.addTo(war);
        }
        return war.build();
    }

    @OnEachServer
    void logsInByArtifact(Server server) {
        realm().register(server.url("/profiles/artifact/mellon/metadata"), Map.of("saml.assertion.signature", "true"));

        Page page = new Browser()
                .open(server.url("/profiles/artifact/report?year=2030"))
                .logIn("alice", "alice");

        assertThat(Probe.of(page).caller()).isEqualTo("alice");
        assertThat(Probe.of(page).target()).isEqualTo("/profiles/artifact/report?year=2030");
        assertThat(Logins.messages(page)).isEmpty();
        assertThat(page.hops()).anySatisfy(hop -> assertThat(hop.fields()).containsKey("SAMLart"));
    }

    @OnEachServer
    void logsInByEcp(Server server) {
        realm().register(
                        server.url("/profiles/mellon/metadata"),
                        Map.of("saml.allow.ecp.flow", "true", "saml.encrypt", "true"));

        Page page = new EcpClient(realm().entityId() + "/protocol/saml", "alice", "alice")
                .get(server.url("/profiles/admin/feed?since=1"));

        assertThat(Probe.of(page).roles()).contains("admin");
        assertThat(Probe.of(page).target()).isEqualTo("/profiles/admin/feed?since=1");
    }

    @OnEachServer
    void logsOutHereByRedirect(Server server) {
        realm().register(server.url("/profiles/mellon/metadata"), BY_REDIRECT);

        logOutHere(server, "/profiles/user/", "/profiles/mellon/logout", "GET");
    }

    @OnEachServer
    void logsOutHereByPost(Server server) {
        realm().register(server.url("/profiles/post/mellon/metadata"));

        logOutHere(server, "/profiles/post/page", "/profiles/post/mellon/logout", "POST");
    }

    @OnEachServer
    void isLoggedOutByRedirect(Server server) {
        realm().register(server.url("/profiles/mellon/metadata"), BY_REDIRECT);

        logOutAtKeycloak(server, "GET");
    }

    @OnEachServer
    void isLoggedOutByPost(Server server) {
        realm().register(server.url("/profiles/mellon/metadata"), Map.of("saml.force.post.binding", "true"));

        logOutAtKeycloak(server, "POST");
    }

    @OnEachServer
    void isLoggedOutBySoap(Server server) {
        realm().register(server.url("/profiles/mellon/metadata"), ONLY_BY_SOAP);
        Browser browser = Logins.alice(server.url("/profiles/user/"));
        Runnable ended = Logins.sessionEnds(browser, server.url("/profiles/user/"));
        int logged = Keycloak.shared().log().length();

        Page end = confirmLogoutAtKeycloak(browser);

        assertThat(Logins.messages(end)).isEmpty();
        ended.run();
        assertThat(Keycloak.shared().log().substring(logged))
                .as("Keycloak's complaints about our answer")
                .doesNotContain("WARN", "ERROR");
    }

    /** One rotation serves all servers, because refreshes for an unknown key are rate-limited. */
    @Test
    void followsAKeyRotationWithoutARestart() {
        Server.selected().forEach(server -> rotatingRealm().register(server.url("/profiles/rotating/mellon/metadata")));
        List<String> before = keysThatLogIn();

        rotatingRealm()
                .admin(
                        "POST",
                        "/components",
                        Map.of(
                                "name", "next-key",
                                "providerId", "rsa-generated",
                                "providerType", "org.keycloak.keys.KeyProvider",
                                "config", Map.of("priority", List.of("1000"))));

        assertThat(keysThatLogIn()).doesNotContainAnyElementsOf(before);
    }

    @OnEachServer
    void logsInWithWhatCreateMetadataWrote(Server server) {
        realm().importMetadata(CREATED.get(server.kind()).metadata(), Map.of("saml.encrypt", "true"));

        Page page = new Browser().open(server.url("/profiles/created/page")).logIn("bob", "bob");

        assertThat(Probe.of(page).caller()).isEqualTo("bob");
        assertThat(Logins.lastMessage(page).orElseThrow().texts("EncryptedAssertion"))
                .hasSize(1);
    }

    private static void logOutHere(Server server, String protectedPath, String logoutPath, String method) {
        Browser browser = Logins.alice(server.url(protectedPath));
        Runnable ended = Logins.sessionEnds(browser, server.url(protectedPath));

        Page end = browser.open(server.url(logoutPath + "?ReturnTo=/profiles/bye"));

        assertThat(Logins.messages(end))
                .as("%s", end)
                .containsExactly(method + " LogoutRequest", method + " LogoutResponse");
        assertThat(Probe.of(end).target()).isEqualTo("/profiles/bye");
        ended.run();
        assertThat(browser.open(server.url(protectedPath)).isLoginPage())
                .as("Keycloak asks again")
                .isTrue();
    }

    private static void logOutAtKeycloak(Server server, String method) {
        Browser browser = Logins.alice(server.url("/profiles/user/"));
        Runnable ended = Logins.sessionEnds(browser, server.url("/profiles/user/"));

        Page end = confirmLogoutAtKeycloak(browser);

        assertThat(Logins.messages(end))
                .as("%s", end)
                .containsExactly(method + " LogoutRequest", method + " LogoutResponse");
        assertThat(Logins.lastMessage(end).orElseThrow().attribute("StatusCode", "Value"))
                .contains(SUCCESS);
        ended.run();
    }

    private static Page confirmLogoutAtKeycloak(Browser browser) {
        Page end = browser.open(realm().entityId() + "/protocol/openid-connect/logout")
                .submit(Map.of());
        assertThat(end.text()).as("%s", end).contains("You are logged out");
        return end;
    }

    /** Logs in on each server, and returns the certificates that Keycloak signed with. */
    private static List<String> keysThatLogIn() {
        List<String> certificates = new ArrayList<>();
        for (Server server : Server.selected()) {
            Page page =
                    new Browser().open(server.url("/profiles/rotating/page")).logIn("bob", "bob");
            assertThat(Probe.of(page).caller()).isEqualTo("bob");
            certificates.add(Logins.lastMessage(page)
                    .orElseThrow()
                    .texts("X509Certificate")
                    .get(0));
        }
        return certificates;
    }

    private static KeycloakRealm realm() {
        return Keycloak.shared().realm();
    }

    private static KeycloakRealm rotatingRealm() {
        return Keycloak.shared().realm("rotating");
    }

    private static String artifactOnlyMetadata(String endpoints) {
        return """
                <EntityDescriptor xmlns="urn:oasis:names:tc:SAML:2.0:metadata" entityID="%1$s/metadata">
                  <SPSSODescriptor protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol" AuthnRequestsSigned="true">
                    <KeyDescriptor use="signing"><KeyInfo xmlns="http://www.w3.org/2000/09/xmldsig#">
                      <X509Data><X509Certificate>%2$s</X509Certificate></X509Data>
                    </KeyInfo></KeyDescriptor>
                    <AssertionConsumerService index="0" Binding="%3$s" Location="%1$s/artifactResponse"/>
                  </SPSSODescriptor>
                </EntityDescriptor>
                """.formatted(endpoints, War.SP_KEY.certificateBase64(), SamlBinding.ARTIFACT.uri());
    }
}
