package org.mellon.internal.config;

import java.nio.file.Path;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mellon.internal.config.Syntax.WordReader;
import org.mellon.internal.diagnostics.LogText;

/** Readers of plain values. */
public final class ValueSyntax {
    private static final Pattern AMOUNT_AND_UNIT = Pattern.compile("([0-9]{1,9}) ?(ms|s|m|h|d|)");

    static final WordReader<String> ANY_TEXT = (word, files) -> word;
    static final WordReader<String> TEXT = (word, files) -> text(word);
    static final WordReader<Secret> SECRET = (word, files) -> new Secret(word);
    static final WordReader<Boolean> FLAG = (word, files) -> flag(word);
    static final WordReader<Duration> DURATION = duration(Duration.ofMillis(1), Duration.ofDays(3650));
    /** With less than a second, a session would be over before the browser returns from its login. */
    static final WordReader<Duration> LIFETIME = duration(Duration.ofSeconds(1), Duration.ofDays(3650));

    static final WordReader<Resource.Local> LOCAL_FILE = (word, files) -> files.local(word);
    static final WordReader<Path> DIRECTORY = (word, files) -> files.path(word);
    static final WordReader<String> FILE_OR_PIPE = (word, files) ->
            word.startsWith("|") ? text(word) : files.path(word).toString();

    private ValueSyntax() {}

    static String text(String word) throws BadValue {
        if (word.isBlank()) {
            throw new BadValue("A value is empty.", "Write one, or leave the setting out.");
        }
        if (word.chars().anyMatch(Character::isISOControl)) {
            throw new BadValue(LogText.quote(word) + " holds a control character.", "Remove it.");
        }
        return word;
    }

    public static boolean flag(String word) throws BadValue {
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "true", "on", "yes" -> true;
            case "false", "off", "no" -> false;
            default -> throw BadValue.isNot(word, "a flag", "Write On or Off, or true or false.");
        };
    }

    static WordReader<Integer> number(int least) {
        return number(least, 999_999_999);
    }

    static WordReader<Integer> number(int least, int most) {
        return (word, files) -> {
            if (!word.matches("[0-9]{1,10}") || Long.parseLong(word) < least || Long.parseLong(word) > most) {
                throw BadValue.isNot(word, "a whole number from " + least + " to " + most, "Write digits only.");
            }
            return Integer.parseInt(word);
        };
    }

    static WordReader<Duration> duration(Duration least, Duration most) {
        return (word, files) -> {
            Duration duration = parseDuration(word);
            if (duration.compareTo(least) < 0) {
                throw new BadValue(
                        LogText.quote(word) + " is too short.",
                        "Write at least " + (least.toSeconds() > 0 ? least.toSeconds() + "s" : least.toMillis() + "ms")
                                + ".");
            }
            if (duration.compareTo(most) > 0) {
                String limit = most.toDays() > 0 ? most.toDays() + "d" : most.toMinutes() + "m";
                throw new BadValue(LogText.quote(word) + " is too long.", "Write at most " + limit + ".");
            }
            return duration;
        };
    }

    public static WordReader<String> choice(String... choices) {
        List<String> allowed = List.of(choices);
        return (word, files) -> {
            String choice = word.toLowerCase(Locale.ROOT);
            if (!allowed.contains(choice)) {
                throw BadValue.isNot(word, "known", "Write one of " + String.join(", ", allowed) + ".");
            }
            return choice;
        };
    }

    public static <E extends Enum<E>> WordReader<E> constant(Class<E> type) {
        WordReader<String> names = choice(Stream.of(type.getEnumConstants())
                .map(constant -> constant.name().toLowerCase(Locale.ROOT))
                .toArray(String[]::new));
        return (word, files) -> Enum.valueOf(type, names.read(word, files).toUpperCase(Locale.ROOT));
    }

    private static Duration parseDuration(String word) throws BadValue {
        Matcher simple = AMOUNT_AND_UNIT.matcher(word);
        if (simple.matches()) {
            long amount = Long.parseLong(simple.group(1));
            return switch (simple.group(2)) {
                case "ms" -> Duration.ofMillis(amount);
                case "m" -> Duration.ofMinutes(amount);
                case "h" -> Duration.ofHours(amount);
                case "d" -> Duration.ofDays(amount);
                default -> Duration.ofSeconds(amount);
            };
        }
        try {
            return Duration.parse(word);
        } catch (DateTimeParseException e) {
            throw BadValue.isNot(word, "a time", "Write seconds, or a number with a unit: 90s, 15m, 8h, 2d.");
        }
    }
}
