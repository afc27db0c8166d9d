package org.mellon.internal.saml.idp.metadata;

import java.security.PublicKey;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.saml.keys.TrustException;

/**
 * What tells a newer metadata document from an older one.
 *
 * @param created the publisher's {@code creationInstant}
 * @param signer the pinned key that verified it, if any is pinned
 */
public record MetadataVersion(
        @Nullable Instant created,
        @Nullable Instant validUntil,
        @Nullable PublicKey signer) {
    public static final MetadataVersion NONE = new MetadataVersion(null, null, null);

    /** Returns whether both say when they were published, and this one was later. */
    boolean isNewerThan(MetadataVersion other) {
        return created != null && other.created != null && created.isAfter(other.created);
    }

    /** Refuses a signed document that is older than the one held, since it may bring back a withdrawn key. */
    void requireNoOlderThan(MetadataVersion held, boolean byValidity, Instant now) throws TrustException {
        if (signer == null || held.signer == null) {
            return;
        }
        boolean older;
        if (created != null && held.created != null && !held.created.isAfter(now)) {
            older = created.isBefore(held.created);
        } else {
            older = byValidity
                    && held.validUntil != null
                    && now.isBefore(held.validUntil)
                    && (validUntil == null || validUntil.isBefore(held.validUntil));
        }
        if (older) {
            throw new TrustException(
                    "The metadata is older than the copy in use, by its creationInstant or validUntil.");
        }
    }

    /** Returns the version to remember after this withdrawal. Documents older than the held one stay refused. */
    public MetadataVersion after(@Nullable MetadataVersion held) {
        if (held == null) {
            return this;
        }
        boolean endsLater = validUntil != null && (held.validUntil == null || validUntil.isAfter(held.validUntil));
        return new MetadataVersion(
                created == null ? held.created : created, endsLater ? validUntil : held.validUntil, signer);
    }
}
