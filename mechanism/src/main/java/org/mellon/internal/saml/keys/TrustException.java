package org.mellon.internal.saml.keys;

import java.io.IOException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import javax.net.ssl.SSLException;
import org.mellon.internal.diagnostics.LogText;

/** A key, certificate or metadata document that cannot be used. The message is whole sentences, fit for operators. */
public class TrustException extends Exception {
    private static final long serialVersionUID = 1L;

    public TrustException(String message) {
        super(message);
    }

    public TrustException(String message, Throwable cause) {
        super(message, cause);
    }

    public static TrustException unreadable(Object what, IOException cause) {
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
    public static String describe(Throwable cause) {
        return LogText.quote(Objects.requireNonNullElse(cause.getMessage(), cause.toString()));
    }

    /** Returns whether all that is wrong is that the metadata's {@code validUntil} has passed. */
    public boolean isExpired() {
        return false;
    }

    @Override
    public String getMessage() {
        return Objects.requireNonNull(super.getMessage());
    }
}
