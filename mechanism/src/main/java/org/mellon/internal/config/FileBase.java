package org.mellon.internal.config;

import java.io.IOException;
import java.net.URI;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * Finds the files that settings name.
 *
 * @param directories where a relative path is sought; the first one counts if none has it
 * @param classpathFolder if present, relative names are on the class path beneath it
 */
public record FileBase(ClassLoader loader, List<Path> directories, Optional<String> classpathFolder) {
    private static final String CLASSPATH = "classpath:";
    private static final Pattern URL = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+://.*");

    /** Relative to the working directory. */
    public static FileBase of(ClassLoader loader) {
        return new FileBase(loader, List.of(Path.of("").toAbsolutePath()), Optional.empty());
    }

    /** Relative to an Apache file, or to Apache's root where the file lies in a folder such as {@code conf.d}. */
    public FileBase beside(Resource.Local file) {
        if (file instanceof Resource.File onDisk) {
            Path folder = onDisk.path().toAbsolutePath().resolveSibling("");
            boolean nested = String.valueOf(folder.getFileName()).matches("(conf|sites|mods|vhosts)([.-].*)?");
            return in(nested ? List.of(folder, folder.resolveSibling("")) : List.of(folder));
        }
        String name = ((Resource.Classpath) file).name();
        return new FileBase(loader, directories, Optional.of(name.substring(0, name.lastIndexOf('/') + 1)));
    }

    /** Relative to {@code ServerRoot}; where Apache is not installed, still to the file. */
    public FileBase rootedAt(Path serverRoot) {
        return Files.isDirectory(serverRoot) ? in(List.of(serverRoot)) : this;
    }

    private FileBase in(List<Path> folders) {
        return new FileBase(loader, folders, Optional.empty());
    }

    Resource resource(String name) throws BadValue {
        return isUrl(name) ? new Resource.Url(UrlSyntax.webUrl(name)) : local(name);
    }

    public Resource.Local local(String name) throws BadValue {
        if (name.startsWith(CLASSPATH)) {
            return new Resource.Classpath(
                    ValueSyntax.text(name.substring(CLASSPATH.length()).replaceFirst("^/+", "")), loader);
        }
        Path path = path(name);
        if (classpathFolder.isPresent()
                && !name.startsWith("file:")
                && !parse(name).isAbsolute()) {
            Path sibling = parse(classpathFolder.get() + name).normalize();
            return new Resource.Classpath(sibling.toString().replace('\\', '/'), loader);
        }
        return new Resource.File(path);
    }

    public Path path(String name) throws BadValue {
        if (name.startsWith("-----BEGIN") || name.startsWith("<")) {
            throw new BadValue("This is the content of a file.", "Save it in a file, and write that file's path.");
        }
        if (isUrl(name) || name.startsWith(CLASSPATH)) {
            throw new BadValue("A URL cannot stand here.", "Write a path on this machine.");
        }
        Path path = parse(ValueSyntax.text(name));
        List<Path> candidates =
                directories.stream().map(directory -> directory.resolve(path)).toList();
        return candidates.stream()
                .filter(FileBase::hasMatch)
                .findFirst()
                .or(() -> candidates.stream().filter(FileBase::exists).findFirst())
                .orElse(candidates.get(0));
    }

    private static boolean hasMatch(Path pattern) {
        String name = String.valueOf(pattern.getFileName());
        if (!PathPattern.hasWildcard(name)) {
            return false;
        }
        try (DirectoryStream<Path> matches = Files.newDirectoryStream(pattern.resolveSibling("."), name)) {
            return matches.iterator().hasNext();
        } catch (IOException | DirectoryIteratorException | PatternSyntaxException reportedWhenRead) {
            return false;
        }
    }

    private static boolean exists(Path path) {
        Path parent = path.getParent();
        if (parent != null && PathPattern.hasWildcard(path.toString())) {
            return exists(parent);
        }
        return Files.exists(path);
    }

    private static boolean isUrl(String name) {
        return URL.matcher(name).matches() && !name.startsWith("file:") && !name.startsWith(CLASSPATH);
    }

    private static Path parse(String name) throws BadValue {
        try {
            return name.startsWith("file:") ? Path.of(URI.create(name)) : Path.of(name);
        } catch (IllegalArgumentException e) {
            throw BadValue.isNot(name, "a file's path", "Write one like /etc/mellon/sp.key, or classpath:sp.key.");
        }
    }
}
