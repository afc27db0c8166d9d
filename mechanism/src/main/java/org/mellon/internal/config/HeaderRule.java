package org.mellon.internal.config;

import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One change to a request header, made before the application sees the request.
 *
 * @param carriesIdentity whether the application takes the header as a statement about the caller
 */
public record HeaderRule(
        PathPattern paths,
        Action action,
        String name,
        Function<Facts, String> value,
        Predicate<Facts> condition,
        boolean carriesIdentity,
        String origin) {

    /** What happens to the values that the header has so far. */
    public enum Action {
        SET,
        UNSET,
        ADD,
        APPEND,
        SETIFEMPTY
    }

    /**
     * What a rule can know of a request.
     *
     * @param caller the caller's name, or null for an anonymous visitor
     * @param variables gives one of the caller's variables, or null
     * @param secure whether the public address is https
     */
    public record Facts(@Nullable String caller, Function<String, @Nullable String> variables, boolean secure) {

        public static Facts anonymous(boolean secure) {
            return new Facts(null, name -> null, secure);
        }
    }

    /** Tells whether the rule holds at a path, or throws {@link MatchBudget.Exhausted}. */
    public boolean appliesAt(String path) {
        return paths.matches(path, MatchBudget.forPath());
    }
}
