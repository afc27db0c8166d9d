package org.mellon.internal.login;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.runtime.Site.assertRefused;
import static org.mellon.internal.runtime.Site.location;
import static org.mellon.internal.runtime.Site.seen;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.mellon.internal.http.Urls;
import org.mellon.internal.runtime.Site;
import org.mellon.internal.saml.Ecp;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.Page;
import org.mellon.testidp.SamlMessage;
import org.mellon.testidp.TestIdp;
import org.mellon.testidp.TestKey;
import org.mellon.testidp.TestUser;

class OtherBindingsTest {
    @RegisterExtension
    final Site site = new Site();

    private SamlMessage answer(String endpoint, String requestId) {
        return site.idp()
                .response(Site.ENTITY_ID, site.url("/mellon/" + endpoint))
                .inResponseTo(requestId)
                .user(TestUser.named("alice"))
                .build();
    }

    private Page paos(String contentType, SamlMessage response) {
        return site.browser.send(
                BrowserRequest.of("POST", site.url("/mellon/paosResponse"), contentType, response.paos("state"))
                        .notFromBrowser());
    }

    private String browserRequestId() {
        return SamlMessage.fromRedirect(location(site.browser.oneHop().open(site.url("/private"))))
                .id();
    }

    @Test
    void artifactIsResolvedOverTlsOnlyWithATrustedAuthority(@TempDir Path directory) throws IOException {
        TestKey tls = TestKey.ec();
        try (TestIdp idp = TestIdp.builder().https(tls).start()) {
            String metadata = "idpMetadata=" + Files.writeString(directory.resolve("idp.xml"), idp.metadata());
            site.deploy(metadata);
            assertRefused(signInByArtifact(idp), 502, "artifact-resolution-failed");

            site.undeploy();
            site.deploy(metadata, "idpCaFile=" + Files.writeString(directory.resolve("ca.pem"), tls.certificatePem()));
            assertThat(seen(signInByArtifact(idp), "caller")).isEqualTo("alice");
        }
    }

    private Page signInByArtifact(TestIdp idp) {
        String endpoint = site.url("/mellon/artifactResponse");
        SamlMessage response = idp.response(Site.ENTITY_ID, endpoint)
                .inResponseTo(browserRequestId())
                .user(TestUser.named("alice"))
                .build();
        return site.browser.open(Urls.withParameter(endpoint, "SAMLart", idp.artifactFor(response)));
    }

    @Test
    void bindingThatOurMetadataFileLacksIsRefused(@TempDir Path directory) throws IOException {
        Path metadata = Files.writeString(
                directory.resolve("sp.xml"), """
                <EntityDescriptor xmlns="urn:oasis:names:tc:SAML:2.0:metadata" entityID="%s">
                <SPSSODescriptor protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol">
                <AssertionConsumerService index="0" Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST" Location="%s"/>
                </SPSSODescriptor></EntityDescriptor>""".formatted(Site.ENTITY_ID, site.url("/mellon/postResponse")));
        site.deploy("spMetadata=" + metadata, "baseUrl=", "privateKey=", "certificate=");
        assertRefused(paos(Ecp.MEDIA_TYPE, answer("paosResponse", null)), 400, "binding-not-offered");
        assertThat(location(site.browser.oneHop().open(site.url("/private").replace("127.0.0.1", "localhost"))))
                .startsWith(site.url("/mellon/login?"));
    }
}
