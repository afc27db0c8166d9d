package org.mellon.internal.login;

import java.util.Optional;
import org.mellon.internal.http.Exchange;
import org.mellon.internal.http.Urls;
import org.mellon.internal.saml.Outbound;

/**
 * A login that has not started yet.
 *
 * @param path the path whose settings govern it
 * @param returnTo an absolute URL that has been judged
 * @param hint who will probably sign in, for the IdP's form
 */
record LoginRequest(
        String path, String returnTo, Optional<String> idp, boolean passive, boolean forced, Optional<String> hint) {
    static final String HINT = "login_hint";

    LoginRequest(String path, String returnTo, Optional<String> idp, boolean passive, boolean forced) {
        this(path, returnTo, idp, passive, forced, Optional.empty());
    }

    /** Returns the URL of the login endpoint that asks for this login again. */
    String url(Exchange exchange) {
        String url = withHint(exchange.endpointUrl("login", returnTo));
        url = passive ? Urls.withParameter(url, "IsPassive", "true") : url;
        url = forced ? Urls.withParameter(url, "ForceAuthn", "true") : url;
        return idp.isPresent() ? Urls.withParameter(url, "IdP", idp.get()) : url;
    }

    LoginRequest at(String entityId) {
        return new LoginRequest(path, returnTo, Optional.of(entityId), passive, forced, hint);
    }

    /** SAML has no place for a hint that IdPs agree on, but some read this parameter beside the message. */
    Outbound withHint(Outbound request) {
        if (request instanceof Outbound.Form form) {
            return new Outbound.Form(withHint(form.action()), form.fields());
        }
        return request instanceof Outbound.Redirect redirect
                ? new Outbound.Redirect(withHint(redirect.url()))
                : request;
    }

    private String withHint(String url) {
        return hint.isPresent() ? Urls.withParameter(url, HINT, hint.get()) : url;
    }
}
