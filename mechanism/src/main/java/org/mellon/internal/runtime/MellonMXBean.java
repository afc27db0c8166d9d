package org.mellon.internal.runtime;

import java.util.Map;

/** What JMX shows of one application. Counts are this node's, since deployment. */
public interface MellonMXBean {
    long getLogins();

    long getLogouts();

    long getRefusals();

    Map<String, Long> getRefusalsByReason();

    /** Returns the sessions in the store, or -1 while it is unavailable. */
    long getLiveSessions();

    long getMetadataRefreshes();

    long getMetadataRefreshFailures();

    long getVerifications();

    /** Returns the time spent on all verifications together. */
    long getVerificationMicros();

    boolean isReady();

    Map<String, String> getReadiness();

    boolean isDiagnostics();

    void setDiagnostics(boolean on);

    /** Ends all sessions from the IdP with this entity ID, on every node, and returns how many ended. */
    int revokeSessionsFrom(String idp);
}
