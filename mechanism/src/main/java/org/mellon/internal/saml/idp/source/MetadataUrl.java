package org.mellon.internal.saml.idp.source;

import java.io.IOException;
import java.io.InputStream;
import java.lang.System.Logger.Level;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.saml.idp.metadata.MetadataDocument;
import org.mellon.internal.saml.idp.metadata.MetadataReader;
import org.mellon.internal.saml.idp.metadata.MetadataVersion;
import org.mellon.internal.saml.idp.metadata.NoUsableIdpException;
import org.mellon.internal.saml.keys.TrustException;

/** Metadata at a URL. It is downloaded to a file, never into memory, and that file becomes the backup once it is good. */
final class MetadataUrl implements MetadataLoader {
    private static final System.Logger LOG = System.getLogger(MetadataUrl.class.getName());

    private final URI url;
    private final OutboundHttp http;
    private final @Nullable Path backupFile;
    private MetadataBackup.Validators validators = MetadataBackup.Validators.NONE;
    private String pinnedFingerprints = "";
    private @Nullable MetadataVersion version;
    private Instant restoredFrom = Instant.MIN;

    MetadataUrl(URI url, OutboundHttp http, @Nullable Path backupFile) {
        this.url = url;
        this.http = http;
        this.backupFile = backupFile;
    }

    @Override
    public boolean isRemote() {
        return true;
    }

    @Override
    public Optional<MetadataDocument> restore(MetadataReader reader, Instant now) throws TrustException {
        if (backupFile == null || !Files.exists(backupFile)) {
            return Optional.empty();
        }
        try {
            MetadataBackup backup = new MetadataBackup(backupFile, url);
            MetadataBackup.Validators stored = backup.check();
            Instant written = Files.getLastModifiedTime(backupFile).toInstant();
            restoredFrom = written.isAfter(now) ? now : written;
            MetadataDocument metadata = reader.read(backupFile, backup::openDocument, now);
            hold(metadata, stored, reader);
            return Optional.of(metadata);
        } catch (IOException e) {
            throw TrustException.unreadable(backupFile, e);
        } catch (TrustException e) {
            version = NoUsableIdpException.documentOf(e)
                    .map(MetadataDocument::version)
                    .orElse(null);
            throw e;
        }
    }

    @Override
    public Instant restoredFrom() {
        return restoredFrom;
    }

    @Override
    public Optional<MetadataDocument> fetch(MetadataReader reader, Instant now) throws TrustException {
        Map<String, String> conditions = new HashMap<>();
        if (version != null && reader.hasUnpinnedSigner(version)) {
            // The copy is dropped, so it must be sent again even if its signer is pinned once more.
            pinnedFingerprints = "";
        } else if (reader.pinnedFingerprints().equals(pinnedFingerprints)
                && (backupFile == null || Files.exists(backupFile))) {
            // Without its backup, the document is needed again although it has not changed.
            conditions.put("If-None-Match", validators.etag());
            conditions.put("If-Modified-Since", validators.lastModified());
            conditions.values().removeIf(String::isEmpty);
        }
        try (HttpCall request = http.getMetadata(url, reader.isPinned(), conditions, now)) {
            if (request.status() == 304 && !conditions.isEmpty()) {
                return Optional.empty();
            }
            return Optional.of(download(request, reader, now));
        } catch (IOException e) {
            throw TrustException.unreadable(url, e);
        }
    }

    private MetadataDocument download(HttpCall request, MetadataReader reader, Instant now)
            throws IOException, TrustException {
        InputStream body = OutboundHttp.document(request, MetadataReader.MAX_BYTES, MetadataReader.MAX_TIME);
        String modified = storable(request.header("Last-Modified"));
        // A file changed in this very second may change again under the same date.
        MetadataBackup.Validators received = new MetadataBackup.Validators(
                storable(request.header("ETag")), modified.equals(request.header("Date")) ? "" : modified);
        MetadataBackup download = new MetadataBackup(newFile(), url);
        try {
            download.write(received, body);
            MetadataDocument metadata = reader.readAnswer(url, download::openDocument, version, now);
            hold(metadata, received, reader);
            keep(download.file(), now);
            return metadata;
        } catch (TrustException e) {
            // A withdrawal is kept too, or a restart would bring back the copy before it.
            version = NoUsableIdpException.documentOf(e)
                    .orElseThrow(() -> e)
                    .version()
                    .after(version);
            pinnedFingerprints = "";
            keep(download.file(), now);
            throw e;
        } finally {
            Files.deleteIfExists(download.file());
        }
    }

    private static String storable(String header) {
        return header.matches("[ -~]{1,500}") ? header : "";
    }

    private void hold(MetadataDocument metadata, MetadataBackup.Validators its, MetadataReader reader) {
        version = metadata.version();
        validators = its;
        pinnedFingerprints = reader.pinnedFingerprints();
    }

    private Path newFile() throws IOException {
        if (backupFile != null) {
            try {
                Path directory = Objects.requireNonNull(backupFile.getParent());
                // Cleaners of temporary directories may have removed it since the start.
                MetadataBackup.prepare(directory);
                return Files.createTempFile(directory, "download", ".tmp");
            } catch (IOException e) {
                LOG.log(Level.WARNING, "No backup of " + url + " can be kept: " + e);
            }
        }
        return Files.createTempFile("mellon-download", ".tmp");
    }

    private void keep(Path download, Instant now) {
        try {
            if (backupFile != null && Objects.equals(download.getParent(), backupFile.getParent())) {
                Files.setLastModifiedTime(download, FileTime.from(now));
                Files.move(download, backupFile, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
            } else if (backupFile != null) {
                // It may hold keys that the new document withdraws.
                Files.deleteIfExists(backupFile);
            }
        } catch (IOException e) {
            LOG.log(Level.WARNING, "No backup of " + url + " can be kept: " + e);
        }
    }
}
