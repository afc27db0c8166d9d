package org.mellon.internal.config;

import java.time.Duration;
import java.util.Optional;

/**
 * A value of {@code idleTimeout}.
 *
 * @param time empty for {@code container}, which stands for the HttpSession's timeout until a server tells that
 */
public record IdleTimeout(Optional<Duration> time) {
    public static final IdleTimeout CONTAINER = new IdleTimeout(Optional.empty());

    private static final String WORD = "container";

    public static IdleTimeout of(Duration time) {
        return new IdleTimeout(Optional.of(time));
    }

    static IdleTimeout read(String word, FileBase files) throws BadValue {
        if (word.equalsIgnoreCase(WORD)) {
            return CONTAINER;
        }
        if (word.matches("\\p{Alpha}+")) {
            throw BadValue.isNot(
                    word, "a time", "Write a time such as 15m, or container for web.xml's session-timeout.");
        }
        return of(ValueSyntax.LIFETIME.read(word, files));
    }

    @Override
    public String toString() {
        return time.map(Duration::toString).orElse(WORD);
    }
}
