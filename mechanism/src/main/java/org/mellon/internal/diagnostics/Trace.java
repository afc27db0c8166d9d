package org.mellon.internal.diagnostics;

import org.w3c.dom.Element;

/** Records what happens during one request or one {@code explain}. Callers ask {@link #enabled} before costly work. */
public interface Trace {
    /** Records nothing. */
    Trace OFF = new Trace() {};

    /** How a check ended. */
    enum Outcome {
        PASSED,
        FAILED,
        SKIPPED
    }

    default boolean enabled() {
        return false;
    }

    /** A check of a message, or an access condition. */
    default void check(String name, Outcome outcome, String expected, String actual) {}

    /** A SAML message, or a decrypted part of one. The listener must not change or keep the element. */
    default void message(String label, Element xml) {}

    default void note(String label, String value) {}
}
