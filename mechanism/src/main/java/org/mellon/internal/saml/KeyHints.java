package org.mellon.internal.saml;

import static org.mellon.internal.xml.Namespaces.DSIG;

import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.mellon.internal.saml.keys.Fingerprints;
import org.mellon.internal.saml.keys.PackedKeys;
import org.mellon.internal.xml.Elements;
import org.w3c.dom.Element;

/** The key that a message names in a KeyInfo. It orders our attempts and explains failures, but is never trusted. */
final class KeyHints {
    private static final int MAX_LENGTH = 16 * 1024;

    private KeyHints() {}

    /** Returns the key named by the KeyInfo of a Signature or an EncryptedKey. */
    static Optional<PublicKey> of(Element parent) {
        Optional<Element> keyInfo = Elements.child(parent, DSIG, "KeyInfo");
        Optional<String> certificate = text(keyInfo, "X509Data", "X509Certificate");
        try {
            if (certificate.isPresent()) {
                // The JDK's certificate parser overflows the stack on deeply nested input.
                return Optional.of(PackedKeys.ofCertificate(certificate.get()));
            }
            Optional<String> modulus = text(keyInfo, "KeyValue", "RSAKeyValue", "Modulus");
            Optional<String> exponent = text(keyInfo, "KeyValue", "RSAKeyValue", "Exponent");
            return modulus.isEmpty() || exponent.isEmpty()
                    ? Optional.empty()
                    : Optional.of(PackedKeys.ofRsaValue(modulus.get(), exponent.get()));
        } catch (GeneralSecurityException unreadable) {
            return Optional.empty();
        }
    }

    static boolean same(PublicKey one, PublicKey other) {
        return Arrays.equals(one.getEncoded(), other.getEncoded());
    }

    static String fingerprints(List<PublicKey> keys) {
        return keys.isEmpty() ? "none" : keys.stream().map(Fingerprints::of).collect(Collectors.joining(", "));
    }

    private static Optional<String> text(Optional<Element> start, String... path) {
        Optional<Element> element = start;
        for (String name : path) {
            element = element.flatMap(parent -> Elements.child(parent, DSIG, name));
        }
        return element.map(Element::getTextContent).filter(text -> text.length() <= MAX_LENGTH);
    }
}
