package org.mellon.internal.saml.idp;

/** The SAML 2.0 bindings. */
public enum Binding {
    REDIRECT("HTTP-Redirect"),
    POST("HTTP-POST"),
    ARTIFACT("HTTP-Artifact"),
    SOAP("SOAP"),
    PAOS("PAOS");

    private final String uri;

    Binding(String suffix) {
        this.uri = "urn:oasis:names:tc:SAML:2.0:bindings:" + suffix;
    }

    public String uri() {
        return uri;
    }
}
