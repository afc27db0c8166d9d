package org.mellon.internal.saml.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.mellon.internal.saml.idp.metadata.Documents.A;
import static org.mellon.internal.saml.idp.metadata.Documents.B;
import static org.mellon.internal.saml.idp.metadata.Documents.EC;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.sec.ECPrivateKey;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.PKCS8Generator;
import org.bouncycastle.openssl.jcajce.JcaMiscPEMGenerator;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.openssl.jcajce.JceOpenSSLPKCS8EncryptorBuilder;
import org.bouncycastle.openssl.jcajce.JcePEMEncryptorBuilder;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemObjectGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.mellon.internal.config.Resource;
import org.mellon.internal.config.Secret;
import org.mellon.internal.config.SpSettings;
import org.mellon.testidp.TestKey;

class KeyReaderTest {
    private static final String PASSWORD = "open sesame";
    private static final BouncyCastleProvider BOUNCY_CASTLE = new BouncyCastleProvider();

    @TempDir
    Path directory;

    static Stream<Arguments> forms() throws Exception {
        String key = A.privateKeyPem();
        String certificate = A.certificatePem();
        PrivateKeyInfo ec = PrivateKeyInfo.getInstance(EC.privateKey().getEncoded());
        byte[] sec1 = new ECPrivateKey(
                        256,
                        ECPrivateKey.getInstance(ec.parsePrivateKey()).getKey(),
                        ec.getPrivateKeyAlgorithm().getParameters())
                .getEncoded();
        String curve = "-----BEGIN EC PARAMETERS-----\nBggqhkjOPQMBBw==\n-----END EC PARAMETERS-----\n";
        return Stream.of(
                arguments("PKCS#8", A, key, certificate),
                arguments("PKCS#1", A, pem(new JcaMiscPEMGenerator(A.privateKey())), certificate),
                arguments("encrypted PKCS#1", A, encryptedPkcs1(), certificate),
                arguments("encrypted PKCS#8", A, encryptedPkcs8(), certificate),
                arguments("PKCS#12", A, store("PKCS12"), null),
                arguments("PKCS#12 named twice", A, store("PKCS12"), store("PKCS12")),
                arguments("JKS", A, store("JKS"), null),
                arguments("EC", EC, EC.privateKeyPem(), EC.certificatePem()),
                arguments(
                        "EC as OpenSSL writes it",
                        EC,
                        curve + pem(new PemObject("EC PRIVATE KEY", sec1)),
                        EC.certificatePem()),
                arguments("one file", A, certificate + key, null),
                arguments("one file named twice", A, key + certificate, key + certificate),
                arguments("chain", A, key, B.certificatePem() + certificate),
                arguments("DER", A, A.privateKey().getEncoded(), A.certificate().getEncoded()),
                arguments(
                        "DER PKCS#1",
                        A,
                        PrivateKeyInfo.getInstance(A.privateKey().getEncoded())
                                .getPrivateKey()
                                .getOctets(),
                        certificate),
                arguments("bare base64", A, key.replaceAll("-----.*", ""), "\uFEFF" + A.certificateBase64() + "\r\n"),
                arguments(
                        "CRLF and stray text",
                        A,
                        ("Bag Attributes\n  name: é\n" + key + "bye").replace("\n", "\r\n"),
                        "subject=x\n" + certificate),
                arguments("indented", A, encryptedPkcs1().indent(4), certificate.replace("\n", " \u00a0\n\t")),
                arguments("one line", A, key.replace("\n", "\\n"), certificate.replace('\n', ' ')),
                arguments(
                        "UTF-16",
                        A,
                        key.getBytes(StandardCharsets.UTF_16),
                        ("\uFEFF" + certificate).getBytes(StandardCharsets.UTF_16LE)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("forms")
    void readsKeysAsPeopleHaveThem(String form, TestKey expected, Object key, Object certificate) throws Exception {
        assertThat(read(key, certificate, PASSWORD)).singleElement().satisfies(pair -> {
            assertThat(pair.certificate()).isEqualTo(expected.certificate());
            assertThat(pair.privateKey().getAlgorithm())
                    .isEqualTo(expected.privateKey().getAlgorithm());
        });
    }

    static Stream<Arguments> faults() throws Exception {
        String key = A.privateKeyPem();
        String certificate = A.certificatePem();
        byte[] edwards = KeyPairGenerator.getInstance("Ed25519")
                .generateKeyPair()
                .getPrivate()
                .getEncoded();
        return Stream.of(
                arguments("does not belong to the certificate", key, B.certificatePem(), null),
                arguments("does not belong to the certificate", key, EC.certificatePem(), null),
                arguments("holds a key but no certificate", key, null, null),
                arguments("holds no private key, only: CERTIFICATE", certificate, key, null),
                arguments("holds no certificate, only: PRIVATE KEY", key, key, null),
                arguments("holds no private key", "", certificate, null),
                arguments("no keyPassword is set", encryptedPkcs8(), certificate, null),
                arguments("no keyPassword is set", store("PKCS12"), null, null),
                arguments("does not open with the keyPassword", encryptedPkcs1(), certificate, "wrong"),
                arguments("does not open with the keyPassword", encryptedPkcs8(), certificate, "wrong"),
                arguments("cut short", key.substring(0, 500), certificate, null),
                arguments("is damaged", key.substring(0, 100) + key.substring(300), certificate, null),
                arguments("is damaged", "<html>", certificate, null),
                arguments("neither RSA nor EC", edwards, certificate, null),
                arguments("larger than the limit", new byte[KeyFile.MAX_BYTES + 1], certificate, null));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("faults")
    void saysWhatIsWrongWithoutShowingTheKey(String message, Object key, Object certificate, String password) {
        assertThatThrownBy(() -> read(key, certificate, password))
                .isInstanceOf(TrustException.class)
                .hasMessageContaining(message)
                .hasMessageContaining(directory.toString())
                .hasMessageNotContaining("MII");
    }

    @Test
    void oneFileMayHoldSeveralPairsInOrder() throws Exception {
        String both = B.privateKeyPem() + A.privateKeyPem() + A.certificatePem() + B.certificatePem();

        assertThat(read(both, null, null))
                .extracting(SpKey::certificate)
                .containsExactly(B.certificate(), A.certificate());
    }

    @Test
    void keyAloneIsEnoughToDecrypt() throws Exception {
        assertThat(KeyReader.decryptionKeys(file("key", A.privateKeyPem()), Optional.empty()))
                .singleElement()
                .matches(key -> key.owns(A.certificate()));
    }

    private List<SpKey> read(Object key, Object certificate, String password) throws Exception {
        SpSettings.KeyFiles files = new SpSettings.KeyFiles(
                file("key", key),
                certificate == null ? Optional.empty() : Optional.of(file("cert", certificate)),
                Optional.ofNullable(password).map(Secret::new));
        return KeyReader.keyPairs(files, List.of());
    }

    private Resource.Local file(String name, Object content) throws IOException {
        byte[] bytes = content instanceof String text ? text.getBytes(UTF_8) : (byte[]) content;
        return new Resource.File(Files.write(directory.resolve(name), bytes));
    }

    private static String encryptedPkcs1() throws Exception {
        return pem(new JcaMiscPEMGenerator(
                A.privateKey(),
                new JcePEMEncryptorBuilder("AES-256-CBC")
                        .setProvider(BOUNCY_CASTLE)
                        .build(PASSWORD.toCharArray())));
    }

    private static String encryptedPkcs8() throws Exception {
        return pem(new JcaPKCS8Generator(
                A.privateKey(),
                new JceOpenSSLPKCS8EncryptorBuilder(PKCS8Generator.AES_256_CBC)
                        .setProvider(BOUNCY_CASTLE)
                        .setPRF(PKCS8Generator.PRF_HMACSHA256)
                        .setPassword(PASSWORD.toCharArray())
                        .build()));
    }

    private static byte[] store(String type) throws Exception {
        KeyStore store = KeyStore.getInstance(type);
        store.load(null, null);
        store.setKeyEntry("sp", A.privateKey(), PASSWORD.toCharArray(), new X509Certificate[] {A.certificate()});
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        store.store(bytes, PASSWORD.toCharArray());
        return bytes.toByteArray();
    }

    private static String pem(PemObjectGenerator object) throws IOException {
        StringWriter text = new StringWriter();
        try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
            writer.writeObject(object);
        }
        return text.toString();
    }
}
