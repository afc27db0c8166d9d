package org.mellon.internal.diagnostics;

import java.util.Locale;

/**
 * What a visitor is told of a refusal. The words are in the pages' {@code messages.properties}. Many reasons share one,
 * since most visitors cannot act on more.
 */
public enum Summary {
    SIGN_IN_FIRST,
    PAGE_DENIED,
    APPLICATION_DENIED,
    STRONGER_SIGN_IN,
    FRESH_SIGN_IN,
    NO_USER_NAME,
    TWO_USERS,
    NO_COOKIE,
    OTHER_BROWSER,
    OTHER_NETWORK,
    SIGN_IN_EXPIRED,
    SIGN_OUT_EXPIRED,
    SIGNED_OUT_MEANWHILE,
    BEGIN_HERE,
    SIGN_IN_LOOPS,
    SWITCHED_OFF,
    WAY_NOT_OFFERED,
    NOT_SET_UP,
    UNAVAILABLE,
    CLOCKS_DISAGREE,
    NO_SUCH_PAGE,
    NOT_DIRECTLY,
    BAD_ADDRESS,
    BAD_RETURN_ADDRESS,
    BAD_REQUEST,
    TOO_LARGE,
    FORM_NOT_KEPT,
    FORM_GONE,
    FORM_NOT_YOURS,
    NO_ORGANISATION,
    OTHER_ORGANISATION,
    IDP_UNREACHABLE,
    IDP_REFUSED,
    UNREADABLE,
    UNTRUSTED,
    MISDIRECTED,
    INCOMPLETE,
    OTHER_SIGN_IN;

    /** Returns the key in the bundles: {@code PAGE_DENIED} has {@code summary.page-denied}. */
    public String key() {
        return "summary." + name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
