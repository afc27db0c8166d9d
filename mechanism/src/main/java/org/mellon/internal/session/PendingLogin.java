package org.mellon.internal.session;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An AuthnRequest that awaits its answer.
 *
 * @param idp the IdP that was asked; null for ECP, where the client chooses
 * @param browser a digest of the login cookie of the browser that started it; null for ECP
 * @param path the path whose settings govern this login
 */
public record PendingLogin(
        @Nullable String idp,
        @Nullable String browser,
        String path,
        String returnTo,
        boolean passive,
        boolean forced,
        Instant startedAt) {}
