package org.mellon.internal.cdi;

import java.io.IOException;
import java.net.URL;
import java.net.URLConnection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.StreamSupport;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigProvider;
import org.eclipse.microprofile.config.spi.ConfigProviderResolver;
import org.eclipse.microprofile.config.spi.ConfigSource;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.TextFiles;
import org.mellon.internal.config.source.PropertiesFile;
import org.mellon.internal.config.source.PropertyLookup;

/** The properties of MicroProfile Config. Where the server lacks that, they come from the same three sources. */
record ApplicationProperties(Function<String, Optional<String>> values, Iterable<String> names) {

    static ApplicationProperties of(ClassLoader loader, Faults faults) {
        if (OptionalApi.MICROPROFILE_CONFIG.isPresent()) {
            return MicroProfile.read(loader, faults);
        }
        PropertyLookup lookup = new PropertyLookup(
                PropertyLookup.systemProperties(),
                System.getenv(),
                suffix -> files(loader, suffix, faults).stream()
                        .map(PropertiesFile::values)
                        .toList());
        return new ApplicationProperties(lookup::value, lookup.names());
    }

    private static List<PropertiesFile> files(ClassLoader loader, String suffix, Faults faults) {
        String name = "META-INF/microprofile-config" + suffix + ".properties";
        List<PropertiesFile> files = new ArrayList<>();
        try {
            List<URL> urls = Collections.list(loader.getResources(name));
            urls.addAll(atRootOfWar(loader, name));
            for (URL url : urls) {
                URLConnection connection = url.openConnection();
                // A cached jar would stay open after the application is undeployed.
                connection.setUseCaches(false);
                files.add(PropertiesFile.read(connection.getInputStream(), name, faults));
            }
        } catch (IOException e) {
            faults.error(name, "It cannot be read: " + TextFiles.describe(e) + ".", "Correct the file.");
        }
        return files;
    }

    /** Payara also reads the WAR's own META-INF, which it finds in this way. */
    private static List<URL> atRootOfWar(ClassLoader loader, String name) throws IOException {
        try {
            return Collections.list(loader.getResources("../../" + name));
        } catch (IllegalArgumentException notOnThisServer) {
            return List.of();
        }
    }

    /** A class of its own, so that nothing else refers to an API that may be absent. */
    private record MicroProfile(Config config) {

        static ApplicationProperties read(ClassLoader loader, Faults faults) {
            Config config = withFiles(ConfigProvider.getConfig(loader), files(loader, "", faults), 0, loader);
            int rank = 0;
            List<String> profiles =
                    PropertyLookup.profiles(config.getOptionalValue(PropertyLookup.PROFILE, String.class));
            for (String profile : profiles) {
                config = withFiles(config, files(loader, "-" + profile, faults), profiles.size() - rank++, loader);
            }
            // A server may leave the names of other profiles out of its own list.
            Set<String> names = new TreeSet<>();
            config.getConfigSources().forEach(source -> names.addAll(namesIn(source)));
            return new ApplicationProperties(new MicroProfile(config)::value, names);
        }

        /** Puts our reading in the place of each file that the server misread, or missed for a misread profile. */
        private static Config withFiles(Config config, List<PropertiesFile> files, int rank, ClassLoader loader) {
            List<ConfigSource> sources = new ArrayList<>();
            config.getConfigSources().forEach(sources::add);
            boolean changed = false;
            for (PropertiesFile file : files) {
                boolean misread = sources.removeIf(
                        source -> file.misreadings().stream().anyMatch(reading -> holds(source, reading)));
                if (misread || sources.stream().noneMatch(source -> holds(source, file.values()))) {
                    changed |= !file.values().isEmpty() && sources.add(new FileSource(file.values(), rank));
                }
            }
            return changed
                    ? ConfigProviderResolver.instance()
                            .getBuilder()
                            .forClassLoader(loader)
                            .withSources(sources.toArray(ConfigSource[]::new))
                            .build()
                    : config;
        }

        /** Tells whether a source is that file. A server may drop a name that is only control characters. */
        private static boolean holds(ConfigSource source, Map<String, String> values) {
            Set<String> names = namesIn(source);
            names.remove(ConfigSource.CONFIG_ORDINAL);
            return !names.isEmpty()
                    && values.keySet().containsAll(names)
                    && values.keySet().stream()
                            .allMatch(name ->
                                    name.trim().isEmpty() || Objects.equals(values.get(name), source.getValue(name)));
        }

        private static Set<String> namesIn(ConfigSource source) {
            return new TreeSet<>(Objects.requireNonNullElse(source.getPropertyNames(), Set.of()));
        }

        Optional<String> value(String name) {
            Optional<String> value = config.getOptionalValue(name, String.class);
            // MicroProfile Config calls a property with an undefined expression absent, which could drop a restriction.
            if (value.isEmpty() && hasExpressionWithoutDefault(name)) {
                throw new NoSuchElementException("an expression in it has no value");
            }
            return value;
        }

        private boolean hasExpressionWithoutDefault(String name) {
            return StreamSupport.stream(config.getConfigSources().spliterator(), false)
                    .map(source -> source.getValue(name))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .filter(raw -> raw.contains("${") && !raw.matches("\\$\\{[^}]*:}"))
                    .isPresent();
        }
    }

    /** A file's properties. A profile's file has a rank above 0, and so overrides the general one. */
    private record FileSource(Map<String, String> values, int rank) implements ConfigSource {

        @Override
        public Set<String> getPropertyNames() {
            return values.keySet();
        }

        @Override
        public @Nullable String getValue(String name) {
            return values.get(name);
        }

        @Override
        public int getOrdinal() {
            return ConfigSource.super.getOrdinal() + (values.containsKey(CONFIG_ORDINAL) ? 0 : rank);
        }

        @Override
        public String getName() {
            return "microprofile-config.properties";
        }
    }
}
