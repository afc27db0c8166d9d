package org.mellon.internal.saml.sp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.cert.CertificateEncodingException;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mellon.internal.config.Settings;
import org.mellon.internal.diagnostics.LogText;
import org.mellon.internal.saml.keys.SelfSigned;
import org.mellon.internal.saml.keys.SpKey;
import org.mellon.internal.saml.keys.TrustException;

/** A new key, its certificate and metadata for them, under the names that mellon_create_metadata.sh gives. */
@SuppressWarnings("ArrayRecordComponent") // Written once, and never compared.
public record NewServiceProvider(String baseName, SpKey key, byte[] metadata) {
    /** Makes a 3072-bit RSA key. The endpoint URL is that of the endpoint path, with or without its final slash. */
    public static NewServiceProvider create(String entityId, String endpointUrl, Instant now) throws TrustException {
        ConfiguredServiceProvider.checkEntityId(entityId);
        SpKey key = SelfSigned.rsa(3072, host(endpointUrl), now);
        String endpoints = endpointUrl.endsWith("/") ? endpointUrl : endpointUrl + "/";
        return new NewServiceProvider(
                entityId.replaceAll("[^A-Za-z0-9.-]+", "_"),
                key,
                GeneratedMetadata.write(entityId, endpoints, List.of(key), Settings.DEFAULTS, false));
    }

    /**
     * Writes and returns the key, certificate and metadata files. Only their owner can ever read the key.
     *
     * @throws FileAlreadyExistsException before anything is written, unless files may be overwritten
     */
    public List<Path> writeTo(Path directory, boolean overwrite) throws IOException {
        List<Path> files = Stream.of(".key", ".cert", ".xml")
                .map(extension -> directory.resolve(baseName + extension))
                .toList();
        for (Path file : files) {
            if (!overwrite && Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
                throw new FileAlreadyExistsException(file.toString());
            }
        }
        try {
            write(files.get(0), pem("PRIVATE KEY", key.privateKey().getEncoded()), "rw-------");
            write(files.get(1), pem("CERTIFICATE", key.certificate().getEncoded()), "rw-r--r--");
            write(files.get(2), metadata, "rw-r--r--");
        } catch (CertificateEncodingException e) {
            throw new IOException(e);
        }
        return files;
    }

    private static byte[] pem(String label, byte[] der) {
        String lines = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
        return ("-----BEGIN " + label + "-----\n" + lines + "\n-----END " + label + "-----\n").getBytes(US_ASCII);
    }

    private static void write(Path file, byte[] content, String permissions) throws IOException {
        Files.deleteIfExists(file);
        if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions)));
        }
        Files.write(file, content);
    }

    private static String host(String endpointUrl) throws TrustException {
        Matcher url = Pattern.compile("https?://(\\[[0-9a-fA-F:.]+]|[\\w.-]+)(?::\\d{1,5})?(?:/[^\\s?#]*)?")
                .matcher(endpointUrl);
        if (!url.matches()) {
            throw new TrustException("The endpoint URL " + LogText.quote(endpointUrl)
                    + " must be an http or https URL with no query, such as https://example.com/app/mellon.");
        }
        return url.group(1);
    }
}
