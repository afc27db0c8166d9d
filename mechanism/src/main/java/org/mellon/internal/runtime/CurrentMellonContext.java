package org.mellon.internal.runtime;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Optional;
import java.util.function.Supplier;
import org.mellon.MellonContext;
import org.mellon.MellonPrincipal;
import org.mellon.internal.gate.Locations;
import org.mellon.internal.gate.SpExchange;
import org.mellon.internal.logout.Revocations;

/** The {@link MellonContext} of whichever request is current. */
record CurrentMellonContext(Supplier<HttpServletRequest> request, Locations locations, Revocations revocations)
        implements MellonContext {
    @Override
    public Optional<MellonPrincipal> principal() {
        return GuardedRequest.exchangeOf(request.get())
                .flatMap(SpExchange::caller)
                .map(SpExchange.Caller::principal);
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
        return GuardedRequest.exchangeOf(request.get())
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
