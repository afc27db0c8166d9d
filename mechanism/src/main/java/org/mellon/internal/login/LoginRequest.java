package org.mellon.internal.login;

import java.util.Optional;
import org.mellon.internal.http.Exchange;
import org.mellon.internal.http.Urls;

/**
 * A login that has not started yet.
 *
 * @param path the path whose settings govern it
 * @param returnTo an absolute URL that has been judged
 */
record LoginRequest(String path, String returnTo, Optional<String> idp, boolean passive, boolean forced) {
    /** Returns the URL of the login endpoint that makes this wish again. */
    String url(Exchange exchange) {
        String url = exchange.endpointUrl("login", returnTo);
        url = passive ? Urls.withParameter(url, "IsPassive", "true") : url;
        url = forced ? Urls.withParameter(url, "ForceAuthn", "true") : url;
        return idp.isPresent() ? Urls.withParameter(url, "IdP", idp.get()) : url;
    }

    LoginRequest at(String entityId) {
        return new LoginRequest(path, returnTo, Optional.of(entityId), passive, forced);
    }
}
