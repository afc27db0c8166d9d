package org.mellon.internal.saml.idp.metadata;

import static org.mellon.internal.xml.Namespaces.DSIG;

import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.util.ArrayList;
import java.util.List;
import javax.xml.stream.XMLStreamException;
import org.mellon.internal.saml.keys.PackedKeys;
import org.mellon.internal.saml.keys.TrustException;

/** Reads the keys of one KeyDescriptor. */
final class KeyDescriptorParser {
    private static final int MAX_KEYS = 100;

    private final MetadataCursor cursor;
    private final List<PackedKeys.Certified> certificates = new ArrayList<>();
    private final List<PublicKey> bare = new ArrayList<>();
    private boolean damaged;

    KeyDescriptorParser(MetadataCursor cursor) {
        this.cursor = cursor;
    }

    /** Returns the keys, less those of the authorities in a certificate's chain. */
    List<PublicKey> read() throws XMLStreamException, TrustException, InvalidEntityException {
        readChildren();
        List<PublicKey> keys = new ArrayList<>(bare);
        for (PackedKeys.Certified certificate : certificates) {
            if (certificates.size() == 1 || certificates.stream().noneMatch(certificate::issued)) {
                keys.add(certificate.key());
            }
        }
        return keys;
    }

    boolean foundDamage() {
        return damaged;
    }

    private void readChildren() throws XMLStreamException, TrustException, InvalidEntityException {
        for (int depth = cursor.depth(); cursor.nextChild(depth); ) {
            try {
                if (cursor.is(DSIG, "X509Certificate")) {
                    certificates.add(PackedKeys.certified(cursor.text()));
                } else if (cursor.is(DSIG, "RSAKeyValue")) {
                    int value = cursor.depth();
                    String modulus = cursor.nextChild(value) ? cursor.text() : "";
                    bare.add(PackedKeys.ofRsaValue(modulus, cursor.nextChild(value) ? cursor.text() : ""));
                } else if (cursor.is(DSIG, "KeyInfo") || cursor.is(DSIG, "X509Data") || cursor.is(DSIG, "KeyValue")) {
                    readChildren();
                }
            } catch (GeneralSecurityException e) {
                damaged = true;
            }
            if (certificates.size() + bare.size() > MAX_KEYS) {
                throw new InvalidEntityException("it has more than " + MAX_KEYS + " keys in one KeyDescriptor");
            }
        }
    }
}
