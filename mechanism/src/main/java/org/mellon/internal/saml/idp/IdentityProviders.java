package org.mellon.internal.saml.idp;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.mellon.internal.diagnostics.Refusal;

/** The IdPs that one location trusts. Expired metadata is never returned. */
public interface IdentityProviders {

    /**
     * Returns a trusted IdP.
     *
     * @throws Refusal with a 5xx reason, if it is unknown while a source that might list it is unavailable or expired
     */
    Optional<IdentityProvider> find(String entityId) throws Refusal;

    /** Returns the IdP whose entity ID has this SHA-1 digest, which is how an artifact names its source. */
    Optional<IdentityProvider> findBySourceId(byte[] sourceId) throws Refusal;

    /** Looks for newer metadata, at a limited rate, after a signature matched none of the IdP's keys. */
    Optional<IdentityProvider> refresh(String entityId);

    /**
     * Returns whether a session from this IdP must end, because its sources have said since the login that it is no
     * longer trusted. An outage and a change of keys are no withdrawal. It never waits, so every request may ask.
     *
     * @param signedInAt when the session was made, perhaps by a node that had newer metadata than this one
     */
    boolean hasWithdrawn(String entityId, Instant signedInAt);

    /**
     * Returns the listed IdPs in the order configured, as the same list object until something changes. It is empty
     * only where IdPs are looked up one by one.
     *
     * @throws Refusal with a 5xx reason, if no IdP is configured or none could be loaded
     */
    List<IdentityProvider> all() throws Refusal;

    /** As {@link #all}, but it neither waits nor refuses. */
    List<IdentityProvider> listed();

    /** Returns whether more than one IdP is trusted, or may be once every source is usable. */
    boolean mayBeSeveral();

    /** Refuses while the source that was configured first is unusable, as the first IdP listed is then another's. */
    void checkFirstSource() throws Refusal;

    /** Returns a digest of the sources and filters, equal on every node that has the same settings. */
    String trustId();
}
