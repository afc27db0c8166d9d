package org.mellon.internal.saml;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.identity.Identity;

/** An assertion that passed every check that needs no store. Only the verifier can make one. */
public final class VerifiedAssertion {
    private final Identity identity;
    private final Instant issuedAt;
    private final Instant verifiedAt;
    private final Instant rememberUntil;
    private final @Nullable Instant sessionNotOnOrAfter;
    private final String signingKey;
    private final @Nullable String inResponseTo;

    VerifiedAssertion(
            Identity identity,
            Instant issuedAt,
            Instant verifiedAt,
            Instant rememberUntil,
            @Nullable Instant sessionNotOnOrAfter,
            String signingKey,
            @Nullable String inResponseTo) {
        this.identity = identity;
        this.issuedAt = issuedAt;
        this.verifiedAt = verifiedAt;
        this.rememberUntil = rememberUntil;
        this.sessionNotOnOrAfter = sessionNotOnOrAfter;
        this.signingKey = signingKey;
        this.inResponseTo = inResponseTo;
    }

    public Identity identity() {
        return identity;
    }

    /** Returns its IssueInstant, which is by the IdP's clock. */
    public Instant issuedAt() {
        return issuedAt;
    }

    /** Returns when its session begins, so that any later logout counts against it. */
    public Instant verifiedAt() {
        return verifiedAt;
    }

    /** Returns the instant from which it can no longer pass, skew included. Its ID must be kept until then. */
    public Instant rememberUntil() {
        return rememberUntil;
    }

    public Optional<Instant> sessionNotOnOrAfter() {
        return Optional.ofNullable(sessionNotOnOrAfter);
    }

    /** Returns the fingerprint of the key that made the innermost signature. */
    public String signingKey() {
        return signingKey;
    }

    /** Returns the request that it answers, if a signature covers that claim. */
    public Optional<String> inResponseTo() {
        return Optional.ofNullable(inResponseTo);
    }
}
