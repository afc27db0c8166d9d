package org.mellon.internal.saml.keys;

import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAPrivateCrtKey;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.mellon.internal.config.Resource;
import org.mellon.internal.config.Secret;
import org.mellon.internal.config.SpSettings;
import org.mellon.internal.diagnostics.LogText;

/** Reads keys and certificates as people have them, and pairs them. */
public final class KeyReader {
    private KeyReader() {}

    /** Returns the file's RSA keys for decrypting alone, each with a certificate that is never published. */
    public static List<SpKey> decryptionKeys(Resource.Local privateKey, Optional<Secret> password)
            throws TrustException {
        List<SpKey> pairs = new ArrayList<>();
        for (PrivateKey key : KeyFile.read(privateKey, password, true).requireKeys()) {
            if (!(key instanceof RSAPrivateCrtKey rsa)) {
                throw new TrustException(privateKey + " holds a key that cannot decrypt: only RSA keys can.");
            }
            try {
                pairs.add(SelfSigned.around(rsa));
            } catch (GeneralSecurityException e) {
                throw new TrustException(privateKey + " holds a damaged key.", e);
            }
        }
        return List.copyOf(pairs);
    }

    /** Returns the certificates of a PEM, DER or bare base64 file: at least one. */
    public static List<X509Certificate> certificates(Resource.Local file) throws TrustException {
        return KeyFile.read(file, Optional.empty(), false).requireCertificates();
    }

    /** Pairs each key with its certificate. With no certificate file, that is in the key file or {@code published}. */
    public static List<SpKey> keyPairs(SpSettings.KeyFiles files, List<X509Certificate> published)
            throws TrustException {
        KeyFile keyFile = KeyFile.read(files.privateKey(), files.password(), true);
        List<PrivateKey> keys = keyFile.requireKeys();
        List<X509Certificate> candidates = new ArrayList<>();
        if (files.certificate().isPresent()) {
            candidates.addAll(KeyFile.read(files.certificate().get(), files.password(), false)
                    .requireCertificates());
        } else {
            candidates.addAll(keyFile.certificates());
            candidates.addAll(published);
        }
        if (candidates.isEmpty()) {
            throw new TrustException(files.privateKey() + " holds a key but no certificate, and none is named.");
        }
        List<SpKey> pairs = new ArrayList<>();
        for (PrivateKey key : keys) {
            X509Certificate certificate = candidates.stream()
                    .filter(candidate -> belongTogether(key, candidate))
                    .findFirst()
                    .orElseThrow(() -> new TrustException("The key in " + files.privateKey()
                            + " does not belong to the certificate "
                            + files.certificate()
                                    .map(file -> "in " + file + ", ")
                                    .orElse("")
                            + describe(candidates) + "."));
            pairs.add(new SpKey(key, certificate));
        }
        return List.copyOf(pairs);
    }

    public static String describe(Collection<X509Certificate> certificates) {
        return certificates.stream()
                .map(certificate ->
                        LogText.quote(certificate.getSubjectX500Principal().getName()) + " (key "
                                + Fingerprints.of(certificate.getPublicKey()).substring(0, 16) + ")")
                .distinct()
                .collect(Collectors.joining(" or "));
    }

    private static boolean belongTogether(PrivateKey key, X509Certificate certificate) {
        try {
            Signature signature = Signature.getInstance(SelfSigned.signatureAlgorithm(key));
            signature.initSign(key);
            byte[] proof = signature.sign();
            signature.initVerify(certificate.getPublicKey());
            return signature.verify(proof);
        } catch (GeneralSecurityException otherKind) {
            return false;
        }
    }
}
