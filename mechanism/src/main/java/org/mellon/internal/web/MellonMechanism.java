package org.mellon.internal.web;

import jakarta.security.enterprise.AuthenticationException;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.authentication.mechanism.http.HttpAuthenticationMechanism;
import jakarta.security.enterprise.authentication.mechanism.http.HttpMessageContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import org.mellon.Mode;
import org.mellon.internal.config.AccessSettings;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.diagnostics.Trace;
import org.mellon.internal.diagnostics.TraceLog;

/** Routes each request to an endpoint, to the application's own mechanism, or through the gate. */
public final class MellonMechanism implements HttpAuthenticationMechanism {
    /** The request attribute that is set on each request that this mechanism saw. */
    public static final String VISITED = "org.mellon.exchange";

    /** While a request has this attribute, {@code authenticate()} only recognises a caller and starts no login. */
    public static final String LOGIN_OPTIONAL = "org.mellon.loginOptional";

    private final Application application;
    private final Locations locations;
    private final Map<String, WebEndpoint> endpoints;
    private final Gate gate;
    private final BrowserSessions sessions;
    private final Refusals refusals;
    private final TraceLog traces;

    MellonMechanism(
            Application application,
            Locations locations,
            Map<String, WebEndpoint> endpoints,
            Gate gate,
            BrowserSessions sessions,
            Refusals refusals,
            TraceLog traces) {
        this.application = application;
        this.locations = locations;
        this.endpoints = endpoints;
        this.gate = gate;
        this.sessions = sessions;
        this.refusals = refusals;
        this.traces = traces;
    }

    @Override
    public AuthenticationStatus validateRequest(
            HttpServletRequest request, HttpServletResponse response, HttpMessageContext context)
            throws AuthenticationException {
        Trace trace = traces.begin();
        Exchange exchange = null;
        try {
            try {
                ResolvedPath path = ResolvedPath.of(request, application.configuration(), application.welcomeFiles());
                exchange = new Exchange(request, response, locations, path.path(), trace);
                request.setAttribute(VISITED, exchange);
                RequestTracing.describe(exchange);
                return route(exchange, path.aliases(), context);
            } catch (Refusal refusal) {
                refusals.answer(
                        exchange != null
                                ? exchange
                                : new Exchange(request, response, locations, locations.basePath() + "/", trace),
                        refusal);
                // Not SEND_FAILURE, for which containers put an answer of their own.
                return AuthenticationStatus.SEND_CONTINUE;
            }
        } catch (IOException unanswerable) {
            trace.note("no answer", unanswerable.toString());
            return AuthenticationStatus.SEND_FAILURE;
        } finally {
            traces.end(trace);
            if (exchange != null) {
                application.requestHeaders().apply(exchange);
            }
        }
    }

    private AuthenticationStatus route(Exchange exchange, List<String> aliases, HttpMessageContext context)
            throws Refusal, IOException, AuthenticationException {
        if (exchange.isAtEndpoint()) {
            String name =
                    exchange.path().substring(exchange.location().endpointPath().length());
            WebEndpoint endpoint = endpoints.get(name);
            if (endpoint == null) {
                throw WebReason.ENDPOINT_UNKNOWN.refusal("one of " + new TreeSet<>(endpoints.keySet()), name);
            }
            endpoint.handle(exchange);
            return AuthenticationStatus.SEND_CONTINUE;
        }
        List<Exchange> others = aliases.isEmpty()
                ? List.of()
                : aliases.stream()
                        .map(alias -> exchange.at(locations, alias))
                        .filter(other -> addsRules(other.location(), exchange.location()))
                        .toList();
        Optional<HttpAuthenticationMechanism> own = delegate(exchange)
                .filter(any ->
                        others.stream().allMatch(other -> other.location().get(AccessSettings.DELEGATE)));
        if (own.isPresent()) {
            application.requestHeaders().apply(exchange);
            AuthenticationStatus status = own.get().validateRequest(exchange.request(), exchange.response(), context);
            boolean nobody =
                    context.getCallerPrincipal() == null && exchange.request().getUserPrincipal() == null;
            if (status != AuthenticationStatus.NOT_DONE && !(status == AuthenticationStatus.SUCCESS && nobody)) {
                return status;
            }
        }
        return gate.guard(exchange, others, context);
    }

    private static boolean addsRules(Location alias, Location own) {
        return !alias.settings().equals(own.settings())
                && (alias.demandsCaller() || alias.get(AccessSettings.MODE) != Mode.OFF);
    }

    private Optional<HttpAuthenticationMechanism> delegate(Exchange exchange) {
        return exchange.location().get(AccessSettings.DELEGATE)
                ? application.delegate().get()
                : Optional.empty();
    }

    @Override
    public AuthenticationStatus secureResponse(
            HttpServletRequest request, HttpServletResponse response, HttpMessageContext context)
            throws AuthenticationException {
        if (request.getAttribute(VISITED) instanceof Exchange exchange) {
            exchange.caller().ifPresent(caller -> HttpSessions.afterRequest(exchange, caller.session()));
            Optional<HttpAuthenticationMechanism> own = delegate(exchange);
            if (own.isPresent()) {
                return own.get().secureResponse(request, response, context);
            }
        }
        return AuthenticationStatus.SUCCESS;
    }

    @Override
    public void cleanSubject(HttpServletRequest request, HttpServletResponse response, HttpMessageContext context) {
        context.cleanClientSubject();
        if (request.getAttribute(VISITED) instanceof Exchange exchange) {
            delegate(exchange).ifPresent(own -> own.cleanSubject(request, response, context));
            try {
                sessions.signOut(exchange);
            } catch (Refusal outage) {
                refusals.report(exchange, outage);
                throw new IllegalStateException("The session may remain: " + outage.getMessage(), outage);
            }
        }
    }
}
