package org.mellon.internal.saml.idp.metadata;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.saml.keys.TrustException;

/** Metadata that was read, but has expired or lists no IdP that can be used. */
public final class NoUsableIdpException extends TrustException {
    private static final long serialVersionUID = 1L;

    private final boolean expired;
    private final transient @Nullable MetadataDocument document;

    NoUsableIdpException(String message, boolean expired, @Nullable MetadataDocument document) {
        super(message);
        this.expired = expired;
        this.document = document;
    }

    /** Returns the authentic document behind a fault, if there is one. It takes the place of the copy in use. */
    public static Optional<MetadataDocument> documentOf(TrustException fault) {
        return fault instanceof NoUsableIdpException known ? Optional.ofNullable(known.document) : Optional.empty();
    }

    @Override
    public boolean isExpired() {
        return expired;
    }
}
