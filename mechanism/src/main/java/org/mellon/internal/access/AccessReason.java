package org.mellon.internal.access;

import org.mellon.internal.diagnostics.Reason;
import org.mellon.internal.diagnostics.Summary;

/** Why a verified assertion gives no caller. */
public enum AccessReason implements Reason {
    CALLER_NAME_MISSING("Have the IdP release that attribute or a NameID, or set userAttribute to one that it sends."),
    CALLER_NAME_INVALID("Correct the account at the IdP, or set userAttribute to another attribute.");

    private final String fix;

    AccessReason(String fix) {
        this.fix = fix;
    }

    @Override
    public Advice advice() {
        return new Advice(403, Party.IDP, Summary.NO_USER_NAME, fix);
    }
}
