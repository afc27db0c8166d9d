package org.mellon.internal.saml.idp.source;

import java.time.Instant;
import java.util.Optional;
import org.mellon.internal.saml.idp.metadata.MetadataDocument;
import org.mellon.internal.saml.idp.metadata.MetadataReader;
import org.mellon.internal.saml.keys.TrustException;

/** Loads the metadata of one source: a file, a pattern of files or a URL. Only one thread at a time uses it. */
interface MetadataLoader {
    /** Returns the metadata, unless it is unchanged since it was last returned. */
    Optional<MetadataDocument> fetch(MetadataReader reader, Instant now) throws TrustException;

    /** Returns the copy that an earlier run kept, verified anew. */
    default Optional<MetadataDocument> restore(MetadataReader reader, Instant now) throws TrustException {
        return Optional.empty();
    }

    /** Returns when the server last gave the copy that {@link #restore} read. */
    default Instant restoredFrom() {
        return Instant.MIN;
    }

    /** Returns whether fetching costs another server's time, and may fail through no fault of the settings. */
    default boolean isRemote() {
        return false;
    }
}
