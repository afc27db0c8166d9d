package org.mellon.internal.trust;

import java.io.IOException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import java.util.Optional;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.diagnostics.LogText;

/** A key, certificate or metadata document that cannot be used. The message is whole sentences, fit for operators. */
public final class TrustException extends Exception {
    private static final long serialVersionUID = 1L;

    private final boolean expired;
    private final transient @Nullable Metadata document;

    TrustException(String message) {
        this(message, false, null);
    }

    TrustException(String message, Throwable cause) {
        this(message);
        initCause(cause);
    }

    /** Takes the document too, if it is authentic but has no usable IdP. */
    TrustException(String message, boolean expired, @Nullable Metadata document) {
        super(message);
        this.expired = expired;
        this.document = document;
    }

    static TrustException unreadable(Object what, IOException cause) {
        String why;
        if (cause instanceof NoSuchFileException) {
            why = "it does not exist.";
        } else if (cause instanceof AccessDeniedException) {
            why = "user " + System.getProperty("user.name") + " has no permission.";
        } else if (cause instanceof UnknownHostException) {
            why = "its host name is unknown.";
        } else if (cause instanceof SSLException) {
            why = "TLS failed with " + describe(cause) + ". For a private authority, set idpCaFile.";
        } else {
            why = describe(cause) + ".";
        }
        return new TrustException("Cannot read " + what + ": " + why, cause);
    }

    /** Quotes a library's message, which may repeat text from outside. */
    static String describe(Throwable cause) {
        return LogText.quote(Objects.requireNonNullElse(cause.getMessage(), cause.toString()));
    }

    /** Returns whether all that is wrong is that the metadata's {@code validUntil} has passed. */
    public boolean isExpired() {
        return expired;
    }

    /** Returns the authentic document, with no usable IdP, that takes the place of the copy in use. */
    Optional<Metadata> document() {
        return Optional.ofNullable(document);
    }

    @Override
    public String getMessage() {
        return Objects.requireNonNull(super.getMessage());
    }
}
