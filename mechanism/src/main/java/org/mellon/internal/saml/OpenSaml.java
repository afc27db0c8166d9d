package org.mellon.internal.saml;

import static org.mellon.internal.xml.Namespaces.SAML;
import static org.mellon.internal.xml.Namespaces.SAMLP;

import java.util.Objects;
import java.util.Set;
import javax.xml.namespace.QName;
import org.apache.xml.security.Init;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.xml.Elements;
import org.opensaml.core.config.ConfigurationService;
import org.opensaml.core.config.InitializationException;
import org.opensaml.core.xml.XMLObject;
import org.opensaml.core.xml.config.AbstractXMLObjectProviderInitializer;
import org.opensaml.core.xml.config.XMLObjectProviderRegistry;
import org.opensaml.core.xml.config.XMLObjectProviderRegistrySupport;
import org.opensaml.core.xml.io.Unmarshaller;
import org.opensaml.core.xml.io.UnmarshallingException;
import org.opensaml.saml.common.SignableSAMLObject;
import org.opensaml.saml.saml2.core.Assertion;
import org.opensaml.saml.saml2.core.Response;
import org.opensaml.saml.saml2.core.impl.ArtifactResponseUnmarshaller;
import org.opensaml.saml.saml2.core.impl.AssertionUnmarshaller;
import org.opensaml.saml.saml2.core.impl.LogoutRequestUnmarshaller;
import org.opensaml.saml.saml2.core.impl.LogoutResponseUnmarshaller;
import org.opensaml.saml.saml2.core.impl.ResponseUnmarshaller;
import org.w3c.dom.Element;

/** Starts as much of OpenSAML as is needed, and turns elements into its objects. */
final class OpenSaml {
    /** The only children that OpenSAML reads. The rest stays XML, so that an unknown xsi:type cannot fail a login. */
    private static final Set<String> MODELLED = Set.of("Issuer", "Status", "Subject", "Conditions", "AuthnStatement");

    private OpenSaml() {}

    /** OpenSAML's own start-up would also load an HTTP client and metrics, and set a system property. */
    static synchronized void initialize() {
        Thread thread = Thread.currentThread();
        ClassLoader callers = thread.getContextClassLoader();
        thread.setContextClassLoader(OpenSaml.class.getClassLoader());
        try {
            Init.init();
            XMLObjectProviderRegistry registry = ConfigurationService.get(XMLObjectProviderRegistry.class);
            if (registry == null || registry.getBuilderFactory().getBuilder(Response.DEFAULT_ELEMENT_NAME) == null) {
                new Providers().init();
            }
        } catch (InitializationException e) {
            throw new IllegalStateException("OpenSAML cannot start", e);
        } finally {
            thread.setContextClassLoader(callers);
        }
    }

    static <T extends XMLObject> T build(Class<T> type, QName name) {
        return type.cast(XMLObjectProviderRegistrySupport.getBuilderFactory()
                .getBuilderOrThrow(name)
                .buildObject(name));
    }

    /** Reads a message or an assertion, which must have the name of its type. */
    static <T extends SignableSAMLObject> T read(Class<T> type, Element element, Checks checks) throws Refusal {
        String name = type.getSimpleName();
        if (!Elements.is(element, type == Assertion.class ? SAML : SAMLP, name)) {
            String found = element.getLocalName() + " in the namespace " + Checks.orNone(element.getNamespaceURI());
            throw checks.fail("Message", SamlReason.MESSAGE_UNEXPECTED, "a SAML 2.0 " + name, found);
        }
        try {
            return type.cast(unmarshaller(name).unmarshall(element));
        } catch (UnmarshallingException | RuntimeException e) {
            // OpenSAML reports bad values, such as a 13th month, with unchecked exceptions.
            throw checks.fail("Message", SamlReason.MESSAGE_MALFORMED.refusal("a valid " + name, e.toString(), e));
        }
    }

    /** Returns the element that an object was read from or written to. */
    static Element dom(XMLObject object) {
        return Objects.requireNonNull(object.getDOM());
    }

    /** Returns an element's whole text without surrounding white space, or "" for no element. */
    static String text(@Nullable XMLObject object) {
        return object == null ? "" : dom(object).getTextContent().trim();
    }

    private static Unmarshaller unmarshaller(String name) {
        return switch (name) {
            case "Response" ->
                new ResponseUnmarshaller() {
                    @Override
                    protected void unmarshallChildElement(XMLObject parent, Element child)
                            throws UnmarshallingException {
                        if (isModelled(child)) {
                            super.unmarshallChildElement(parent, child);
                        }
                    }
                };
            case "Assertion" ->
                new AssertionUnmarshaller() {
                    @Override
                    protected void unmarshallChildElement(XMLObject parent, Element child)
                            throws UnmarshallingException {
                        if (isModelled(child)) {
                            super.unmarshallChildElement(parent, child);
                        }
                    }
                };
            case "ArtifactResponse" ->
                new ArtifactResponseUnmarshaller() {
                    @Override
                    protected void unmarshallChildElement(XMLObject parent, Element child)
                            throws UnmarshallingException {
                        if (isModelled(child)) {
                            super.unmarshallChildElement(parent, child);
                        }
                    }
                };
            case "LogoutRequest" ->
                new LogoutRequestUnmarshaller() {
                    @Override
                    protected void unmarshallChildElement(XMLObject parent, Element child) {
                        // Only the request's own attributes are read from the model.
                    }
                };
            case "LogoutResponse" ->
                new LogoutResponseUnmarshaller() {
                    @Override
                    protected void unmarshallChildElement(XMLObject parent, Element child)
                            throws UnmarshallingException {
                        if (isModelled(child)) {
                            super.unmarshallChildElement(parent, child);
                        }
                    }
                };
            default -> throw new IllegalArgumentException(name);
        };
    }

    private static boolean isModelled(Element child) {
        String namespace = child.getNamespaceURI();
        return MODELLED.contains(child.getLocalName()) && (SAML.equals(namespace) || SAMLP.equals(namespace));
    }

    private static final class Providers extends AbstractXMLObjectProviderInitializer {
        @Override
        protected String[] getConfigResources() {
            return new String[] {
                "/default-config.xml",
                "/signature-config.xml",
                "/saml2-assertion-config.xml",
                "/saml2-protocol-config.xml"
            };
        }
    }
}
