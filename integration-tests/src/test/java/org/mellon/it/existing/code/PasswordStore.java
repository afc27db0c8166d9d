package org.mellon.it.existing.code;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.security.enterprise.identitystore.CredentialValidationResult;
import jakarta.security.enterprise.identitystore.IdentityStore;
import java.util.Set;

/** A store from the time of the login form, with the default validation types. */
@ApplicationScoped
public class PasswordStore implements IdentityStore {
    @Override
    public Set<String> getCallerGroups(CredentialValidationResult result) {
        return Set.of("never-asked");
    }
}
