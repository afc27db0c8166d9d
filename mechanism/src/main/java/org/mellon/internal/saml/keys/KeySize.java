package org.mellon.internal.saml.keys;

import java.security.PublicKey;
import java.security.interfaces.ECKey;
import java.security.interfaces.RSAKey;

/** The bits that a signer's key has, and the least that it must have. A key of another kind than RSA or EC has none. */
public record KeySize(int bits, int least) {

    public static KeySize of(PublicKey key, boolean legacyCrypto) {
        if (key instanceof RSAKey rsa) {
            return new KeySize(rsa.getModulus().bitLength(), legacyCrypto ? 1024 : 2048);
        }
        return new KeySize(key instanceof ECKey ec ? ec.getParams().getOrder().bitLength() : 0, 256);
    }

    public boolean suffices() {
        return bits >= least;
    }
}
