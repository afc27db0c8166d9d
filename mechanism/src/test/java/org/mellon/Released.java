package org.mellon;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The lists in {@code .ci/released}, which say what users of the latest release can rely on. */
final class Released {
    static final Path ROOT = Path.of(System.getProperty("project.root"));

    private Released() {}

    static List<String> lines(String list) throws IOException {
        return Files.readAllLines(ROOT.resolve(".ci/released").resolve(list));
    }

    /** Fails unless each released line still holds. Leaves today's lines in target, for the next release. */
    static void assertKept(String list, List<String> today) throws IOException {
        Files.write(Files.createDirectories(Path.of("target/lists")).resolve(list), today);
        List<String> broken = new ArrayList<>(lines(list));
        assertThat(broken).isNotEmpty();
        broken.removeAll(today);
        assertThat(broken)
                .as("lines of .ci/released/%1$s that no longer hold; today's are in target/lists/%1$s", list)
                .isEmpty();
    }
}
