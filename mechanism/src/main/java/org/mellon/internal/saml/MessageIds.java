package org.mellon.internal.saml;

import java.util.Optional;

/** The ID of a request that we send: the key of its pending login or logout, after the underscore that XML needs. */
public final class MessageIds {
    private MessageIds() {}

    public static String of(String handle) {
        return "_" + handle;
    }

    public static Optional<String> handle(Optional<String> id) {
        return id.filter(text -> text.startsWith("_")).map(text -> text.substring(1));
    }
}
