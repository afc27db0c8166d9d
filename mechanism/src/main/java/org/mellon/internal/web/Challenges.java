package org.mellon.internal.web;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.Optional;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.saml.Ecp;
import org.mellon.internal.session.Session;

/** Answers a request that needs a caller and has none, in the way that its client can follow. */
final class Challenges {
    /** Who wants the login, which decides what becomes of a posted form. */
    enum Origin {
        /** A location or a constraint, before anything has read the body. */
        RULES,
        /** {@code request.authenticate()}, or the rules of a router's target. The form may have been parsed. */
        APPLICATION,
        /** {@code SecurityContext.authenticate()}. A form that was read is a login button's, and has done its job. */
        LOGIN_BUTTON
    }

    private final Locations locations;
    private final Logins logins;
    private final PostReplay postReplay;
    private final Ecp ecp;

    Challenges(Locations locations, Logins logins, PostReplay postReplay, Ecp ecp) {
        this.locations = locations;
        this.logins = logins;
        this.postReplay = postReplay;
        this.ecp = ecp;
    }

    /** Ends the request with a challenge or a refusal. */
    void challenge(Exchange exchange, Optional<Session> current, boolean forced, Origin origin)
            throws Refusal, IOException {
        Optional<String> idp = current.map(session -> session.identity().idp());
        if (Client.isFacesAjax(exchange)) {
            Replies.facesRedirect(exchange, loginUrl(exchange, idp, forced));
            return;
        }
        if (Client.isAjax(exchange)) {
            throw loginRequired(exchange, WebReason.AJAX_LOGIN_REQUIRED, idp, forced);
        }
        HttpServletRequest request = exchange.request();
        Optional<Ecp.Options> options = ecp.negotiate(request.getHeader("Accept"), request.getHeader("PAOS"));
        if (options.isPresent()) {
            logins.startEcp(exchange, options.get(), forced);
            return;
        }
        if (!Client.isNavigation(exchange)) {
            throw loginRequired(exchange, WebReason.LOGIN_REQUIRED, idp, forced);
        }
        Location login = locations.forLogin(exchange.path());
        String url = ownUrl(exchange);
        exchange.retryAt(loginUrl(exchange, idp, forced));
        if (idp.isEmpty()) {
            idp = IdpChoice.hintedBy(exchange, login);
        }
        String returnTo =
                forced ? url : postReplay.save(exchange, login, current, origin).orElse(url);
        logins.start(exchange, new LoginWish(exchange.path(), returnTo, idp, false, forced));
    }

    static String ownUrl(Exchange exchange) throws Refusal {
        return ReturnAddresses.bounded(exchange.url());
    }

    private static String loginUrl(Exchange exchange, Optional<String> idp, boolean forced) {
        String exact = new LoginWish(exchange.path(), exchange.url(), idp, false, forced).url(exchange);
        return exact.length() > ReturnAddresses.MAX_LENGTH
                ? new LoginWish(exchange.path(), exchange.home(), idp, false, forced).url(exchange)
                : exact;
    }

    static Refusal loginRequired(Exchange exchange, WebReason reason, Optional<String> idp, boolean forced) {
        String loginUrl = loginUrl(exchange, idp, forced);
        exchange.retryAt(loginUrl);
        exchange.response().setHeader("WWW-Authenticate", "SAML login=\"" + loginUrl + "\"");
        return reason.refusal("a session", "none that counts at " + exchange.path());
    }
}
