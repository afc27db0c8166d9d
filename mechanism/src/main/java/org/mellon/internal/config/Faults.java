package org.mellon.internal.config;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects all that is wrong with a configuration, so that one failed deployment lists it all. */
public final class Faults {
    private final Set<String> errors = new LinkedHashSet<>();
    private final Set<String> notices = new LinkedHashSet<>();

    /** Records a fault that stops the deployment: where it was written, what is wrong, and what to write instead. */
    public void error(String origin, String problem, String fix) {
        errors.add(origin + ": " + problem + " " + fix);
    }

    /** Records something that is said once in the log. */
    public void notice(String origin, String text) {
        notices.add(origin + ": " + text);
    }

    public List<String> errors() {
        return List.copyOf(errors);
    }

    public List<String> notices() {
        return List.copyOf(notices);
    }

    public void throwIfAny() {
        if (!errors.isEmpty()) {
            throw new ConfigurationException(errors());
        }
    }
}
