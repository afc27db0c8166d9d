package org.mellon.internal.saml.idp.source;

import java.nio.file.FileSystemException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.config.FileStamp;
import org.mellon.internal.config.Resource;
import org.mellon.internal.saml.idp.metadata.MetadataDocument;
import org.mellon.internal.saml.idp.metadata.MetadataReader;
import org.mellon.internal.saml.keys.TrustException;

/** A metadata file, which is parsed again only when it or the pinned certificate changes. */
final class MetadataFile implements MetadataLoader {
    private static final Duration RETRY = Duration.ofMinutes(10);

    private final Resource.Local file;
    private String stamp = "";
    private Instant failedAt = Instant.MIN;
    private @Nullable TrustException failure;

    MetadataFile(Resource.Local file) {
        this.file = file;
    }

    @Override
    public Optional<MetadataDocument> fetch(MetadataReader reader, Instant now) throws TrustException {
        String current = FileStamp.of(file) + reader.pinnedFingerprints();
        // A validUntil that lies too far ahead is cured by time alone.
        if (current.equals(stamp) && (failure == null || now.isBefore(failedAt.plus(RETRY)))) {
            if (failure != null) {
                throw failure;
            }
            return Optional.empty();
        }
        try {
            MetadataDocument metadata = reader.read(file, now);
            stamp = current;
            failure = null;
            return Optional.of(metadata);
        } catch (TrustException e) {
            // A read error may pass without the file changing.
            stamp = e.getCause() instanceof FileSystemException ? "" : current;
            failure = e;
            failedAt = now;
            throw e;
        }
    }
}
