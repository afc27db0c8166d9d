package org.mellon.internal.saml.keys;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The health of one metadata source or one of our certificates.
 *
 * @param refreshes how many loads have succeeded, the first included
 * @param failures how many have failed
 */
public record TrustStatus(
        String name,
        boolean usable,
        @Nullable Instant loadedAt,
        @Nullable Instant expiresAt,
        long refreshes,
        long failures,
        String detail) {}
