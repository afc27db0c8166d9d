package org.mellon.internal.config.apache;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mellon.internal.config.BadValue;
import org.mellon.internal.config.PathPattern;
import org.mellon.internal.config.UrlSyntax;
import org.mellon.internal.config.Words;

/**
 * Where one directive sends some requests.
 *
 * @param source the paths as text: a prefix, or an expression with {@code $1} and so on in place of its groups
 * @param complete whether it takes every path at and beneath the stem of {@code paths}
 * @param server the target's scheme, host and port, or empty for this server
 * @param target the target's path, comparable with {@code source}
 */
record ApacheRoute(Kind kind, PathPattern paths, String source, boolean complete, String server, String target) {
    private static final Pattern URL = Pattern.compile(
            "(?s)(?:unix:[^|]*\\|)?((?:[A-Za-z][\\w+.-]*|%\\{\\w+})://(?:%\\{(?!REQUEST_URI)[^}]*}|\\$\\{[^}]*}|%[1-9]|[^/$%?])*)(.*)");
    private static final Pattern EVERYTHING = Pattern.compile(
            "\\^?([\\w/.-]*?)/?\\??(?:\\((?:/\\??)?\\.[*+]\\)\\??|\\.[*+]|\\(/\\|\\$\\)|\\(\\$\\|/\\.\\*\\))\\$?|\\^([\\w/-]*/)?|\\.|/");

    enum Kind {
        /** To a server behind Apache. */
        PROXY,
        /** To another address, by a redirect or inside Apache. */
        DIVERT,
        /** Past the rewrite rules that follow. */
        STOP
    }

    /**
     * Reads a directive, if it routes requests.
     *
     * @param enclosing the paths of the location that holds it
     */
    static Optional<ApacheRoute> of(Directive directive, Optional<PathPattern> enclosing) throws BadValue {
        if (!directive
                .key()
                .matches("proxypass(?:match)?|redirect(?:match|temp|permanent)?|rewriterule|jkmount|sethandler")) {
            return Optional.empty();
        }
        List<String> words = Words.split(directive.arguments());
        if (directive.key().startsWith("redirect")
                && !words.isEmpty()
                && words.get(0).matches("(?i)[0-9]{3}|permanent|temp|seeother")) {
            words = words.subList(1, words.size());
        }
        return words.isEmpty() || words.contains("!") ? Optional.empty() : read(directive, words, enclosing);
    }

    private static Optional<ApacheRoute> read(Directive directive, List<String> words, Optional<PathPattern> enclosing)
            throws BadValue {
        boolean hasPath = words.size() > 1 && !words.get(0).matches("(?:unix:|\\w+://|\\$\\{).*");
        String target = words.get(hasPath ? 1 : 0);
        Kind kind = directive.key().startsWith("redirect") ? Kind.DIVERT : Kind.PROXY;
        if (directive.is("RewriteRule")) {
            return hasPath ? Optional.of(rewrite(words, enclosing)) : Optional.empty();
        } else if (directive.is("JkMount") || directive.is("SetHandler")) {
            return mount(directive, hasPath ? Optional.of(words.get(0)) : Optional.empty(), enclosing);
        } else if (!hasPath) {
            PathPattern paths = enclosing.orElse(PathPattern.prefix("/"));
            return Optional.of(
                    paths.regex() == null ? prefix(kind, paths.stem(), target) : within(kind, paths, target));
        } else if (directive.key().endsWith("match")) {
            // Without a reference to a group, the proxy appends the whole path.
            boolean appends = kind == Kind.PROXY && !target.matches(".*\\$[0-9].*");
            return Optional.of(
                    regex(kind, words.get(0), appends ? UrlSyntax.withoutFinalSlash(target) + "$0" : target));
        }
        return Optional.of(prefix(kind, UrlSyntax.path(words.get(0)), target));
    }

    private static ApacheRoute rewrite(List<String> words, Optional<PathPattern> enclosing) throws BadValue {
        String flags = words.size() > 2 ? words.get(2).toLowerCase(Locale.ROOT) : "";
        boolean proxies = flags.matches(".*[\\[,](?:p|proxy)[,\\]].*");
        boolean unchanged = words.get(1).equals("-");
        Kind kind = proxies
                ? Kind.PROXY
                : unchanged && !flags.matches(".*[\\[,](?:r|redirect)\\b.*") ? Kind.STOP : Kind.DIVERT;
        String target = unchanged ? "%{REQUEST_URI}" : words.get(1);
        String pattern = words.get(0);
        if (enclosing.isPresent() || pattern.startsWith("!")) {
            // In a location the pattern sees a file's name, so only the location says which paths are meant.
            ApacheRoute route = within(kind, enclosing.orElse(PathPattern.prefix("/")), target);
            return EVERYTHING.matcher(pattern).matches() ? route : route.partial();
        }
        return regex(
                kind,
                flags.matches(".*[\\[,](?:nc|nocase)[,\\]].*") && !pattern.equals(pattern.toLowerCase(Locale.ROOT))
                        ? "(?i)" + pattern
                        : pattern,
                target);
    }

    private static Optional<ApacheRoute> mount(
            Directive directive, Optional<String> path, Optional<PathPattern> enclosing) {
        if (directive.is("SetHandler") && !passesOn(directive)) {
            return Optional.empty();
        }
        if (path.isEmpty()) {
            return Optional.of(within(Kind.PROXY, enclosing.orElse(PathPattern.prefix("/")), "$0"));
        }
        String written = path.get().replace("|", "");
        String stem = written.replaceFirst("[*?].*", "");
        ApacheRoute route = within(Kind.PROXY, PathPattern.prefix(stem.isEmpty() ? "/" : stem), "$0");
        return Optional.of(written.equals(stem + "*") ? route : route.partial());
    }

    static boolean passesOn(Directive setHandler) {
        return setHandler.plain().matches("sethandler (?:jakarta-servlet|proxy:(?!.*fcgi:).*)");
    }

    private static ApacheRoute prefix(Kind kind, String path, String url) {
        return to(kind, PathPattern.prefix(path), path, true, url);
    }

    private static ApacheRoute within(Kind kind, PathPattern paths, String url) {
        return to(kind, paths, "$0", paths.regex() == null, url);
    }

    private static ApacheRoute regex(Kind kind, String written, String url) throws BadValue {
        String pattern = written.replace("\\/", "/");
        Matcher everything = EVERYTHING.matcher(pattern);
        if (!everything.matches()) {
            return to(kind, PathPattern.regex("", pattern), withReferences(pattern), false, url);
        }
        String stem = everything.group(1) != null ? everything.group(1) : everything.group(2);
        PathPattern paths = pattern.startsWith("^") && stem != null && stem.length() > 1
                ? PathPattern.regex("", pattern)
                : PathPattern.prefix("/");
        return to(kind, paths, withReferences(pattern), pattern.startsWith("^") || stem == null || stem.isEmpty(), url);
    }

    /** Turns {@code ^/a/(.*)$} into {@code /a/$1}, which is what a target that keeps the path says. */
    private static String withReferences(String pattern) {
        StringBuilder text = new StringBuilder();
        int depth = 0;
        int groups = 0;
        Matcher token = Pattern.compile("(?s)\\\\.|\\[\\^?]?[^\\]]*]|\\(\\?|\\)\\??|/\\?|.")
                .matcher(pattern.replaceAll("^\\^|\\$$", ""));
        while (token.find()) {
            String each = token.group();
            groups += each.equals("(") ? 1 : 0;
            if (depth == 0) {
                text.append(
                        each.equals("(")
                                ? "$" + groups
                                : each.equals("/?") ? "/" : each.replaceFirst("^\\\\(?=\\W)", ""));
            }
            depth += each.startsWith("(") ? 1 : each.startsWith(")") ? -1 : 0;
        }
        return text.toString();
    }

    private static ApacheRoute to(Kind kind, PathPattern paths, String source, boolean complete, String url) {
        Matcher parts = URL.matcher(url);
        boolean absolute = parts.matches();
        String target =
                (absolute ? parts.group(2) : url).replaceFirst("\\?.*", "").replace("%{REQUEST_URI}", "$0");
        return new ApacheRoute(kind, paths, source, complete, absolute ? parts.group(1) : "", target);
    }

    ApacheRoute partial() {
        return new ApacheRoute(kind, paths, source, false, server, target);
    }

    /** Returns this route with a path in front of its target's. */
    ApacheRoute beneath(String path) {
        return new ApacheRoute(kind, paths, source, complete, server, UrlSyntax.withoutFinalSlash(path) + target);
    }

    /** Tells whether it takes every path at and beneath one. */
    boolean takesAllOf(String path) {
        return complete && UrlSyntax.isWithin(path, UrlSyntax.withoutFinalSlash(paths.stem()));
    }

    /** Tells whether each path beneath {@code from} arrives as the same path beneath {@code to}. */
    boolean maps(String from, String to) {
        String written = tidy(source);
        String arrives = tidy(target);
        if (arrives.endsWith("/$0")) {
            return arrives.equals(tidy(to.substring(0, Math.max(0, to.length() - from.length())) + "$0"))
                    && to.endsWith(from);
        }
        if (UrlSyntax.isWithin(written, from)) {
            return arrives.equals(to + written.substring(from.length()));
        }
        String rest = "/\\$[1-9]$";
        String above = written.replaceFirst(rest, "");
        return UrlSyntax.isWithin(from, above)
                && arrives.endsWith(written.substring(above.length()))
                && to.equals(arrives.replaceFirst(rest, "") + from.substring(above.length()));
    }

    /** A group may hold the slash before it, and servers merge two slashes. */
    private static String tidy(String path) {
        return UrlSyntax.withoutFinalSlash(path.replaceAll("/*(\\$[0-9])", "/$1"));
    }
}
