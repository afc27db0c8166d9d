package org.mellon.internal.saml.keys;

import java.security.PrivateKey;
import java.security.cert.X509Certificate;

/** One of our key pairs. */
public record SpKey(PrivateKey privateKey, X509Certificate certificate) {

    /** Returns whether IdPs can encrypt for this key, which takes RSA. */
    public boolean decrypts() {
        return privateKey.getAlgorithm().equals("RSA");
    }

    public boolean owns(X509Certificate other) {
        return certificate.getPublicKey().equals(other.getPublicKey());
    }

    @Override
    public String toString() {
        return "SpKey[" + certificate.getSubjectX500Principal() + "]";
    }
}
