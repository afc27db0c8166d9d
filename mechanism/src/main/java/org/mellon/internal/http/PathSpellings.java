package org.mellon.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.mellon.internal.diagnostics.Refusal;

/** What containers and routers make of escapes, parameters and dot segments in a path. */
public final class PathSpellings {

    private static final Pattern PARAMETERS = Pattern.compile(";[^/]*");
    private static final Pattern SEPARATORS = Pattern.compile("[/\\\\]+");
    private static final Pattern PARENT = Pattern.compile("[/\\\\]\\.\\.(?![^/\\\\;])");
    private static final Pattern SEPARATOR_IN_PARAMETER =
            Pattern.compile("(?i)(?:;|%3b)(?:[^/;%\\\\]|%(?!2f|3b|5c))*+(?:%2f|%5c|\\\\)");

    private PathSpellings() {}

    /** Returns the path that the container would make of a URL's, and refuses one that no request may have. */
    public static String pathOf(String rawPath) throws Refusal {
        requireOneReading(rawPath);
        return resolve(decode(withoutParameters(rawPath)));
    }

    private static boolean isPlain(String uri) {
        return uri.indexOf('%') < 0
                && uri.indexOf(';') < 0
                && uri.indexOf('\\') < 0
                && !uri.contains("/.")
                && !uri.contains("//");
    }

    /** Returns the paths within the context that a raw URI may be taken for. */
    public static List<String> readingsOf(String uri, String contextPath) throws Refusal {
        if (isPlain(uri)) {
            return uri.startsWith(contextPath + "/") ? List.of(uri.substring(contextPath.length())) : List.of();
        }
        requireOneReading(uri);
        List<String> readings = new ArrayList<>();
        String decoded = decode(withoutParameters(uri));
        for (String spelling : List.of(decoded, withoutParameters(decoded))) {
            String literal = SEPARATORS.matcher(spelling).replaceAll("/");
            for (String reading : List.of(literal, resolve(literal))) {
                if (reading.startsWith(contextPath + "/")) {
                    readings.add(reading.substring(contextPath.length()));
                }
            }
        }
        return readings;
    }

    /** Readers differ on what a step upwards removes, and on where a parameter ends. No browser sends either. */
    private static void requireOneReading(String uri) throws Refusal {
        String decoded = decode(uri);
        if (decoded.chars().anyMatch(c -> c < ' ')
                || PARENT.matcher(decoded).find()
                || SEPARATOR_IN_PARAMETER.matcher(uri).find()) {
            throw ambiguous(uri);
        }
    }

    public static Refusal ambiguous(String path) {
        return HttpReason.PATH_AMBIGUOUS.refusal("a path that can be read in one way only", path);
    }

    private static String withoutParameters(String path) {
        return PARAMETERS.matcher(path).replaceAll("");
    }

    private static String decode(String rawPath) throws Refusal {
        return new String(Urls.decode(rawPath.replace("+", "%2B")), UTF_8);
    }

    public static String resolve(String path) throws Refusal {
        if (path.startsWith("/") && !path.contains("//") && !path.contains("/.")) {
            return path;
        }
        List<String> segments = new ArrayList<>();
        boolean directory = true;
        for (String segment : Splitter.on('/').split(path)) {
            if (segment.equals("..")) {
                throw ambiguous(path);
            }
            directory = segment.isEmpty() || segment.equals(".");
            if (!directory) {
                segments.add(segment);
            }
        }
        return "/" + String.join("/", segments) + (directory && !segments.isEmpty() ? "/" : "");
    }
}
