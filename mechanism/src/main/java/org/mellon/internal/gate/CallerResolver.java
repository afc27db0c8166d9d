package org.mellon.internal.gate;

import jakarta.security.enterprise.identitystore.CredentialValidationResult;
import jakarta.security.enterprise.identitystore.IdentityStoreHandler;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.mellon.internal.access.AccessRules;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.http.HttpReason;
import org.mellon.internal.identity.Identity;
import org.mellon.internal.session.Session;

/** Names callers and finds their groups, through the application's identity stores. */
public record CallerResolver(Supplier<IdentityStoreHandler> identityStores, Locations locations) {

    /** Returns the caller of a new session. The added groups are those that the application's observers gave. */
    public SessionPrincipal admit(
            Identity identity, Set<String> addedGroups, ResolvedLocation location, Instant expiresAt) throws Refusal {
        AccessRules rules = location.rules();
        String name = rules.callerName(identity);
        Set<String> groups = new LinkedHashSet<>(rules.groups(identity, locations.hasSeveralIdps(location)));
        groups.addAll(addedGroups);
        CredentialValidationResult result;
        try {
            result = identityStores
                    .get()
                    .validate(new MellonIdentityStore.Vouched(
                            new SessionPrincipal(name, identity, groups, expiresAt, rules.aliases())));
        } catch (RuntimeException e) {
            throw HttpReason.IDENTITY_STORE_FAILED.refusal("the groups of " + name, e.toString(), e);
        }
        if (result.getStatus() != CredentialValidationResult.Status.VALID) {
            throw HttpReason.CALLER_REJECTED.refusal(
                    "VALID for " + name, result.getStatus().name());
        }
        return new SessionPrincipal(name, identity, Set.copyOf(result.getCallerGroups()), expiresAt, rules.aliases());
    }

    /**
     * Returns a session's caller at a location. One that names callers by another attribute gets its own name and
     * groups for them: otherwise a visitor could pick a name by picking where to log in.
     */
    SessionPrincipal at(ResolvedLocation location, Session session) throws Refusal {
        String name = location.rules().callerName(session.identity());
        return name.equals(session.callerName())
                ? SessionPrincipal.of(session, location)
                : admit(session.identity(), session.addedGroups(), location, session.expiresAt());
    }

    /** Returns every name that a session's caller has in the application, so that a revocation can use any. */
    public String[] namesOf(Session session) {
        return locations.inScope(session.origin().scope()).stream()
                .flatMap(location -> location.callerName(session).stream())
                .toArray(String[]::new);
    }
}
