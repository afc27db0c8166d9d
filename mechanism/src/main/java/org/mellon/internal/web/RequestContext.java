package org.mellon.internal.web;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Optional;
import java.util.function.Supplier;
import org.mellon.MellonContext;
import org.mellon.MellonPrincipal;

/** The {@link MellonContext} of whichever request is current. */
record RequestContext(Supplier<HttpServletRequest> request, Locations locations, Revocations revocations)
        implements MellonContext {
    @Override
    public Optional<MellonPrincipal> principal() {
        return Exchange.of(request.get()).flatMap(Exchange::caller).map(Exchange.Caller::principal);
    }

    @Override
    public String loginUrl(String returnTo) {
        Exchange exchange = exchange();
        // The target may belong to another SP of this application, with endpoints of its own.
        boolean ours = (returnTo + "/").startsWith(locations.basePath() + "/")
                && returnTo.startsWith("/")
                && !returnTo.startsWith("//");
        return (ours ? exchange.at(locations, returnTo.replaceFirst("(?s)[?#].*", "")) : exchange)
                .endpointUrl("login", returnTo);
    }

    @Override
    public String logoutUrl(String returnTo) {
        return exchange().endpointUrl("logout", returnTo);
    }

    private Exchange exchange() {
        return Exchange.of(request.get())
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
