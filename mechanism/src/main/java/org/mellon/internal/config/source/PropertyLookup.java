package org.mellon.internal.config.source;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Looks properties up by MicroProfile Config's rules where no server does it for us: system properties, then the
 * environment, then files, with profiles and {@code ${name:default}} expressions.
 */
public final class PropertyLookup {
    public static final String PROFILE = "mp.config.profile";

    private static final int MAX_EXPANSIONS = 100;
    private static final Pattern INNERMOST_EXPRESSION =
            Pattern.compile("(?<!\\\\)\\$\\{([^{}:]*+)(?::((?:(?!\\$\\{)[^}])*+))?}");

    private final Map<String, String> system;
    private final Map<String, String> environment;
    private final List<Map<String, String>> files = new ArrayList<>();
    private final List<String> profiles;

    /** Takes the files from a function of their names' suffix: nothing, or a profile's such as {@code -prod}. */
    public PropertyLookup(
            Map<String, String> system,
            Map<String, String> environment,
            Function<String, List<Map<String, String>>> filesBySuffix) {
        this.system = system;
        this.environment = environment;
        files.addAll(filesBySuffix.apply(""));
        profiles = profiles(outside(PROFILE).or(() -> inFiles(List.of(PROFILE))));
        files.addAll(
                0,
                profiles.stream()
                        .flatMap(profile -> filesBySuffix.apply("-" + profile).stream())
                        .toList());
    }

    /** Returns the profiles that a value of {@link #PROFILE} names, the strongest first. */
    public static List<String> profiles(Optional<String> value) {
        List<String> names = new ArrayList<>(List.of(value.orElse("").strip().split("\\s*,\\s*")));
        names.removeIf(String::isEmpty);
        Collections.reverse(names);
        return names;
    }

    public static Map<String, String> systemProperties() {
        return System.getProperties().stringPropertyNames().stream()
                .collect(Collectors.toMap(name -> name, name -> System.getProperty(name, "")));
    }

    /** Returns a property's value, or throws if an expression in it has none. */
    public Optional<String> value(String name) {
        return find(name, new int[] {MAX_EXPANSIONS}).map(text -> text.replace("\\${", "${"));
    }

    public Set<String> names() {
        Set<String> names = new TreeSet<>(system.keySet());
        names.addAll(environment.keySet());
        files.forEach(file -> names.addAll(file.keySet()));
        return names;
    }

    private Optional<String> find(String name, int[] expansionsLeft) {
        List<String> spellings = Stream.concat(profiles.stream().map(each -> "%" + each + "." + name), Stream.of(name))
                .toList();
        return spellings.stream()
                .flatMap(spelling -> outside(spelling).stream())
                .findFirst()
                .or(() -> inFiles(spellings).map(text -> expand(text, expansionsLeft)));
    }

    private String expand(String written, int[] expansionsLeft) {
        String text = written;
        for (Matcher found = INNERMOST_EXPRESSION.matcher(text); found.find(); found.reset(text)) {
            if (--expansionsLeft[0] < 0) {
                throw new NoSuchElementException("its expressions do not end");
            }
            String fallback = found.group(2);
            String value = find(found.group(1), expansionsLeft)
                    .filter(each -> !each.isEmpty())
                    .or(() -> Optional.ofNullable(fallback))
                    .orElseThrow(() -> new NoSuchElementException("an expression in it has no value"));
            text = text.substring(0, found.start()) + value + text.substring(found.end());
        }
        return text;
    }

    private Optional<String> outside(String name) {
        String variable = name.replaceAll("\\W", "_");
        return Stream.of(
                        system.get(name),
                        environment.get(name),
                        environment.get(variable),
                        environment.get(variable.toUpperCase(Locale.ROOT)))
                .filter(Objects::nonNull)
                .findFirst();
    }

    private Optional<String> inFiles(Collection<String> spellings) {
        return files.stream()
                .flatMap(file -> spellings.stream().map(file::get))
                .filter(Objects::nonNull)
                .findFirst();
    }
}
