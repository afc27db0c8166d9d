package org.mellon.internal.config;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.diagnostics.LogText;

/**
 * The paths that a location covers.
 *
 * @param stem what every such path begins with, as far as that is known
 * @param regex if present, what must be found in the path; otherwise the stem and all beneath it match
 * @param offset how much of the path's beginning the expression does not see
 */
public record PathPattern(String stem, @Nullable Pattern regex, int offset) {
    private static final Pattern WILDCARD = Pattern.compile("[*?]|\\[[^\\]]+]");
    private static final Pattern LITERAL_START = Pattern.compile("\\^((?:[\\w/-](?![?*{]))*+)");

    public static PathPattern prefix(String path) {
        return new PathPattern(path, null, 0);
    }

    /** Reads the path of an Apache section. One with wildcards must match the whole path, as in Apache. */
    public static PathPattern apache(String path) throws BadValue {
        Matcher wildcard = WILDCARD.matcher(UrlSyntax.path(path));
        return wildcard.find() ? new PathPattern(path.substring(0, wildcard.start()), glob(path), 0) : prefix(path);
    }

    /** Reads an expression that is sought in what follows the base path. */
    public static PathPattern regex(String basePath, String expression) throws BadValue {
        Matcher literal = LITERAL_START.matcher(expression);
        String stem = literal.lookingAt() && !hasOuterAlternatives(expression) ? literal.group(1) : "";
        return new PathPattern(basePath + stem, PerlRegex.compile(expression, false), basePath.length());
    }

    /** Reads the {@code path} or {@code pattern} of an annotation or of properties, of which one is empty. */
    static PathPattern inContext(String basePath, String path, String pattern) throws BadValue {
        if (path.isEmpty() == pattern.isEmpty()) {
            throw new BadValue("A location needs either a path or a pattern.", "Write exactly one of them.");
        }
        if (path.isEmpty()) {
            return regex(basePath, pattern);
        }
        // As in web.xml, /admin/* is /admin and all beneath it.
        String prefix = UrlSyntax.withoutFinalSlash(UrlSyntax.path(path).replaceFirst("/\\*\\*?$", ""));
        if (hasWildcard(prefix)) {
            throw new BadValue(LogText.quote(path) + " has a wildcard.", "Write a regular expression as the pattern.");
        }
        return prefix(basePath + prefix);
    }

    public static boolean hasWildcard(String text) {
        return WILDCARD.matcher(text).find();
    }

    /** Compiles a shell pattern in which no wildcard matches a slash. */
    public static Pattern glob(String glob) throws BadValue {
        StringBuilder regex = new StringBuilder("^");
        Matcher wildcard = WILDCARD.matcher(glob);
        int end = 0;
        while (wildcard.find()) {
            regex.append(PerlRegex.literal(glob.substring(end, wildcard.start())));
            regex.append(
                    switch (wildcard.group()) {
                        case "*" -> "[^/]*";
                        case "?" -> "[^/]";
                        default -> "(?!/)" + wildcard.group().replaceFirst("^\\[!", "[^");
                    });
            end = wildcard.end();
        }
        return PerlRegex.compile(regex + PerlRegex.literal(glob.substring(end)) + "$", false);
    }

    public boolean matches(String path, MatchBudget budget) {
        if (regex == null) {
            return stem.endsWith("/") ? path.startsWith(stem) : UrlSyntax.isWithin(path, stem);
        }
        return path.startsWith(stem)
                && budget.find(regex, path.substring(offset)).isPresent();
    }

    /** Returns where the paths are meant to begin: without {@code ^}, an expression such as /a/b also matches elsewhere. */
    public String likelyStem() {
        Matcher literal =
                LITERAL_START.matcher(regex == null ? "" : "^" + regex.pattern().replace("\\/", "/"));
        return literal.lookingAt() && literal.group(1).startsWith("/") ? stem + literal.group(1) : stem;
    }

    /** Tells whether every path of the application matches. */
    public boolean covers(String basePath) {
        return regex == null && UrlSyntax.isWithin(basePath, UrlSyntax.withoutFinalSlash(stem));
    }

    /** Tells whether some path of the application may match. */
    public boolean touches(String basePath) {
        if (covers(basePath) || UrlSyntax.isWithin(stem, basePath)) {
            return true;
        }
        if (regex == null || !basePath.startsWith(stem)) {
            return false;
        }
        Matcher start = regex.matcher(basePath + "/");
        return start.find() || start.hitEnd() || regex.matcher(basePath).find();
    }

    /** Tells whether only paths at or beneath another can match. */
    public boolean liesWithin(String path) {
        return regex == null ? UrlSyntax.isWithin(stem, path) : stem.startsWith(path + "/");
    }

    /** Tells whether a path or an expression, as it is written, begins with a path that is not empty. */
    public static boolean isWrittenWith(String written, String path) {
        String start = written.replace("\\/", "/").replaceFirst("^(?:~\\s+)?[\"']?(?:\\(\\?[a-z]+\\))?\\^?", "");
        return !path.isEmpty() && start.matches("(?s)" + Pattern.quote(path) + "(?:[/$\"'].*)?");
    }

    private static boolean hasOuterAlternatives(String expression) {
        String bare = expression.replaceAll("\\\\.", "").replaceAll("\\[\\^?]?[^\\]]*]", "");
        int depth = 0;
        for (int i = 0; i < bare.length(); i++) {
            char c = bare.charAt(i);
            if (c == '|' && depth <= 0) {
                return true;
            }
            depth += c == '(' ? 1 : c == ')' ? -1 : 0;
        }
        // Quoted text, comments and POSIX classes can hide brackets from the count.
        return bare.contains("|") && (depth != 0 || expression.contains("\\Q") || expression.contains("[:"));
    }
}
