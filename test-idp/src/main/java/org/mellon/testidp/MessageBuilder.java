package org.mellon.testidp;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/**
 * What all messages have in common. A builder starts out valid and signed; a test changes the one thing it is about.
 * Null leaves a field out. Builders come from {@link TestIdp}, and are not thread-safe.
 *
 * <pre>{@code
 * String query = idp.logoutRequest(logoutUrl, "alice").issuer("https://other.example").redirectQuery("state");
 * }</pre>
 *
 * @param <B> the builder's own type
 */
public abstract class MessageBuilder<B extends MessageBuilder<B>> {
    private final String rootName;
    private final List<Consumer<Document>> beforeSigning = new ArrayList<>();
    private final List<Consumer<Document>> afterSigning = new ArrayList<>();
    private final Map<String, @Nullable Object> attributes = new LinkedHashMap<>();
    private @Nullable String issuer;
    private @Nullable Signing signing;

    MessageBuilder(String rootName, Author author, @Nullable String destination) {
        this.rootName = rootName;
        issuer = author.entityId();
        signing = author.signing();
        attributes.put("ID", Xml.newId());
        attributes.put("Version", "2.0");
        attributes.put("IssueInstant", author.now());
        attributes.put("Destination", destination);
    }

    /** The message's {@code ID}; random by default. */
    public B id(@Nullable String id) {
        return rootAttribute("ID", id);
    }

    /** The message's {@code IssueInstant}. */
    public B issueInstant(@Nullable Instant instant) {
        return rootAttribute("IssueInstant", instant);
    }

    /** The message's {@code Destination}. */
    public B destination(@Nullable String url) {
        return rootAttribute("Destination", url);
    }

    /** The message's own {@code Issuer}; an assertion has another. */
    public B issuer(@Nullable String entityId) {
        issuer = entityId;
        return self();
    }

    /** How to sign the message as a whole; null leaves it unsigned. */
    public B sign(@Nullable Signing how) {
        signing = how;
        return self();
    }

    /** Leaves out every element with that local name, such as {@code Conditions}. */
    public B without(String localName) {
        return beforeSigning(document -> Xml.descendants(document.getDocumentElement(), localName)
                .forEach(element -> element.getParentNode().removeChild(element)));
    }

    /** Gives the first element with that local name an attribute of any text; null removes the attribute. */
    public B set(String localName, String attribute, @Nullable String value) {
        return beforeSigning(document -> {
            Element element =
                    (Element) document.getElementsByTagNameNS("*", localName).item(0);
            if (element == null) {
                throw new IllegalArgumentException("The message has no " + localName);
            }
            element.removeAttribute(attribute);
            Xml.set(element, attribute, value);
        });
    }

    /** Edits the message before anything is signed or encrypted. */
    public B beforeSigning(Consumer<Document> edit) {
        beforeSigning.add(edit);
        return self();
    }

    /** Edits the finished message. */
    public B afterSigning(Consumer<Document> edit) {
        afterSigning.add(edit);
        return self();
    }

    /** The message with its signatures inside, for POST, SOAP and artifacts. */
    public SamlMessage build() {
        return build(signing);
    }

    /** The query for the Redirect binding, where the signature is on the query and not in the XML. */
    public String redirectQuery(@Nullable String relayState) {
        String query = build(null).query(relayState);
        return signing == null ? query : signing.signQuery(query);
    }

    abstract void fill(Element root);

    /** Encrypts and signs the parts inside the root, if the message has any that need it. */
    void protect(Element root) {}

    final B rootAttribute(String name, @Nullable Object value) {
        attributes.put(name, value);
        return self();
    }

    @SuppressWarnings("unchecked") // Only this package has subclasses, and each names itself as B.
    private B self() {
        return (B) this;
    }

    private SamlMessage build(@Nullable Signing enveloped) {
        Element root = Xml.root(rootName);
        root.setAttributeNS(XMLConstants.XMLNS_ATTRIBUTE_NS_URI, "xmlns:saml", Xml.namespace("saml:"));
        attributes.forEach((name, value) -> Xml.set(root, name, value));
        Xml.add(root, "saml:Issuer", issuer);
        fill(root);
        beforeSigning.forEach(edit -> edit.accept(root.getOwnerDocument()));
        // Parsing again adds the namespace declarations that edits left out, and that signatures must cover.
        Document document = Xml.parse(Xml.serialize(root.getOwnerDocument()));
        protect(document.getDocumentElement());
        if (enveloped != null) {
            enveloped.sign(document.getDocumentElement());
        }
        afterSigning.forEach(edit -> edit.accept(document));
        return SamlMessage.of(Xml.serialize(document));
    }
}
