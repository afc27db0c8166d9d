package org.mellon.internal.saml.sp;

import java.net.URI;
import java.net.URISyntaxException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mellon.internal.config.Resource;
import org.mellon.internal.diagnostics.LogText;
import org.mellon.internal.saml.idp.Binding;
import org.mellon.internal.saml.idp.Endpoint;
import org.mellon.internal.saml.keys.KeyFile;
import org.mellon.internal.saml.keys.KeyReader;
import org.mellon.internal.saml.keys.PackedKeys;
import org.mellon.internal.saml.keys.SpKey;
import org.mellon.internal.saml.keys.TrustException;
import org.mellon.internal.xml.Elements;
import org.mellon.internal.xml.Namespaces;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** Metadata about us that someone else wrote. It is served unchanged, so we must be able to keep its promises. */
final class SpMetadataFile {
    private final Resource.Local file;
    private final byte[] bytes;
    private final String entityId;
    private final boolean signsRequests;
    private final List<X509Certificate> signing = new ArrayList<>();
    private final List<X509Certificate> encryption = new ArrayList<>();
    private final List<Endpoint> consumers;
    private final List<Endpoint> logout;
    private final Optional<String> nameIdFormat;

    private SpMetadataFile(Resource.Local file, byte[] bytes, Element role) throws TrustException {
        this.file = file;
        this.bytes = bytes;
        entityId = ((Element) role.getParentNode()).getAttribute("entityID").strip();
        ConfiguredServiceProvider.checkEntityId(entityId);
        signsRequests = isTrue(role, "AuthnRequestsSigned");
        consumers = endpoints(role, "AssertionConsumerService");
        logout = endpoints(role, "SingleLogoutService");
        nameIdFormat = children(role, "NameIDFormat").stream()
                .map(format -> format.getTextContent().strip())
                .findFirst();
        for (Element descriptor : children(role, "KeyDescriptor")) {
            readCertificates(descriptor);
        }
    }

    static SpMetadataFile read(Resource.Local file) throws TrustException {
        byte[] bytes = KeyFile.bytes(file);
        try {
            NodeList roles = MetadataSigner.parse(bytes).getElementsByTagNameNS(Namespaces.METADATA, "SPSSODescriptor");
            if (roles.getLength() != 1) {
                throw new TrustException("It must describe one service provider, but describes " + roles.getLength()
                        + (roles.getLength() == 0 ? "; it may be the IdP's metadata." : "."));
            }
            return new SpMetadataFile(file, bytes, (Element) roles.item(0));
        } catch (TrustException e) {
            throw new TrustException(file + " cannot be used. " + e.getMessage(), e);
        }
    }

    byte[] bytes() {
        return bytes.clone();
    }

    String entityId() {
        return entityId;
    }

    Optional<String> nameIdFormat() {
        return nameIdFormat;
    }

    List<X509Certificate> certificates() {
        return Stream.concat(signing.stream(), encryption.stream()).toList();
    }

    /** Returns the consumer under the endpoint URL, where the file lists several hosts, else the default one. */
    Optional<String> consumerUrl(Binding binding, String endpointUrl, String endpointPath) {
        List<String> ours = locations(consumers, binding).stream()
                .filter(url -> path(url).startsWith(endpointPath))
                .toList();
        return ours.stream()
                .filter(url -> url.startsWith(endpointUrl))
                .findFirst()
                .or(() -> ours.stream().findFirst());
    }

    List<String> logoutUrls() {
        return logout.stream()
                .flatMap(endpoint -> Stream.of(endpoint.location(), endpoint.responseLocation()))
                .toList();
    }

    Optional<Binding> defaultConsumerBinding() {
        return consumers.stream()
                .flatMap(consumer -> Stream.of(Binding.POST, Binding.ARTIFACT)
                        .filter(binding -> binding.uri().equals(consumer.binding())))
                .findFirst();
    }

    /** Returns each way in which the file disagrees with our keys, as a sentence. */
    List<String> disagreements(List<SpKey> keys) {
        List<String> found = new ArrayList<>();
        if (keys.isEmpty() && signsRequests) {
            found.add(file + " says AuthnRequestsSigned=\"true\", but no privateKey is set.");
        }
        if (!keys.isEmpty() && !signing.isEmpty() && signing.stream().noneMatch(keys.get(0)::owns)) {
            found.add(file + " publishes " + KeyReader.describe(signing) + " for signing, but we sign with "
                    + KeyReader.describe(List.of(keys.get(0).certificate())) + ".");
        }
        for (X509Certificate certificate : encryption) {
            if (keys.stream().noneMatch(key -> key.owns(certificate))) {
                found.add(file + " publishes " + KeyReader.describe(List.of(certificate))
                        + " for encryption, but its private key is not set.");
            }
        }
        return found;
    }

    /** Returns each way in which the file disagrees with the endpoint path, as a sentence. */
    List<String> disagreements(String endpointPath) {
        List<String> found = new ArrayList<>();
        if (defaultConsumerBinding().isEmpty()) {
            found.add(file + " has no AssertionConsumerService for HTTP-POST or HTTP-Artifact.");
        }
        for (Map.Entry<Binding, String> consumer : GeneratedMetadata.CONSUMERS) {
            disagreement(
                            "AssertionConsumerService",
                            consumers,
                            consumer.getKey(),
                            List.of(endpointPath + consumer.getValue()))
                    .ifPresent(found::add);
        }
        for (Binding binding : List.of(Binding.REDIRECT, Binding.POST, Binding.SOAP)) {
            disagreement(
                            "SingleLogoutService",
                            logout,
                            binding,
                            List.of(endpointPath + "logout", endpointPath + "logoutRequest"))
                    .ifPresent(found::add);
        }
        return found;
    }

    private Optional<String> disagreement(String element, List<Endpoint> all, Binding binding, List<String> served) {
        List<String> urls = locations(all, binding);
        if (urls.isEmpty() || urls.stream().map(SpMetadataFile::path).anyMatch(served::contains)) {
            return Optional.empty();
        }
        return Optional.of(file + " has its " + binding + " " + element + " at " + LogText.quote(urls.get(0))
                + ", but that endpoint's path is " + served.get(0) + ".");
    }

    private void readCertificates(Element descriptor) throws TrustException {
        // Any further ones are the chain.
        var found = descriptor
                .getElementsByTagNameNS(Namespaces.DSIG, "X509Certificate")
                .item(0);
        if (found == null) {
            return;
        }
        try {
            X509Certificate certificate = KeyFile.certificate(PackedKeys.decode(found.getTextContent()));
            if (!descriptor.getAttribute("use").equals("encryption")) {
                signing.add(certificate);
            }
            if (!descriptor.getAttribute("use").equals("signing")) {
                encryption.add(certificate);
            }
        } catch (CertificateException | IllegalArgumentException e) {
            throw new TrustException("One of its certificates is damaged.", e);
        }
    }

    /** Returns the endpoints with the default first, by the rule of SAML metadata. */
    private static List<Endpoint> endpoints(Element role, String name) {
        return children(role, name).stream()
                .sorted(Comparator.comparing((Element element) -> !isTrue(element, "isDefault"))
                        .thenComparing(element -> element.hasAttribute("isDefault")))
                .map(element -> {
                    String location = element.getAttribute("Location").strip();
                    String response = element.getAttribute("ResponseLocation").strip();
                    return new Endpoint(
                            element.getAttribute("Binding").strip(),
                            location,
                            response.isEmpty() ? location : response,
                            -1);
                })
                .toList();
    }

    private static List<String> locations(List<Endpoint> endpoints, Binding binding) {
        return endpoints.stream()
                .filter(endpoint -> endpoint.binding().equals(binding.uri()))
                .map(Endpoint::location)
                .toList();
    }

    private static String path(String url) {
        try {
            URI uri = new URI(url);
            return uri.getRawAuthority() == null || !url.matches("(?i)https?:.*") ? "" : uri.getPath();
        } catch (URISyntaxException e) {
            return "";
        }
    }

    private static boolean isTrue(Element element, String attribute) {
        return Set.of("true", "1").contains(element.getAttribute(attribute).strip());
    }

    private static List<Element> children(Element parent, String name) {
        return Elements.children(parent, Namespaces.METADATA, name);
    }
}
