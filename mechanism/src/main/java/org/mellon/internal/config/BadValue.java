package org.mellon.internal.config;

import org.mellon.internal.diagnostics.LogText;

/** A configured value that cannot be used. The code that catches it adds the file and line, or the property. */
public final class BadValue extends Exception {
    private static final long serialVersionUID = 1L;

    private final String problem;
    private final String fix;

    public BadValue(String problem, String fix) {
        super(problem + " " + fix, null, false, false);
        this.problem = problem;
        this.fix = fix;
    }

    public static BadValue isNot(String text, String what, String fix) {
        return new BadValue(LogText.quote(text) + " is not " + what + ".", fix);
    }

    public void report(String origin, Faults faults) {
        faults.error(origin, problem, fix);
    }

    public void report(String origin, Faults faults, String otherFix) {
        faults.error(origin, problem, fix + " " + otherFix);
    }
}
