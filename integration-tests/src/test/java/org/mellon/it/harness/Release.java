package org.mellon.it.harness;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The jars of the latest release, as {@code .ci/build-release} has built them. Tests that use them have its tag. */
public final class Release {
    public static final String TAG = "released";

    private Release() {}

    /** Returns the jar of a module, such as {@code mechanism}. */
    public static Path jar(String module) {
        return Unchecked.get(() -> {
            try (Stream<Path> files = Files.list(target(module))) {
                return files.filter(file -> file.toString().endsWith(".jar"))
                        .findAny()
                        .orElseThrow();
            }
        });
    }

    /** Returns the jars that the one dependency brought into an application. */
    public static List<Path> libraryJars() {
        String classPath =
                Unchecked.get(() -> Files.readString(target("cdi-extension").resolve("runtime-classpath.txt")));
        return Stream.concat(
                        Stream.of(jar("cdi-extension")),
                        Stream.of(classPath.strip().split(File.pathSeparator)).map(Path::of))
                .toList();
    }

    private static Path target(String module) {
        Path built = Build.root().resolve("target/released/built");
        Path wanted = Build.root().resolve(".ci/released/commit");
        if (!Files.exists(built) || Unchecked.get(() -> Files.mismatch(built, wanted)) != -1) {
            throw new IllegalStateException("The latest release has not been built: run .ci/build-release first");
        }
        return built.resolveSibling(module).resolve("target");
    }
}
