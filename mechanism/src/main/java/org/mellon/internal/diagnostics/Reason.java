package org.mellon.internal.diagnostics;

import java.util.Locale;

/** Why something was refused. Each area lists its reasons in an enum whose constant names give the public codes. */
public interface Reason {

    /** Who can put a refusal right. */
    enum Party {
        VISITOR,
        APPLICATION,
        IDP
    }

    /**
     * What is known about a reason before it occurs.
     *
     * @param status the HTTP status of the answer
     * @param summary what any visitor may read
     * @param fix what the party must do, for the log
     */
    record Advice(int status, Party party, Summary summary, String fix) {}

    String name();

    Advice advice();

    /** Returns the stable code: {@code AUDIENCE_MISMATCH} is {@code audience-mismatch}. */
    default String code() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    default Refusal refusal(String expected, String actual) {
        return new Refusal(this, expected, actual, null);
    }

    default Refusal refusal(String expected, String actual, Throwable cause) {
        return new Refusal(this, expected, actual, cause);
    }
}
