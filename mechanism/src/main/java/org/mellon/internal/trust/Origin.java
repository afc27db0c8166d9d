package org.mellon.internal.trust;

import java.time.Instant;
import java.util.Optional;

/** Where the metadata of one source comes from. Only one thread at a time uses it. */
interface Origin {
    /** Returns the metadata, unless it is unchanged since it was last returned. */
    Optional<Metadata> fetch(MetadataReader reader, Instant now) throws TrustException;

    /** Returns the copy that an earlier run kept, verified anew. */
    default Optional<Metadata> restore(MetadataReader reader, Instant now) throws TrustException {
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
