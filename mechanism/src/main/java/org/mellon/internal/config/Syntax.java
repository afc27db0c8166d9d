package org.mellon.internal.config;

import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How a setting is written. Every source reduces what it holds to rows of words: an element of an annotation's array,
 * a line of an Apache file, an item of a property's list.
 *
 * @param splitter cuts a property's text into rows
 * @param reader reads one row
 * @param joiner combines the rows of one section
 * @param none the value that {@code [none]} stands for, if the setting can be emptied
 */
public record Syntax<T>(Splitter splitter, RowReader<T> reader, BinaryOperator<T> joiner, Optional<T> none) {
    public static final String NONE = "[none]";

    private static final Pattern LANGUAGE = Pattern.compile("(?:^|\\s)\\[([a-z]{2,3}(?:-[A-Za-z0-9]{2,8}){0,3})]\\s");

    static final Syntax<Boolean> FLAG = one(ValueSyntax.FLAG);

    /** Texts by language tag, where the empty tag is no language. */
    static final Syntax<Map<String, String>> TEXTS =
            new Syntax<>(Syntax::splitByLanguage, CompoundSyntax::text, Syntax::joinMaps, Optional.of(Map.of()));

    interface Splitter {
        List<List<String>> split(String text) throws BadValue;
    }

    interface RowReader<T> {
        T read(List<String> words, FileBase files) throws BadValue;
    }

    public interface WordReader<T> {
        T read(String word, FileBase files) throws BadValue;
    }

    static <T> Syntax<T> one(WordReader<T> value) {
        return new Syntax<>(
                text -> List.of(List.of(Words.unquote(text))),
                (words, files) -> value.read(words.get(0), files),
                (earlier, later) -> later,
                Optional.empty());
    }

    static <T> Syntax<Optional<T>> optional(WordReader<T> value) {
        Syntax<Optional<T>> present = one((word, files) -> Optional.of(value.read(word, files)));
        return present.orNone(Optional.empty());
    }

    /** A list whose items are single values, which may hold blanks. */
    static <T> Syntax<List<T>> list(WordReader<T> value) {
        return listOf(Syntax::splitIntoItems, (words, files) -> value.read(words.get(0), files));
    }

    /** A list whose items are several words each. */
    static <T> Syntax<List<T>> records(RowReader<T> item) {
        return listOf(Syntax::splitIntoWords, item);
    }

    static <T> Syntax<List<T>> listOf(Splitter splitter, RowReader<T> item) {
        return new Syntax<>(
                splitter, (words, files) -> List.of(item.read(words, files)), Syntax::concat, Optional.of(List.of()));
    }

    Syntax<T> orNone(T value) {
        return new Syntax<>(splitter, reader, joiner, Optional.of(value));
    }

    public static <T> List<T> concat(List<T> earlier, List<T> later) {
        return Stream.concat(earlier.stream(), later.stream()).toList();
    }

    static List<List<String>> splitIntoItems(String text) throws BadValue {
        return Words.items(text).stream()
                .map(item -> List.of(Words.unquote(item)))
                .toList();
    }

    private static List<List<String>> splitIntoWords(String text) throws BadValue {
        List<List<String>> rows = new ArrayList<>();
        for (String item : Words.items(text)) {
            rows.add(Words.split(item));
        }
        return rows;
    }

    private static List<List<String>> splitByLanguage(String text) {
        List<List<String>> rows = new ArrayList<>();
        Matcher tag = LANGUAGE.matcher(text);
        String language = "";
        int start = 0;
        while (tag.find()) {
            if (tag.start() > 0) {
                rows.add(List.of(language, text.substring(start, tag.start()).strip()));
            }
            language = tag.group(1);
            start = tag.end();
        }
        rows.add(List.of(language, Words.unquote(text.substring(start).strip())));
        return rows;
    }

    private static Map<String, String> joinMaps(Map<String, String> earlier, Map<String, String> later) {
        return ImmutableMap.<String, String>builder()
                .putAll(earlier)
                .putAll(later)
                .buildKeepingLast();
    }
}
