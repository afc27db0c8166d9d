package org.mellon.internal.config.apache;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.config.BadValue;
import org.mellon.internal.config.HeaderRule.Facts;
import org.mellon.internal.diagnostics.LogText;

/** Reads the value and the condition of one {@code RequestHeader}, and notes what they depend on. */
final class ApacheExpressions {
    /** What Apache writes for a variable that is not set. Applications test for it. */
    private static final String UNSET = "(null)";

    private static final Pattern FORMAT_TOKEN = Pattern.compile("(?s)%\\{([^}]+)}([es])|(%%|%\\z)|%.?|[^%]+");
    private static final Pattern STRING_TOKEN = Pattern.compile("(?s)%\\{([^{}]+)}|(%\\{|\\\\|\\$[0-9])|.");
    private static final Pattern VARIABLE = Pattern.compile("(?i)(?:req)?env(?::(.+)|\\(\\s*['\"](.+)['\"]\\s*\\))");
    private static final String OPERAND = "(%\\{[^{}]+}|'[^']*'|\"[^\"]*\"|\\w+\\([^()]*\\))";
    private static final Pattern EMPTINESS = Pattern.compile("(!\\s*)?-([nz])\\s+" + OPERAND);
    private static final Pattern COMPARISON = Pattern.compile(OPERAND + "\\s*(==?|!=)\\s*" + OPERAND);

    private final Set<String> variables = new LinkedHashSet<>();
    private boolean usesCaller;

    Set<String> variables() {
        return variables;
    }

    boolean dependsOnCaller() {
        return usesCaller || !variables.isEmpty();
    }

    Function<Facts, String> value(String written) throws BadValue {
        return written.startsWith("expr=") ? string(written.substring("expr=".length())) : format(written);
    }

    Predicate<Facts> condition(String written) throws BadValue {
        if (written.matches("(?i)env=!?[^!].*")) {
            boolean negated = written.charAt("env=".length()) == '!';
            Function<Facts, @Nullable String> variable =
                    variable(written.substring("env=".length() + (negated ? 1 : 0)));
            return facts -> (variable.apply(facts) == null) == negated;
        }
        String test = written.matches("(?i)expr=.*")
                ? written.substring("expr=".length()).strip()
                : "";
        Matcher emptiness = EMPTINESS.matcher(test);
        if (emptiness.matches()) {
            boolean wantsEmpty = emptiness.group(2).equals("z") == (emptiness.group(1) == null);
            Function<Facts, String> operand = operand(emptiness.group(3));
            return facts -> operand.apply(facts).isEmpty() == wantsEmpty;
        }
        Matcher comparison = COMPARISON.matcher(test);
        if (comparison.matches()) {
            boolean wantsEqual = !comparison.group(2).equals("!=");
            Function<Facts, String> left = operand(comparison.group(1));
            Function<Facts, String> right = operand(comparison.group(3));
            return facts -> left.apply(facts).equals(right.apply(facts)) == wantsEqual;
        }
        throw new BadValue(
                "Mellon EE cannot evaluate this condition.",
                "Write env=NAME, env=!NAME, or one test in quotes: \"expr=-n %{REMOTE_USER}\", with -n, -z, == or !=.");
    }

    @SuppressWarnings("OrphanedFormatString") // The percent signs are Apache's syntax.
    private Function<Facts, String> format(String written) throws BadValue {
        List<Function<Facts, String>> parts = new ArrayList<>();
        Matcher token = FORMAT_TOKEN.matcher(written);
        while (token.find()) {
            if (token.group(1) != null) {
                parts.add(
                        orElse(token.group(2).equals("e") ? variable(token.group(1)) : builtIn(token.group(1)), UNSET));
            } else if (token.group(3) == null && token.group().matches("(?s)%.*|.*\\\\[rnt].*")) {
                throw new BadValue(
                        "The value has a % or \\ code that Mellon EE does not know.",
                        "Write %{NAME}e for a variable, and %% for a percent sign.");
            } else {
                String text = token.group(3) != null ? "%" : token.group().replace("\\\\", "\\");
                parts.add(facts -> text);
            }
        }
        return joined(parts);
    }

    private Function<Facts, String> string(String written) throws BadValue {
        List<Function<Facts, String>> parts = new ArrayList<>();
        Matcher token = STRING_TOKEN.matcher(written);
        while (token.find()) {
            String text = token.group();
            if (token.group(2) != null) {
                throw new BadValue(
                        "The expression nests, escapes or refers to a match.", "Write only text and %{...} in it.");
            }
            parts.add(token.group(1) == null ? facts -> text : named(token.group(1)));
        }
        return joined(parts);
    }

    private Function<Facts, String> operand(String written) throws BadValue {
        if (written.matches("(?s)['\"].*")) {
            return string(written.substring(1, written.length() - 1));
        }
        return written.startsWith("%") ? string(written) : named(written);
    }

    /** In an expression, what is not set is empty. */
    private Function<Facts, String> named(String name) throws BadValue {
        Matcher variable = VARIABLE.matcher(name);
        return orElse(
                variable.matches() ? variable(variable.group(variable.group(1) != null ? 1 : 2)) : builtIn(name), "");
    }

    private Function<Facts, @Nullable String> variable(String name) {
        if (name.equalsIgnoreCase("HTTPS")) {
            return facts -> facts.secure() ? "on" : null;
        }
        variables.add(name);
        return facts -> facts.variables().apply(name);
    }

    private Function<Facts, @Nullable String> builtIn(String name) throws BadValue {
        return switch (name.toUpperCase(Locale.ROOT)) {
            case "REMOTE_USER" -> {
                usesCaller = true;
                yield Facts::caller;
            }
            case "REQUEST_SCHEME" -> facts -> facts.secure() ? "https" : "http";
            case "HTTPS" -> facts -> facts.secure() ? "on" : "off";
            default ->
                throw new BadValue(
                        LogText.quote(name) + " is not known here.",
                        "Use REMOTE_USER, REQUEST_SCHEME, HTTPS or reqenv:NAME.");
        };
    }

    private static Function<Facts, String> orElse(Function<Facts, @Nullable String> value, String unset) {
        return facts -> Objects.requireNonNullElse(value.apply(facts), unset);
    }

    private static Function<Facts, String> joined(List<Function<Facts, String>> parts) {
        return facts -> {
            StringBuilder text = new StringBuilder();
            parts.forEach(part -> text.append(part.apply(facts)));
            return text.toString();
        };
    }
}
