package org.mellon.internal.runtime;

import jakarta.enterprise.context.ContextNotActiveException;
import jakarta.security.enterprise.SecurityContext;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Optional;
import java.util.function.Supplier;
import org.mellon.MellonContext;
import org.mellon.MellonPrincipal;
import org.mellon.internal.gate.Locations;
import org.mellon.internal.gate.SpExchange;
import org.mellon.internal.logout.Revocations;

/** The {@link MellonContext} of whichever request is current. */
record CurrentMellonContext(
        Supplier<HttpServletRequest> request,
        Supplier<SecurityContext> container,
        Locations locations,
        Revocations revocations)
        implements MellonContext {
    @Override
    public Optional<MellonPrincipal> principal() {
        Optional<SpExchange> exchange = currentExchange();
        if (exchange.isPresent()) {
            return exchange.get().caller().map(SpExchange.Caller::principal);
        }
        return container.get().getPrincipalsByType(MellonPrincipal.class).stream()
                .findFirst();
    }

    private Optional<SpExchange> currentExchange() {
        try {
            return GuardedRequest.exchangeOf(request.get());
        } catch (ContextNotActiveException | IllegalStateException outsideARequest) {
            return Optional.empty();
        }
    }

    @Override
    public String loginUrl(String returnTo) {
        SpExchange exchange = exchange();
        // The target may belong to another SP of this application, with endpoints of its own.
        boolean ours = (returnTo + "/").startsWith(locations.basePath() + "/")
                && returnTo.startsWith("/")
                && !returnTo.startsWith("//");
        return (ours ? exchange.at(returnTo.replaceFirst("(?s)[?#].*", "")) : exchange).endpointUrl("login", returnTo);
    }

    @Override
    public String logoutUrl(String returnTo) {
        return exchange().endpointUrl("logout", returnTo);
    }

    private SpExchange exchange() {
        return currentExchange()
                .orElseThrow(
                        () -> new IllegalStateException("Login and logout URLs exist only during an HTTP request"));
    }

    @Override
    public int revokeSessions(String callerName) {
        return revocations.ofCaller(callerName);
    }

    @Override
    public int revokeSessionsFrom(String idp) {
        return revocations.ofIdp(idp);
    }
}
