package org.mellon.internal.saml.idp.metadata;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mellon.internal.saml.idp.Binding;
import org.mellon.internal.saml.idp.IdentityProvider;
import org.mellon.internal.saml.keys.TrustException;
import org.mellon.testidp.Signing;
import org.mellon.testidp.TestKey;

/** Metadata for tests, and the keys that all of them share. */
public final class Documents {
    public static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
    public static final TestKey A = TestKey.rsa();
    public static final TestKey B = TestKey.rsa();
    public static final TestKey FEDERATION = TestKey.rsa();
    public static final TestKey EC = TestKey.ec();
    public static final TestKey WEAK = TestKey.rsa(1024);
    public static final String ONE = "https://one.example/idp";
    public static final String TWO = "https://two.example/idp";

    private static final String NAMESPACES = """
            xmlns="urn:oasis:names:tc:SAML:2.0:metadata" xmlns:ds="http://www.w3.org/2000/09/xmldsig#"
            xmlns:ui="urn:oasis:names:tc:SAML:metadata:ui" xmlns:shib="urn:mace:shibboleth:metadata:1.0"
            xmlns:attr="urn:oasis:names:tc:SAML:metadata:attribute" xmlns:saml="urn:oasis:names:tc:SAML:2.0:assertion"
            """;

    private Documents() {}

    public static String idp(String entityId, TestKey... keys) {
        return idp(entityId, "", "", keys);
    }

    public static String idp(String entityId, String attributes, String extensions, TestKey... keys) {
        return """
                <EntityDescriptor %s entityID="%s" %s>
                  <Extensions>%s</Extensions>
                  <IDPSSODescriptor protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol">
                    %s
                    <SingleSignOnService Binding="%s" Location="https://login.example/sso"/>
                  </IDPSSODescriptor>
                </EntityDescriptor>
                """.formatted(
                        NAMESPACES,
                        entityId,
                        attributes,
                        extensions,
                        Stream.of(keys).map(key -> key("signing", key)).collect(Collectors.joining()),
                        Binding.REDIRECT.uri());
    }

    public static String key(String use, TestKey key) {
        return "<KeyDescriptor use=\"" + use + "\"><ds:KeyInfo><ds:X509Data><ds:X509Certificate>"
                + key.certificateBase64() + "</ds:X509Certificate></ds:X509Data></ds:KeyInfo></KeyDescriptor>";
    }

    public static String group(String attributes, String... members) {
        return "<EntitiesDescriptor " + NAMESPACES + attributes + ">\n" + String.join("", members)
                + "</EntitiesDescriptor>\n";
    }

    public static String scope(String domain) {
        return "<shib:Scope regexp=\"false\">" + domain + "</shib:Scope>";
    }

    public static String category(String uri) {
        return "<attr:EntityAttributes><saml:Attribute Name=\"http://macedir.org/entity-category\"><saml:AttributeValue>"
                + uri + "</saml:AttributeValue></saml:Attribute></attr:EntityAttributes>";
    }

    public static String validFor(Duration duration) {
        return "validUntil=\"" + NOW.plus(duration) + "\"";
    }

    public static String signed(String xml) {
        return Signing.with(FEDERATION).sign(xml);
    }

    public static MetadataDocument read(String xml, TestKey... pinned) throws TrustException {
        return read(xml.getBytes(UTF_8), false, pinned);
    }

    public static MetadataDocument read(byte[] xml, boolean legacyCrypto, TestKey... pinned) throws TrustException {
        return new MetadataReader(Stream.of(pinned).map(TestKey::certificate).toList(), legacyCrypto)
                .read("the document", () -> new ByteArrayInputStream(xml), NOW);
    }

    public static List<String> ids(List<IdentityProvider> idps) {
        return idps.stream().map(IdentityProvider::entityId).toList();
    }
}
