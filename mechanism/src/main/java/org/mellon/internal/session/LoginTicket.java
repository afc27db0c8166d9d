package org.mellon.internal.session;

import java.time.Instant;

/**
 * A verified login that becomes a session once the browser that began it shows its cookie.
 *
 * @param browser as in {@link PendingLogin}
 * @param path as in {@link PendingLogin}
 * @param startedAt as in {@link PendingLogin}
 */
public record LoginTicket(Session session, String browser, String path, Instant startedAt) {}
