package org.mellon.internal.saml;

import static org.mellon.internal.xml.Namespaces.SAML;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.identity.NameId;
import org.mellon.internal.saml.keys.SpKey;
import org.mellon.internal.xml.Elements;
import org.w3c.dom.Element;

/** Reads names and attributes from authenticated XML, exactly as written: OpenSAML would trim and convert them. */
final class IdentityReader {
    static final int MAX_VALUES = 20_000;

    /** Each costs a private-key operation. */
    static final int MAX_ENCRYPTED_PARTS = 256;

    private final List<SpKey> keys;
    private final Checks checks;
    private int encryptedParts;

    /** Makes a reader for one message. */
    IdentityReader(List<SpKey> keys, Checks checks) {
        this.keys = keys;
        this.checks = checks;
    }

    /** Returns the NameID or EncryptedID among the children. A blank one names nobody. */
    Optional<NameId> nameId(Element parent) throws Refusal {
        return findNameId(parent)
                .filter(element -> !element.getTextContent().isBlank())
                .map(element -> new NameId(
                        element.getTextContent(),
                        Elements.attribute(element, "Format"),
                        Elements.attribute(element, "NameQualifier"),
                        Elements.attribute(element, "SPNameQualifier"),
                        Elements.attribute(element, "SPProvidedID")));
    }

    Map<String, List<String>> attributes(Element assertion) throws Refusal {
        Map<String, List<String>> attributes = new LinkedHashMap<>();
        int count = 0;
        for (Element statement : Elements.children(assertion, SAML, "AttributeStatement")) {
            for (Element child : Elements.children(statement)) {
                Element attribute =
                        Elements.is(child, SAML, "EncryptedAttribute") ? decrypt(child, "Attribute") : child;
                String name = attribute.getAttributeNS(null, "Name");
                if (Elements.is(attribute, SAML, "Attribute") && !name.isEmpty()) {
                    List<String> values = attributes.computeIfAbsent(name, unused -> new ArrayList<>());
                    for (Element value : Elements.children(attribute, SAML, "AttributeValue")) {
                        values.add(findNameId(value).orElse(value).getTextContent());
                        count++;
                    }
                }
            }
        }
        checks.require(
                "Attributes",
                Math.max(count, attributes.size()) <= MAX_VALUES,
                SamlReason.TOO_MANY_ATTRIBUTES,
                "at most " + MAX_VALUES + " names or values",
                attributes.size() + " names, " + count + " values");
        attributes.replaceAll((name, values) -> List.copyOf(values));
        return Collections.unmodifiableMap(attributes);
    }

    private Optional<Element> findNameId(Element parent) throws Refusal {
        Optional<Element> encrypted = Elements.child(parent, SAML, "EncryptedID");
        return encrypted.isPresent()
                ? Optional.of(decrypt(encrypted.get(), "NameID"))
                : Elements.child(parent, SAML, "NameID");
    }

    private Element decrypt(Element wrapper, String name) throws Refusal {
        if (++encryptedParts > MAX_ENCRYPTED_PARTS) {
            throw checks.fail(
                    "Attributes",
                    SamlReason.TOO_MANY_ATTRIBUTES,
                    "at most " + MAX_ENCRYPTED_PARTS + " encrypted parts",
                    "more");
        }
        ParsedMessage plain = Decrypter.decrypt(wrapper, name, keys, checks);
        plain.requireSignaturesOnlyOn(List.of(), checks);
        return plain.root();
    }
}
