package org.mellon.internal.saml;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.identity.NameId;
import org.mellon.internal.saml.idp.Binding;
import org.mellon.internal.saml.idp.IdentityProvider;

/** A LogoutRequest that is authentic, fresh and addressed to us. The caller must still use its ID only once. */
public final class VerifiedLogoutRequest {
    private final IdentityProvider idp;
    private final String id;
    private final NameId nameId;
    private final List<String> sessionIndexes;
    private final Instant issuedAt;
    private final Instant rememberUntil;
    private final @Nullable String relayState;
    private final Binding binding;
    private final boolean signed;

    VerifiedLogoutRequest(
            IdentityProvider idp,
            String id,
            NameId nameId,
            List<String> sessionIndexes,
            Instant issuedAt,
            Instant rememberUntil,
            @Nullable String relayState,
            Binding binding,
            boolean signed) {
        this.idp = idp;
        this.id = id;
        this.nameId = nameId;
        this.sessionIndexes = List.copyOf(sessionIndexes);
        this.issuedAt = issuedAt;
        this.rememberUntil = rememberUntil;
        this.relayState = relayState;
        this.binding = binding;
        this.signed = signed;
    }

    public IdentityProvider idp() {
        return idp;
    }

    public String id() {
        return id;
    }

    public NameId nameId() {
        return nameId;
    }

    /** Returns the sessions to end; none means all of the user's. */
    public List<String> sessionIndexes() {
        return sessionIndexes;
    }

    /** Returns its IssueInstant, which is by the IdP's clock. */
    public Instant issuedAt() {
        return issuedAt;
    }

    /** Returns the instant from which it can no longer pass, skew included. */
    public Instant rememberUntil() {
        return rememberUntil;
    }

    public Optional<String> relayState() {
        return Optional.ofNullable(relayState);
    }

    /** Returns false if its IdP need not sign, so that anyone may have sent it. */
    public boolean isSigned() {
        return signed;
    }

    Binding binding() {
        return binding;
    }
}
