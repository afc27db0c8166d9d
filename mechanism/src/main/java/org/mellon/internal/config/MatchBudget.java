package org.mellon.internal.config;

import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Bounds the work of the regular expressions behind one decision, by counting the characters they read. */
public final class MatchBudget {

    /** Matching was given up, so nothing is known: neither that the text matches nor that it does not. */
    public static final class Exhausted extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private Exhausted() {
            super("The regular expression needs too many steps", null, false, false);
        }
    }

    private long remaining;

    public MatchBudget(long reads) {
        this.remaining = reads;
    }

    /** Returns the budget for finding out which locations match one path. */
    static MatchBudget forPath() {
        return new MatchBudget(5_000_000);
    }

    /** Returns the first match in the text, or throws {@link Exhausted}. */
    public Optional<MatchResult> find(Pattern pattern, String text) {
        try {
            Matcher matcher = pattern.matcher(new Metered(text));
            return matcher.find() ? Optional.of(matcher.toMatchResult()) : Optional.empty();
        } catch (StackOverflowError e) {
            // The JDK recurses once for each repetition of a group.
            throw new Exhausted();
        }
    }

    private final class Metered implements CharSequence {
        private final String text;

        Metered(String text) {
            this.text = text;
        }

        @Override
        public char charAt(int index) {
            if (--remaining < 0) {
                throw new Exhausted();
            }
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.substring(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
