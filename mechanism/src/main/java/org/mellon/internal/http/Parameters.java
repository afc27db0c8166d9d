package org.mellon.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.diagnostics.Refusal;

/** A query or form, read alike on every server: names are case-sensitive, and the first of a name counts. */
public final class Parameters {
    static final int MAX_COUNT = 100;

    private final Map<String, String> values;

    private Parameters(Map<String, String> values) {
        this.values = values;
    }

    public static Parameters parse(@Nullable String encoded) throws Refusal {
        Map<String, String> values = new HashMap<>();
        int count = 0;
        for (String pair : Splitter.on('&').omitEmptyStrings().split(encoded == null ? "" : encoded)) {
            if (++count > MAX_COUNT) {
                throw HttpReason.PARAMETER_INVALID.refusal("at most " + MAX_COUNT + " parameters", "more");
            }
            int equals = pair.indexOf('=');
            values.putIfAbsent(
                    text(equals < 0 ? pair : pair.substring(0, equals)),
                    equals < 0 ? "" : text(pair.substring(equals + 1)));
        }
        return new Parameters(values);
    }

    /** Reads one parameter of a URL that is the application's, and so may be malformed without harm. */
    public static Optional<String> peek(@Nullable String query, String name) {
        try {
            return query == null || !query.contains(name)
                    ? Optional.empty()
                    : parse(query).get(name);
        } catch (Refusal malformed) {
            return Optional.empty();
        }
    }

    private static String text(String encoded) throws Refusal {
        String text = new String(Urls.decode(encoded), UTF_8);
        if (text.indexOf('\0') >= 0) {
            throw HttpReason.PARAMETER_INVALID.refusal("text", "%00");
        }
        return text;
    }

    /** Returns a parameter unless it is absent or empty. */
    public Optional<String> get(String name) {
        return Optional.ofNullable(values.get(name)).filter(value -> !value.isEmpty());
    }

    public String required(String name) throws Refusal {
        return get(name)
                .orElseThrow(
                        () -> HttpReason.PARAMETER_MISSING.refusal(name, new TreeSet<>(values.keySet()).toString()));
    }

    public boolean flag(String name) throws Refusal {
        String value = values.getOrDefault(name, "false");
        if (!value.equals("true") && !value.equals("false")) {
            throw HttpReason.PARAMETER_INVALID.refusal(name + " of true or false", value);
        }
        return value.equals("true");
    }
}
