package org.mellon.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mellon.internal.config.apache.MellonDirectives;

class ManualTest {

    @Test
    void eachSettingHasARowThatSaysWhetherALocationCanSetIt() throws IOException {
        List<String> lines = page("settings.adoc");

        assertThat(Catalogue.all())
                .allSatisfy(setting -> assertThat(lines)
                        .filteredOn(line -> line.startsWith("| `" + setting + "` |"))
                        .singleElement()
                        .matches(row -> row.endsWith("| yes") == setting.perLocation(), "ends in yes if per location"));
    }

    @Test
    void eachDirectiveHasARow() throws IOException {
        List<String> lines = page("migration.adoc");

        assertThat(MellonDirectives.names())
                .allSatisfy(name -> assertThat(lines)
                        .filteredOn(line -> line.startsWith("| `" + name + "` |"))
                        .hasSize(1));
    }

    private static List<String> page(String name) throws IOException {
        return Files.readAllLines(Path.of(System.getProperty("project.root"), "docs", name));
    }
}
