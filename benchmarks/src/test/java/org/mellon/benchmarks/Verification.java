package org.mellon.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.onelogin.saml2.authn.SamlResponse;
import com.onelogin.saml2.settings.Saml2Settings;
import com.onelogin.saml2.settings.SettingsBuilder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Signature;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import org.mellon.internal.config.Configuration;
import org.mellon.internal.diagnostics.Trace;
import org.mellon.internal.saml.Saml;
import org.mellon.internal.saml.SpContext;
import org.mellon.internal.saml.sp.ServiceProviders;
import org.mellon.testidp.SamlMessage;
import org.mellon.testidp.Signing;
import org.mellon.testidp.TestIdp;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.springframework.security.saml2.core.Saml2X509Credential;
import org.springframework.security.saml2.provider.service.authentication.OpenSaml4AuthenticationProvider;
import org.springframework.security.saml2.provider.service.authentication.Saml2AuthenticationToken;
import org.springframework.security.saml2.provider.service.authentication.Saml2RedirectAuthenticationRequest;
import org.springframework.security.saml2.provider.service.registration.RelyingPartyRegistration;
import org.w3c.dom.Document;

/** From the base64 text of one response to its attributes. A candidate that refuses the response fails the run. */
@State(Scope.Thread)
public class Verification {
    @Param({"floor", "mellon", "spring", "java-saml"})
    public String candidate;

    private final TestIdp idp = TestIdp.builder().offline();
    private final String base64 = response(idp).base64();
    private Callable<Object> work;
    private ServiceProviders providers;

    static SamlMessage response(TestIdp idp) {
        Instant later = Instant.now().plus(Duration.ofHours(1));
        return Example.response(idp, Example.ENTITY_ID, Example.CONSUMER, 1)
                .inResponseTo(Example.REQUEST_ID)
                .notOnOrAfter(later)
                .confirmationNotOnOrAfter(later)
                .build();
    }

    @Setup
    public void prepare() throws Exception {
        work = switch (candidate) {
            case "floor" -> floor();
            case "mellon" -> mellon();
            case "spring" -> spring();
            default -> javaSaml();
        };
    }

    @Benchmark
    public Object verify() throws Exception {
        return work.call();
    }

    @TearDown
    public void stop() {
        if (providers != null) {
            providers.close();
        }
    }

    /** What no verifier can avoid, with no canonicalisation and no digest of the message. */
    private Callable<Object> floor() throws Exception {
        DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
        factory.setFeature("http://apache.org/xml/features/dom/defer-node-expansion", false);
        DocumentBuilder parser = factory.newDocumentBuilder();
        byte[] signedInfo = new byte[700];
        byte[] value = Signing.with(idp.key()).sign(signedInfo);
        Signature rsa = Signature.getInstance("SHA256withRSA");
        return () -> {
            Document document =
                    parser.parse(new ByteArrayInputStream(Base64.getDecoder().decode(base64)));
            for (int i = 0; i < 2; i++) {
                rsa.initVerify(idp.key().publicKey());
                rsa.update(signedInfo);
                require(rsa.verify(value));
            }
            return document;
        };
    }

    private Callable<Object> mellon() throws IOException {
        Path metadata = Files.writeString(Files.createTempFile("idp", ".xml"), idp.metadata());
        metadata.toFile().deleteOnExit();
        Configuration configuration = Example.configuration(Map.of("idpMetadata", metadata.toString()));
        providers = Example.providers(configuration);
        SpContext context =
                new SpContext(providers.at(configuration.root()), configuration.root(), Example.ENDPOINTS, Trace.OFF);
        Saml saml = new Saml(Clock.systemUTC());
        return () -> Example.verify(saml, context, base64).identity().attributes();
    }

    private Callable<Object> spring() {
        RelyingPartyRegistration registration = RelyingPartyRegistration.withRegistrationId("example")
                .entityId(Example.ENTITY_ID)
                .assertionConsumerServiceLocation(Example.CONSUMER)
                .assertingPartyMetadata(party -> party.entityId(idp.entityId())
                        .singleSignOnServiceLocation(idp.baseUrl())
                        .verificationX509Credentials(keys -> keys.add(
                                Saml2X509Credential.verification(idp.key().certificate()))))
                .build();
        Saml2RedirectAuthenticationRequest request = Saml2RedirectAuthenticationRequest.withRelyingPartyRegistration(
                        registration)
                .samlRequest("request")
                .id(Example.REQUEST_ID)
                .build();
        OpenSaml4AuthenticationProvider provider = new OpenSaml4AuthenticationProvider();
        return () -> provider.authenticate(new Saml2AuthenticationToken(
                registration, new String(Base64.getDecoder().decode(base64), UTF_8), request));
    }

    private Callable<Object> javaSaml() {
        Saml2Settings settings = new SettingsBuilder()
                .fromValues(Map.of(
                        SettingsBuilder.STRICT_PROPERTY_KEY,
                        true,
                        SettingsBuilder.SP_ENTITYID_PROPERTY_KEY,
                        Example.ENTITY_ID,
                        SettingsBuilder.SP_ASSERTION_CONSUMER_SERVICE_URL_PROPERTY_KEY,
                        Example.CONSUMER,
                        SettingsBuilder.IDP_ENTITYID_PROPERTY_KEY,
                        idp.entityId(),
                        SettingsBuilder.IDP_X509CERT_PROPERTY_KEY,
                        idp.key().certificate()))
                .build();
        return () -> {
            SamlResponse response = new SamlResponse(settings, Example.CONSUMER, base64);
            require(response.isValid(Example.REQUEST_ID));
            return List.of(response.getNameId(), response.getAttributes());
        };
    }

    private static void require(boolean accepted) {
        if (!accepted) {
            throw new IllegalStateException("The response was refused");
        }
    }
}
