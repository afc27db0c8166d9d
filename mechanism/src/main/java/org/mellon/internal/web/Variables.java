package org.mellon.internal.web;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.mellon.internal.diagnostics.Trace;
import org.mellon.internal.session.Session;

/** One caller's {@code MELLON_} variables, ready to be put on requests. */
final class Variables {
    private final String[] namesAndValues;

    private Variables(String[] namesAndValues) {
        this.namesAndValues = namesAndValues;
    }

    static Variables of(Location location, Session session) {
        List<String> namesAndValues = new ArrayList<>();
        location.rules()
                .variables(session.identity(), session.expiresAt(), session.samlResponse())
                // Nearly all sessions have the same names.
                .forEach((name, value) -> Collections.addAll(namesAndValues, name.intern(), value));
        return new Variables(namesAndValues.toArray(String[]::new));
    }

    /** Sets them on the container's own request: an injected or asynchronous request would not see a wrapper's. */
    void export(Exchange exchange) {
        Trace trace = exchange.trace();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            exchange.request().setAttribute(namesAndValues[i], namesAndValues[i + 1]);
            if (trace.enabled()) {
                trace.note("variable " + namesAndValues[i], namesAndValues[i + 1]);
            }
        }
    }
}
