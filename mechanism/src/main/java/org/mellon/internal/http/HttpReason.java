package org.mellon.internal.http;

import static org.mellon.internal.diagnostics.Reason.Party.APPLICATION;
import static org.mellon.internal.diagnostics.Reason.Party.IDP;
import static org.mellon.internal.diagnostics.Reason.Party.VISITOR;

import org.mellon.internal.diagnostics.Reason;

/** Why a request, rather than a SAML message in it, was refused. */
public enum HttpReason implements Reason {
    LOGIN_REQUIRED(
            401,
            VISITOR,
            "You need to sign in first.",
            "Open the login URL in a browser window, then repeat the request."),
    AJAX_LOGIN_REQUIRED(
            403, VISITOR, "You need to sign in first.", "Reload the page, or open the login URL in a browser window."),
    CONDITIONS_NOT_MET(
            403,
            APPLICATION,
            "Your account does not have access to this page.",
            "Have the IdP send the attribute values that the conditions ask for, or change the conditions."),
    LOGIN_SWITCHED_OFF(
            403,
            APPLICATION,
            "Signing in is switched off for this page.",
            "Set mode to info or auth at this path, or stop protecting it."),
    PATH_AMBIGUOUS(
            400,
            VISITOR,
            "The address is not valid.",
            "Write the path plainly: without control characters, .. or escaped separators."),
    HOST_UNKNOWN(
            400, APPLICATION, "This address is not known to be ours.", "Set baseUrl to the address that browsers use."),
    SESSIONS_CONFLICT(
            400,
            VISITOR,
            "Your browser is signed in as two people at once. Delete its cookies for this site, then try again.",
            "Delete the cookies. If it recurs, look for a site on a sibling host that sets a cookie with our name."),
    ENDPOINT_UNKNOWN(404, VISITOR, "There is no such page.", "Use an endpoint's exact name, as our metadata gives it."),
    ENDPOINT_DISABLED(
            400,
            APPLICATION,
            "This function is switched off.",
            "Switch the endpoint on with the setting that is named as expected."),
    BINDING_NOT_OFFERED(
            400,
            APPLICATION,
            "This way of signing in is not offered.",
            "Add a consumer with this binding to the SP metadata file, or have the IdP use another."),
    METHOD_NOT_ALLOWED(
            405,
            VISITOR,
            "This page cannot be opened directly.",
            "Start from the application's own address, not from a bookmark of the endpoint."),
    PARAMETER_MISSING(
            400,
            VISITOR,
            "The request is incomplete.",
            "Send the parameter that is named as expected; its case matters."),
    PARAMETER_INVALID(
            400,
            VISITOR,
            "The request is not valid.",
            "Percent-encode each parameter once, and use one of its allowed values."),
    BODY_TOO_LARGE(413, IDP, "The request is too large.", "Have the IdP send fewer or shorter attributes."),
    BODY_UNREADABLE(400, VISITOR, "The request was cut short.", "Send it again."),
    CONTENT_TYPE_WRONG(
            415,
            VISITOR,
            "The request has the wrong type of content.",
            "Send the content type that is named as expected."),
    RETURN_ADDRESS_REFUSED(
            400,
            APPLICATION,
            "The address to continue at is not allowed.",
            "Use a path or an http(s) URL of this host, or add the host to redirectDomains."),
    IDP_NOT_OFFERED(
            400,
            APPLICATION,
            "You cannot sign in here with that organisation.",
            "Name the entity ID of an IdP that is trusted at this path, or add its metadata."),
    IDP_NOT_CHOSEN(
            400,
            APPLICATION,
            "No organisation was chosen to sign in with.",
            "Pass IdP to the login endpoint, or set defaultIdp or discoveryUrl."),
    PROBE_UNANSWERED(
            502,
            IDP,
            "No sign-in service is answering. Please try again later.",
            "Bring one of the probed IdPs up, or raise probeTimeout."),
    REQUEST_UNKNOWN(
            400,
            VISITOR,
            "This sign-in has expired or was already used.",
            "Sign in again. If it recurs behind a load balancer, cluster the nodes so that they share pending logins."),
    REQUEST_BINDING_MISMATCH(
            400,
            VISITOR,
            "This sign-in was begun by another kind of client.",
            "Answer an ECP request at paosResponse, and a browser's at postResponse or artifactResponse."),
    ASSERTION_REPLAYED(
            400, VISITOR, "This sign-in was already used.", "Sign in again, and do not resend the IdP's form."),
    UNSOLICITED_REFUSED(
            400,
            APPLICATION,
            "Signing in must begin at this application.",
            "Link to the application from the IdP's portal, or set unsolicited to RESTART."),
    LOGIN_LOOP(
            400,
            IDP,
            "Signing in keeps starting over.",
            "Have the IdP return InResponseTo and RelayState, or set unsolicited to ACCEPT."),
    COOKIES_MISSING(
            400,
            VISITOR,
            "Your browser did not return our cookie. Allow cookies for this site, and finish signing in with the browser that began it.",
            "Allow cookies. If all visitors are affected, check that the browser's host and scheme are those of baseUrl, and that no proxy drops cookies."),
    BROWSER_MISMATCH(
            400, VISITOR, "This sign-in was begun in another browser.", "Begin and finish the login in one browser."),
    COOKIE_OUT_OF_REACH(
            503,
            APPLICATION,
            "Signing in is not set up correctly for this page.",
            "Set cookieDomain and cookiePath so that they cover this address."),
    CALLER_REJECTED(
            403,
            APPLICATION,
            "Your account does not have access to this application.",
            "Have the application's IdentityStoreHandler accept the caller."),
    LOGIN_REFUSED(
            403,
            APPLICATION,
            "Your account does not have access to this application.",
            "Have the application's observer of BeforeLoginEvent admit the user."),
    LOGIN_OBSERVER_FAILED(
            503,
            APPLICATION,
            "Signing in is unavailable just now. Please try again later.",
            "Repair the application's observer of BeforeLoginEvent that threw."),
    IDENTITY_STORE_FAILED(
            503,
            APPLICATION,
            "Signing in is unavailable just now. Please try again later.",
            "Repair the application's identity store that threw."),
    SERVER_REJECTED_LOGIN(
            503,
            APPLICATION,
            "Signing in is not set up correctly on this server.",
            "On WildFly, run /subsystem=undertow/application-security-domain=other:write-attribute(name=integrated-jaspi,value=false) and reload."),
    LOGOUT_REPLAYED(
            400,
            IDP,
            "This sign-out request was already used.",
            "Have the IdP send each logout request once, with a new ID."),
    POST_TYPE_UNSUPPORTED(
            415,
            VISITOR,
            "You are not signed in, and what you sent cannot be kept meanwhile. Sign in, then send it again.",
            "Sign in first. Only form and multipart bodies are replayed."),
    POST_TOO_LARGE(
            413,
            VISITOR,
            "You are not signed in, and what you sent is too large to keep meanwhile. Sign in, then send it again.",
            "Sign in first, or raise postSize."),
    POST_MALFORMED(
            400,
            VISITOR,
            "You are not signed in, and what you sent could not be read. Sign in, then send it again.",
            "Send a well-formed form or multipart body."),
    POST_GONE(
            410,
            VISITOR,
            "You are signed in, but the form that you filled in was not kept that long. Please fill it in again.",
            "Sign in sooner, or raise postTtl or postCount."),
    POST_NOT_YOURS(
            403,
            VISITOR,
            "This form was filled in by someone else, or in another browser.",
            "Sign in as the user who filled in the form, in the same browser.");

    @SuppressWarnings("ImmutableEnumChecker") // A record of strings and an enum.
    private final Advice advice;

    HttpReason(int status, Party party, String summary, String fix) {
        this.advice = new Advice(status, party, summary, fix);
    }

    @Override
    public Advice advice() {
        return advice;
    }
}
