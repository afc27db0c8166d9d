package org.mellon.internal.saml;

import java.util.Optional;

/** The ID of a request of ours is the handle of its record, made into an XML name. */
public final class MessageIds {
    private MessageIds() {}

    public static String of(String handle) {
        return "_" + handle;
    }

    public static Optional<String> handle(Optional<String> id) {
        return id.filter(text -> text.startsWith("_")).map(text -> text.substring(1));
    }
}
