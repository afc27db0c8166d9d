package org.mellon.internal.config.apache;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mellon.internal.config.BadValue;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.PathPattern;
import org.mellon.internal.config.Resource;

/** Finds the files that {@code Include} and {@code IncludeOptional} name, in Apache's order. */
final class ApacheIncludes {
    private static final int MAX_DIRECTORY_DEPTH = 16;

    private ApacheIncludes() {}

    static List<Resource.Local> find(Directive include, Faults faults) throws BadValue {
        Resource.Local named = include.files().local(include.word("FILE"));
        List<Resource.Local> found;
        try {
            found = named instanceof Resource.File file ? onDisk(file.path()) : onClasspath((Resource.Classpath) named);
        } catch (IOException | UncheckedIOException e) {
            throw new BadValue("Cannot list " + named + ": " + e + ".", "Let the server's account read it.");
        }
        if (found.isEmpty() && include.is("Include")) {
            throw new BadValue("No file matches " + named + ".", "Correct the path, or set ServerRoot above.");
        }
        if (found.isEmpty()) {
            faults.notice(include.origin(), "No file matches " + named + ".");
        }
        return found;
    }

    private static List<Resource.Local> onClasspath(Resource.Classpath resource) throws BadValue {
        if (PathPattern.hasWildcard(resource.name())) {
            throw new BadValue("The class path cannot be searched with wildcards.", "Include each file by name.");
        }
        return resource.loader().getResource(resource.name()) == null ? List.of() : List.of(resource);
    }

    private static List<Resource.Local> onDisk(Path pattern) throws IOException, BadValue {
        List<Path> matches =
                List.of(Objects.requireNonNull(pattern.toAbsolutePath().getRoot()));
        for (Path segment : pattern.toAbsolutePath()) {
            List<Path> deeper = new ArrayList<>();
            for (Path directory : matches) {
                deeper.addAll(children(directory, segment.toString()));
            }
            matches = deeper;
        }
        List<Resource.Local> files = new ArrayList<>();
        for (Path match : matches) {
            try (Stream<Path> tree = Files.walk(match, MAX_DIRECTORY_DEPTH, FileVisitOption.FOLLOW_LINKS)) {
                tree.filter(path -> !Files.isDirectory(path))
                        .sorted()
                        .forEach(path -> files.add(new Resource.File(path)));
            }
        }
        return files;
    }

    private static List<Path> children(Path directory, String name) throws IOException, BadValue {
        if (Files.isRegularFile(directory)) {
            return List.of();
        }
        Path literal = directory.resolve(name);
        if (!PathPattern.hasWildcard(name) || Files.exists(literal)) {
            // A path that we may not look at is kept, so that it is reported instead of passing for absent.
            return Files.notExists(literal) ? List.of() : List.of(literal);
        }
        Pattern glob = PathPattern.glob(name);
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.filter(entry -> {
                        String entryName = String.valueOf(entry.getFileName());
                        return glob.matcher(entryName).matches()
                                && (name.startsWith(".") || !entryName.startsWith("."));
                    })
                    .sorted()
                    .toList();
        }
    }
}
