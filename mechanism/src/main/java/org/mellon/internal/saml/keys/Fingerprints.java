package org.mellon.internal.saml.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.PublicKey;
import java.util.HexFormat;

/** Short, stable names for keys and settings. */
public final class Fingerprints {
    private Fingerprints() {}

    /** Returns the SHA-256 digest of the key's SubjectPublicKeyInfo, in hex. A new certificate keeps it. */
    public static String of(PublicKey key) {
        return HexFormat.of().formatHex(digest("SHA-256").digest(key.getEncoded()));
    }

    public static String of(String text) {
        return HexFormat.of().formatHex(digest("SHA-256").digest(text.getBytes(UTF_8)));
    }

    /** Returns, in hex, the digest by which artifacts and metadata queries name an entity. */
    public static String sourceId(String entityId) {
        return HexFormat.of().formatHex(digest("SHA-1").digest(entityId.getBytes(UTF_8)));
    }

    public static MessageDigest digest(String algorithm) {
        try {
            return MessageDigest.getInstance(algorithm);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("This JVM has no " + algorithm, e);
        }
    }
}
