package org.mellon.internal.session;

import org.jspecify.annotations.Nullable;

/** A cached session, with room for what the gate derives from it, so that both are evicted together. */
public final class DecodedSession {

    private final Session session;
    private final int heapBytes;
    private volatile @Nullable Object derived;

    DecodedSession(Session session, int heapBytes) {
        this.session = session;
        this.heapBytes = heapBytes;
    }

    public Session session() {
        return session;
    }

    public @Nullable Object derived() {
        return derived;
    }

    public void keep(Object derived) {
        this.derived = derived;
    }

    int heapBytes() {
        return heapBytes;
    }
}
