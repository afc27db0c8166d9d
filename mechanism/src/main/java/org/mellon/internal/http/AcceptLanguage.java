package org.mellon.internal.http;

import com.google.common.base.Splitter;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The visitor's languages. {@code getLocales()} will not do: for a visitor who names none, it gives the server's. */
public final class AcceptLanguage {
    private static final String HEADER = "Accept-Language";
    private static final int MAX_LANGUAGES = 20;
    private static final Pattern RANGE =
            Pattern.compile("(?i)([a-z]{2,3}(?:[-_][a-z0-9]{1,8}){0,5})(?:\\s*;\\s*q=([01](?:\\.\\d{0,9})?))?");

    private AcceptLanguage() {}

    public static List<Locale> of(Exchange exchange) {
        return parse(String.join(",", Collections.list(exchange.request().getHeaders(HEADER))));
    }

    /** Returns the languages, the best first. What is malformed is passed over, and so is {@code *}. */
    public static List<Locale> parse(String header) {
        return Splitter.on(',')
                .trimResults()
                .splitToStream(header)
                .limit(MAX_LANGUAGES)
                .map(RANGE::matcher)
                .filter(range -> range.matches() && weight(range) > 0)
                .sorted(Comparator.comparingDouble(AcceptLanguage::weight).reversed())
                .map(range -> Locale.forLanguageTag(range.group(1).replace('_', '-')))
                .toList();
    }

    private static double weight(Matcher range) {
        return range.group(2) == null ? 1 : Double.parseDouble(range.group(2));
    }

    /** Tells caches that the answer depends on the language. */
    public static void vary(Exchange exchange) {
        exchange.response().addHeader("Vary", HEADER);
    }
}
