package org.mellon.internal.gate;

import jakarta.security.enterprise.credential.Credential;
import jakarta.security.enterprise.identitystore.CredentialValidationResult;
import jakarta.security.enterprise.identitystore.IdentityStore;

/** Turns what an IdP vouched for into a caller and groups. It knows no other kind of credential. */
public final class MellonIdentityStore implements IdentityStore {
    /** Only this package can make one, and it does so only from a verified assertion or a session made of one. */
    record Vouched(SessionPrincipal caller) implements Credential {}

    @Override
    public CredentialValidationResult validate(Credential credential) {
        if (!(credential instanceof Vouched vouched)) {
            return CredentialValidationResult.NOT_VALIDATED_RESULT;
        }
        SessionPrincipal caller = vouched.caller();
        return new CredentialValidationResult("mellon", caller, null, caller.uniqueId(), caller.groups());
    }

    /** Ahead of the application's stores, which have no business judging an assertion. */
    @Override
    public int priority() {
        return 1;
    }
}
