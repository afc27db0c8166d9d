package org.mellon.internal.pages;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mellon.internal.config.Faults;

/**
 * Our resource bundles with the application's on top. {@code ResourceBundle} cannot lay one file over another, and
 * falls back to the server's language.
 */
final class Bundles {
    static final Pattern FILE = Pattern.compile("messages(?:_([a-z]{2,3}(?:[_-][A-Za-z0-9]{2,8})*))?\\.properties");
    static final List<String> SHIPPED = List.of(
            "messages.properties", "messages_de.properties", "messages_es.properties", "messages_fr.properties");

    private static final String ENGLISH = "en";

    /** By language tag, in an order that puts a language before its regions. */
    private final Map<String, Messages> languages = new TreeMap<>();

    /** Takes the text of the application's bundles, by file name. */
    Bundles(Map<String, String> own, Faults faults) {
        Map<String, Map<String, String>> written = new TreeMap<>();
        SHIPPED.forEach(file -> add(written, file, PageFiles.builtIn(file), faults));
        new TreeMap<>(own).forEach((file, text) -> add(written, file, text, faults));
        Map<String, String> english = Objects.requireNonNull(written.get(ENGLISH));
        for (String tag : written.keySet()) {
            Map<String, String> words = new HashMap<>();
            withParents(tag)
                    .forEach(other -> written.getOrDefault(other, Map.of()).forEach(words::putIfAbsent));
            warn(faults, tag, "lacks these keys, so they are shown in English", english.keySet(), words.keySet());
            warn(faults, tag, "has keys that messages.properties lacks", words.keySet(), english.keySet());
            english.forEach(words::putIfAbsent);
            languages.put(tag, new Messages(Locale.forLanguageTag(tag), Map.copyOf(words)));
        }
    }

    private static void add(Map<String, Map<String, String>> written, String file, String text, Faults faults) {
        Matcher name = FILE.matcher(file);
        String tag = name.matches() && name.group(1) != null ? name.group(1).replace('_', '-') : ENGLISH;
        Map<String, String> words =
                written.computeIfAbsent(Locale.forLanguageTag(tag).toLanguageTag(), any -> new HashMap<>());
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(text));
        } catch (IOException | IllegalArgumentException e) {
            faults.error(
                    PageFiles.FOLDER + file,
                    "A backslash and u are not followed by four hexadecimal digits.",
                    "Write the letter itself, or \\\\ for a backslash.");
        }
        properties.forEach(
                (key, value) -> words.put(key.toString(), value.toString().strip()));
    }

    /** Only a warning, since a release may add or drop a key. */
    private static void warn(Faults faults, String tag, String problem, Set<String> keys, Set<String> except) {
        Set<String> rest = new TreeSet<>(keys);
        rest.removeAll(except);
        if (!rest.isEmpty()) {
            faults.notice(PageFiles.FOLDER, "The language " + tag + " " + problem + ": " + rest + ".");
        }
    }

    /** For {@code de-CH}, returns that and {@code de}. */
    private static List<String> withParents(String tag) {
        List<String> tags = new ArrayList<>();
        for (int end = tag.length(); end > 0; end = tag.lastIndexOf('-', end - 1)) {
            tags.add(tag.substring(0, end));
        }
        return tags;
    }

    Messages english() {
        return Objects.requireNonNull(languages.get(ENGLISH));
    }

    /** Returns the first of these languages that there is, be it for another region; else English. */
    Messages choose(List<Locale> wanted) {
        for (Locale locale : wanted) {
            for (String tag : withParents(locale.toLanguageTag())) {
                Messages exact = languages.get(tag);
                if (exact != null) {
                    return exact;
                }
            }
            for (Messages regional : languages.values()) {
                if (regional.language().getLanguage().equals(locale.getLanguage())) {
                    return regional;
                }
            }
        }
        return english();
    }
}
