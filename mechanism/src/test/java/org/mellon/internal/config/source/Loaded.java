package org.mellon.internal.config.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mellon.MellonAuthentication;
import org.mellon.internal.config.Configuration;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.Settings;
import org.mellon.internal.config.Sources;

/** A configuration as a test wrote it, with what the loader had to say. */
public record Loaded(Configuration configuration, Faults faults) {

    /** Loads properties, each written {@code name=value} without the prefix. */
    public static Loaded properties(String contextPath, String... properties) {
        return of(null, contextPath, properties);
    }

    /** Loads an Apache file named {@code mellon.conf}, which is written to the folder. */
    public static Loaded file(Path folder, String contextPath, String text, String... properties) {
        return of(null, contextPath, withFile(folder, text, properties));
    }

    public static Loaded of(@Nullable MellonAuthentication annotation, String contextPath, String... properties) {
        return of(annotation, UnaryOperator.identity(), contextPath, properties);
    }

    public static Loaded of(
            @Nullable MellonAuthentication annotation,
            UnaryOperator<String> expressions,
            String contextPath,
            String... properties) {
        Map<String, String> byName = new LinkedHashMap<>();
        for (String property : properties) {
            String[] parts = property.split("=", 2);
            byName.put("mellon." + parts[0], parts[1]);
        }
        Sources sources = new Sources(
                annotation,
                expressions,
                name -> Optional.ofNullable(byName.get(name)),
                Loaded.class.getClassLoader(),
                contextPath,
                byName.keySet());
        Faults faults = new Faults();
        return new Loaded(ConfigurationLoader.load(sources, faults), faults);
    }

    public static String[] withFile(Path folder, String text, String... properties) {
        Path file = write(folder.resolve("mellon.conf"), text);
        return Stream.concat(Stream.of("config=" + file), Stream.of(properties)).toArray(String[]::new);
    }

    public static Path write(Path file, String text) {
        try {
            Files.createDirectories(file.getParent());
            return Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the settings at a path of a configuration that must be free of faults. */
    public Settings at(String path) {
        assertThat(faults.errors()).isEmpty();
        return configuration.at(path);
    }

    public Settings root() {
        assertThat(faults.errors()).isEmpty();
        return configuration.root();
    }

    public String onlyError() {
        assertThat(faults.errors()).hasSize(1);
        return faults.errors().get(0);
    }
}
