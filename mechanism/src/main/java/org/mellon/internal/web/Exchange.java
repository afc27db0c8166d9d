package org.mellon.internal.web;

import com.google.common.net.InetAddresses;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.config.LoginSettings;
import org.mellon.internal.config.PublicAddress;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.diagnostics.Trace;
import org.mellon.internal.saml.SpContext;
import org.mellon.internal.session.Session;

/** One request and its response, seen from one location. */
final class Exchange {
    /** Who was let in, and by which session. */
    record Caller(SessionPrincipal principal, Session session) {}

    private final HttpServletRequest request;
    private final HttpServletResponse response;
    private final String uri;
    private final @Nullable String query;
    private final String basePath;
    private final String path;
    private final Location location;
    private final Trace trace;
    private @Nullable String retryUrl;
    private @Nullable Caller caller;
    private boolean signingOut;

    Exchange(HttpServletRequest request, HttpServletResponse response, Locations locations, String path, Trace trace) {
        this(request, response, request.getRequestURI(), request.getQueryString(), locations, path, trace);
    }

    private Exchange(
            HttpServletRequest request,
            HttpServletResponse response,
            String uri,
            @Nullable String query,
            Locations locations,
            String path,
            Trace trace) {
        this.request = request;
        this.response = response;
        this.uri = uri;
        this.query = query;
        this.basePath = locations.basePath();
        this.path = path;
        this.location = locations.at(path);
        this.trace = trace;
    }

    static Optional<Exchange> of(HttpServletRequest request) {
        return GuardedRequest.of(request).map(GuardedRequest::exchange);
    }

    /** Returns the same request as seen from another path. */
    Exchange at(Locations locations, String otherPath) {
        return new Exchange(request, response, uri, query, locations, otherPath, trace);
    }

    /** Returns this request for a later check. It keeps the browser's URL, which a forward replaces on WildFly. */
    Exchange again(HttpServletRequest now, HttpServletResponse answer, Locations locations, Trace newTrace) {
        Exchange later = new Exchange(now, answer, uri, query, locations, path, newTrace);
        later.caller = caller;
        return later;
    }

    /** Returns the query as the browser wrote it. */
    @Nullable
    String rawQuery() {
        return query;
    }

    HttpServletRequest request() {
        return request;
    }

    HttpServletResponse response() {
        return response;
    }

    String path() {
        return path;
    }

    Location location() {
        return location;
    }

    Trace trace() {
        return trace;
    }

    String header(String name) {
        return Objects.requireNonNullElse(request.getHeader(name), "");
    }

    boolean isPost() {
        return request.getMethod().equals("POST");
    }

    boolean isAtEndpoint() {
        return path.startsWith(location.endpointPath());
    }

    Parameters query() throws Refusal {
        return Parameters.parse(query);
    }

    /** Returns what Apache would call an environment variable. */
    @Nullable
    String variable(String name) {
        return request.getAttribute(name) instanceof String value ? value : System.getenv(name);
    }

    PublicAddress address() {
        return location.address().orElseGet(this::reportedAddress);
    }

    /** Returns our address as the container reports it, which behind a proxy need not be the public one. */
    PublicAddress reportedAddress() {
        String name = request.getServerName();
        boolean bareIpv6 = name.indexOf(':') >= 0 && !name.startsWith("[");
        int port = request.getServerPort();
        return new PublicAddress(
                "https".equalsIgnoreCase(request.getScheme()),
                bareIpv6 ? "[" + name + "]" : name,
                port > 0 ? port : -1);
    }

    String endpointUrl() {
        return address().origin() + Urls.component(location.endpointPath());
    }

    String endpointUrl(String name, String returnTo) {
        return Urls.withParameter(endpointUrl() + name, "ReturnTo", returnTo);
    }

    /** Returns the URL that the browser asked for, exactly as it wrote it, at our public address. */
    String url() {
        return address().origin() + rawPath() + (query == null ? "" : "?" + Urls.printable(query));
    }

    String rawPath() {
        String context = request.getContextPath();
        return (uri + "/").startsWith(context + "/")
                ? Urls.component(basePath) + Urls.printable(uri.substring(context.length()))
                : Urls.component(path);
    }

    /** Returns where visitors go when nothing says otherwise. */
    String home() {
        return configuredUrl(location.get(LoginSettings.DEFAULT_LOGIN_PATH).orElse(basePath + "/"));
    }

    String configuredUrl(String target) {
        return ReturnAddresses.absolute(target, address(), location.endpointPath());
    }

    /** Judges an address that came from outside. */
    String returnAddress(String target) throws Refusal {
        return location.returnAddresses().accept(target, address(), location.endpointPath());
    }

    /**
     * Returns who we are in a SAML message. Anyone can write a Host header, so the request's address counts as ours
     * only at the entity ID's host or on loopback. At any other, messages must name the entity ID's, if it has one.
     */
    SpContext spContext(Location governing) {
        PublicAddress own = address();
        boolean ours = location.address().isPresent();
        if (!ours) {
            Optional<PublicAddress> named = PublicAddress.parse(governing.sp().entityId());
            String host = own.host();
            ours = isLoopback(host)
                    || named.filter(address -> address.host().equals(host)).isPresent();
            own = ours ? own : named.orElse(own);
        }
        return new SpContext(
                governing.sp(),
                governing.settings(),
                own.origin() + Urls.component(location.endpointPath()),
                ours,
                trace);
    }

    private static boolean isLoopback(String host) {
        return host.equals("localhost")
                || (InetAddresses.isUriInetAddress(host)
                        && InetAddresses.forUriString(host).isLoopbackAddress());
    }

    /** Notes where the error page should lead, should this request be refused. */
    void retryAt(String url) {
        retryUrl = url;
    }

    String retryUrl() {
        if (retryUrl != null) {
            return retryUrl;
        }
        return isAtEndpoint() ? home() : url();
    }

    /** Whether the browser has lost its cookie while its session may remain, so that trying again could end nothing. */
    boolean isSigningOut() {
        return signingOut;
    }

    void setSigningOut(boolean signingOut) {
        this.signingOut = signingOut;
    }

    Optional<Caller> caller() {
        return Optional.ofNullable(caller);
    }

    void setCaller(@Nullable Caller caller) {
        this.caller = caller;
    }
}
