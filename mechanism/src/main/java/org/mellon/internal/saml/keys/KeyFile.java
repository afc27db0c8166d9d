package org.mellon.internal.saml.keys;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.UnrecoverableKeyException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.PEMEncryptedKeyPair;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.bc.BcPEMDecryptorProvider;
import org.bouncycastle.openssl.jcajce.JceOpenSSLPKCS8DecryptorProviderBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfo;
import org.bouncycastle.pkcs.PKCSException;
import org.mellon.internal.config.LimitedStream;
import org.mellon.internal.config.Resource;
import org.mellon.internal.config.Secret;

/** The keys and certificates in one file, whose format is found from its content. No message repeats that content. */
public final class KeyFile {
    static final int MAX_BYTES = 2 << 20;
    private static final Pattern PEM =
            Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END \\1-----", Pattern.DOTALL);
    private static final Pattern PEM_HEADER = Pattern.compile("Proc-Type:\\s*4,ENCRYPTED\\s+DEK-Info:\\s*(\\S+)");

    private final Resource.Local file;
    private final Optional<Secret> password;
    private final boolean wantsKeys;
    private final List<PrivateKey> keys = new ArrayList<>();
    private final List<X509Certificate> certificates = new ArrayList<>();
    private final Set<String> labels = new LinkedHashSet<>();

    private KeyFile(Resource.Local file, Optional<Secret> password, boolean wantsKeys) {
        this.file = file;
        this.password = password;
        this.wantsKeys = wantsKeys;
    }

    static KeyFile read(Resource.Local file, Optional<Secret> password, boolean wantsKeys) throws TrustException {
        byte[] bytes = bytes(file);
        KeyFile content = new KeyFile(file, password, wantsKeys);
        try {
            content.parse(bytes);
        } catch (IOException | GeneralSecurityException | RuntimeException e) {
            throw new TrustException(
                    file + " is damaged, or is not a key or certificate in PEM, DER, base64 or PKCS#12.", e);
        }
        return content;
    }

    public static byte[] bytes(Resource.Local file) throws TrustException {
        try (InputStream stream = new LimitedStream(file.open(), MAX_BYTES, Duration.ofMinutes(1))) {
            return stream.readAllBytes();
        } catch (IOException e) {
            throw TrustException.unreadable(file, e);
        }
    }

    public static X509Certificate certificate(byte[] der) throws CertificateException {
        return (X509Certificate)
                CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der));
    }

    List<X509Certificate> certificates() {
        return List.copyOf(certificates);
    }

    List<PrivateKey> requireKeys() throws TrustException {
        return require(keys, "private key");
    }

    List<X509Certificate> requireCertificates() throws TrustException {
        return require(certificates, "certificate");
    }

    private <T> List<T> require(List<T> found, String what) throws TrustException {
        if (found.isEmpty()) {
            throw new TrustException(file + " holds no " + what
                    + (labels.isEmpty() ? "." : ", only: " + String.join(", ", labels) + "."));
        }
        return List.copyOf(found);
    }

    private void parse(byte[] bytes) throws IOException, GeneralSecurityException, TrustException {
        // Dropping all but ASCII reads UTF-16, byte-order marks and pasted no-break spaces alike.
        String text = new String(bytes, ISO_8859_1).replace("\0", "").replaceAll("[^\\p{ASCII}]", " ");
        if (text.contains("-----BEGIN ")) {
            // A secret that has passed through JSON or the environment has escapes for line ends.
            parsePem(text.replace("\\r", "").replace("\\n", "\n"));
        } else if (text.strip().matches("[A-Za-z0-9+/=\\s]+")) {
            parseBinary(Base64.getMimeDecoder().decode(text));
        } else if (bytes.length > 0) {
            parseBinary(bytes);
        }
    }

    private void parsePem(String text) throws IOException, GeneralSecurityException, TrustException {
        Matcher block = PEM.matcher(text);
        int complete = 0;
        while (block.find()) {
            complete++;
            Matcher header = PEM_HEADER.matcher(block.group(2));
            String headers = header.find() ? "Proc-Type: 4,ENCRYPTED\nDEK-Info: " + header.group(1) + "\n\n" : "";
            add(block.group(1), headers + header.replaceFirst("").replaceAll("\\s", ""));
        }
        if (complete != text.split("-----BEGIN ", -1).length - 1) {
            throw new TrustException(file + " is cut short: a BEGIN line has no END line.");
        }
    }

    private void parseBinary(byte[] bytes) throws IOException, GeneralSecurityException, TrustException {
        boolean javaKeyStore = bytes.length > 4 && ByteBuffer.wrap(bytes).getInt() == 0xfeedfeed;
        String label =
                javaKeyStore ? "" : labelOf(ASN1Sequence.getInstance(bytes).toArray());
        if (label.isEmpty()) {
            parseKeyStore(bytes, javaKeyStore ? "JKS" : "PKCS12");
        } else {
            add(label, Base64.getEncoder().encodeToString(bytes));
        }
    }

    /** Returns the PEM label of a DER structure, or nothing for PKCS#12. */
    private static String labelOf(ASN1Encodable[] fields) {
        if (!(fields[0] instanceof ASN1Integer version)) {
            return fields[1] instanceof ASN1OctetString ? "ENCRYPTED PRIVATE KEY" : "CERTIFICATE";
        }
        if (version.hasValue(3)) {
            return "";
        }
        if (fields[1] instanceof ASN1Integer) {
            return "RSA PRIVATE KEY";
        }
        return fields[1] instanceof ASN1OctetString ? "EC PRIVATE KEY" : "PRIVATE KEY";
    }

    private void parseKeyStore(byte[] bytes, String type) throws GeneralSecurityException, TrustException {
        char[] secret = password.map(Secret::reveal).orElse("").toCharArray();
        KeyStore store = KeyStore.getInstance(type);
        try {
            store.load(new ByteArrayInputStream(bytes), secret);
            for (String alias : new TreeSet<>(Collections.list(store.aliases()))) {
                if (wantsKeys && store.getKey(alias, secret) instanceof PrivateKey key) {
                    add(PrivateKeyInfo.getInstance(key.getEncoded()));
                }
                if (store.getCertificate(alias) instanceof X509Certificate certificate) {
                    certificates.add(certificate);
                }
            }
        } catch (IOException | UnrecoverableKeyException e) {
            throw locked(e);
        }
    }

    private void add(String label, String body) throws IOException, GeneralSecurityException, TrustException {
        labels.add(label);
        boolean isKey = label.matches("(RSA |EC |ENCRYPTED )?PRIVATE KEY");
        if (!(isKey && wantsKeys) && !label.matches("(X509 )?CERTIFICATE")) {
            return;
        }
        String pem = "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n";
        try (PEMParser parser = new PEMParser(new StringReader(pem))) {
            Object parsed = parser.readObject();
            if (parsed instanceof X509CertificateHolder holder) {
                certificates.add(certificate(holder.getEncoded()));
            } else if (parsed instanceof PEMKeyPair pair) {
                add(pair.getPrivateKeyInfo());
            } else if (parsed instanceof PrivateKeyInfo info) {
                add(info);
            } else {
                add(decrypt(parsed));
            }
        }
    }

    private PrivateKeyInfo decrypt(Object encrypted) throws TrustException {
        char[] secret = password.map(Secret::reveal).orElse("").toCharArray();
        try {
            if (encrypted instanceof PEMEncryptedKeyPair pair) {
                return pair.decryptKeyPair(new BcPEMDecryptorProvider(secret)).getPrivateKeyInfo();
            }
            // The provider is not registered, which would pin this application in the server.
            return ((PKCS8EncryptedPrivateKeyInfo) encrypted)
                    .decryptPrivateKeyInfo(new JceOpenSSLPKCS8DecryptorProviderBuilder()
                            .setProvider(new BouncyCastleProvider())
                            .build(secret));
        } catch (IOException | OperatorCreationException | PKCSException | RuntimeException e) {
            throw locked(e);
        }
    }

    private void add(PrivateKeyInfo info) throws IOException, GeneralSecurityException, TrustException {
        var algorithm = info.getPrivateKeyAlgorithm().getAlgorithm();
        boolean rsa = algorithm.equals(PKCSObjectIdentifiers.rsaEncryption);
        if (!rsa && !algorithm.equals(X9ObjectIdentifiers.id_ecPublicKey)) {
            throw new TrustException(file + " holds a key of type " + algorithm + ", which is neither RSA nor EC.");
        }
        keys.add(
                KeyFactory.getInstance(rsa ? "RSA" : "EC").generatePrivate(new PKCS8EncodedKeySpec(info.getEncoded())));
    }

    private TrustException locked(Exception cause) {
        return new TrustException(
                file
                        + (password.isEmpty()
                                ? " is encrypted, and no keyPassword is set."
                                : " does not open with the keyPassword that is set."),
                cause);
    }
}
