package org.mellon.testidp;

import org.w3c.dom.Element;

/** Writes the IdP's metadata. */
final class IdpMetadata {
    private IdpMetadata() {}

    static String of(TestIdp idp) {
        Element entity = Xml.root("md:EntityDescriptor");
        Xml.set(entity, "entityID", idp.entityId);
        Element role = Xml.add(entity, "md:IDPSSODescriptor");
        Xml.set(role, "protocolSupportEnumeration", Xml.namespace("samlp:"));
        for (TestKey key : idp.keys) {
            Element descriptor = Xml.add(role, "md:KeyDescriptor");
            Xml.set(descriptor, "use", "signing");
            Xml.add(
                    Xml.add(Xml.add(descriptor, "ds:KeyInfo"), "ds:X509Data"),
                    "ds:X509Certificate",
                    key.certificateBase64());
        }
        Xml.set(
                endpoint(role, "md:ArtifactResolutionService", SamlBinding.SOAP, idp.baseUrl + "/artifact"),
                "index",
                0);
        for (SamlBinding binding : idp.bindings) {
            endpoint(role, "md:SingleLogoutService", binding, idp.baseUrl + "/slo");
        }
        for (SamlBinding binding : idp.bindings) {
            endpoint(role, "md:SingleSignOnService", binding, idp.baseUrl + "/sso");
        }
        return Xml.serialize(entity);
    }

    private static Element endpoint(Element role, String name, SamlBinding binding, String location) {
        Element endpoint = Xml.add(role, name);
        Xml.set(endpoint, "Binding", binding.uri());
        Xml.set(endpoint, "Location", location);
        return endpoint;
    }
}
