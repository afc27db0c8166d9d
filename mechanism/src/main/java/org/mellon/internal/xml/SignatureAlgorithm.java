package org.mellon.internal.xml;

import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.interfaces.ECKey;
import java.security.interfaces.RSAKey;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import javax.xml.crypto.dsig.CanonicalizationMethod;

/** The signature algorithms that we support. There is no HMAC, whose secret a sender could choose. */
public enum SignatureAlgorithm {
    RSA_SHA1(Namespaces.DSIG + "rsa-sha1", "SHA1withRSA", Digest.SHA1),
    RSA_SHA256(Digest.MORE + "rsa-sha256", "SHA256withRSA", Digest.SHA256),
    RSA_SHA384(Digest.MORE + "rsa-sha384", "SHA384withRSA", Digest.SHA384),
    RSA_SHA512(Digest.MORE + "rsa-sha512", "SHA512withRSA", Digest.SHA512),
    ECDSA_SHA1(Digest.MORE + "ecdsa-sha1", "SHA1withECDSA", Digest.SHA1),
    ECDSA_SHA256(Digest.MORE + "ecdsa-sha256", "SHA256withECDSA", Digest.SHA256),
    ECDSA_SHA384(Digest.MORE + "ecdsa-sha384", "SHA384withECDSA", Digest.SHA384),
    ECDSA_SHA512(Digest.MORE + "ecdsa-sha512", "SHA512withECDSA", Digest.SHA512);

    /** The digest algorithms that we support. */
    public enum Digest {
        SHA1(Namespaces.DSIG + "sha1", "SHA-1"),
        SHA256(Namespaces.XENC + "sha256", "SHA-256"),
        SHA384(Digest.MORE + "sha384", "SHA-384"),
        SHA512(Namespaces.XENC + "sha512", "SHA-512");

        private static final String MORE = "http://www.w3.org/2001/04/xmldsig-more#";

        public final String uri;
        public final String jcaName;

        Digest(String uri, String jcaName) {
            this.uri = uri;
            this.jcaName = jcaName;
        }

        public static Optional<Digest> find(String uri) {
            return Arrays.stream(values())
                    .filter(digest -> digest.uri.equals(uri))
                    .findFirst();
        }

        /** Whether only {@code legacyCrypto} allows it. */
        public boolean isWeak() {
            return this == SHA1;
        }
    }

    private static final Set<String> CANONICALISATIONS = Set.of(
            CanonicalizationMethod.EXCLUSIVE,
            CanonicalizationMethod.EXCLUSIVE_WITH_COMMENTS,
            CanonicalizationMethod.INCLUSIVE,
            CanonicalizationMethod.INCLUSIVE_WITH_COMMENTS,
            "http://www.w3.org/2006/12/xml-c14n11",
            "http://www.w3.org/2006/12/xml-c14n11#WithComments");

    public final String uri;
    public final String jcaName;
    public final Digest digest;

    SignatureAlgorithm(String uri, String jcaName, Digest digest) {
        this.uri = uri;
        this.jcaName = jcaName;
        this.digest = digest;
    }

    public static Optional<SignatureAlgorithm> find(String uri) {
        return Arrays.stream(values())
                .filter(algorithm -> algorithm.uri.equals(uri))
                .findFirst();
    }

    /** Returns the algorithm for our key that has the hash of the {@code signatureMethod} setting. */
    public static SignatureAlgorithm forSigning(PrivateKey key, String signatureMethod) {
        String hash = signatureMethod.substring(signatureMethod.indexOf('-') + 1);
        return valueOf((key instanceof ECKey ? "ECDSA_" : "RSA_") + hash.toUpperCase(Locale.ROOT));
    }

    /** Returns whether a signature may name this URI as its canonicalisation. */
    public static boolean isCanonicalisation(String uri) {
        return CANONICALISATIONS.contains(uri);
    }

    public boolean isEcdsa() {
        return jcaName.endsWith("ECDSA");
    }

    public boolean suits(PublicKey key) {
        return isEcdsa() ? key instanceof ECKey : key instanceof RSAKey;
    }
}
