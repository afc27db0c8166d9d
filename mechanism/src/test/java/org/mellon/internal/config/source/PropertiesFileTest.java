package org.mellon.internal.config.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.config.AccessSettings.MODE;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mellon.Mode;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.Sources;

class PropertiesFileTest {

    @ParameterizedTest
    @CsvSource({"UTF-8,false", "UTF-8,true", "ISO-8859-1,false", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false"})
    void everyUsualEncodingGivesTheSameRule(Charset charset, boolean mark) throws IOException {
        String text = "mellon.locations=a\r\nmellon.location.a.path=/büro\r\nmellon.location.a.mode=auth\r\n";

        assertThat(load(((mark ? "\uFEFF" : "") + text).getBytes(charset), Map.of())
                        .at("/büro")
                        .get(MODE))
                .isEqualTo(Mode.AUTH);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Mellon.mode=auth",
                "MELLON.MODE=auth",
                "melon.mode=auth",
                "mlelon.mode=auth",
                "mellon_mode=auth",
                "MELLON_MODE=auth",
                "mellon-mode=auth",
                "mellonMode=auth",
                "-Dmellon.mode=auth",
                "\"mellon.mode\"=auth",
                "\u00A0mellon.mode=auth",
                "\\ufeffmellon.mode=auth",
                "mellon.mode\u00A0auth",
                "Mellon.location.a.mode=auth",
                "melon.location.a.mode=auth",
                "mellon.locations.a.mode=auth",
                "mellon.Location.a.mode=auth",
                "mp.config.profile=prod\n%prod.melon.mode=auth",
                "mp.config.profile=prod\n%prod.mellon.mdoe=auth",
                "mp.config.profile=prod\n%prod.mellon.mode=${nowhere}",
                "mellon.mode=${mellon.mode}",
                "mellon.userAttribute=b\\u00c3\\u00bcro",
                "mellon.userAttribute=b\\ufffdro"
            })
    void aRuleThatWouldBeLostIsAFault(String text) throws IOException {
        assertThat(load(text.getBytes(UTF_8), Map.of()).faults().errors()).isNotEmpty();
    }

    @Test
    void otherSoftwaresNamesAndOurOwnVariablesAreNoFault() throws IOException {
        Map<String, String> environment =
                Map.of("MELLON_MODE", "auth", "MELLON_HOME", "/opt", "MELLON_PORT", "tcp://10.0.0.1:80");

        assertThat(load("hello.mode=a\nmelon.colour=b\nyellow.mode=c".getBytes(UTF_8), environment)
                        .root()
                        .get(MODE))
                .isEqualTo(Mode.AUTH);
    }

    @Test
    void aProfilesKeyHoldsOnlyInThatProfileAndIsNotedElsewhere() throws IOException {
        byte[] file = "mellon.mode=off\n%prod.mellon.mode=${wanted:${second:auth}}".getBytes(UTF_8);
        Loaded without = load(file, Map.of());

        assertThat(load(file, Map.of("MP_CONFIG_PROFILE", "prod")).root().get(MODE))
                .isEqualTo(Mode.AUTH);
        assertThat(without.root().get(MODE)).isEqualTo(Mode.OFF);
        assertThat(without.faults().notices()).singleElement().asString().contains("%prod.mellon.mode", "is not prod");
    }

    private static Loaded load(byte[] bytes, Map<String, String> environment) throws IOException {
        Faults faults = new Faults();
        Map<String, String> values = PropertiesFile.read(new ByteArrayInputStream(bytes), "the file", faults)
                .values();
        PropertyLookup lookup =
                new PropertyLookup(Map.of(), environment, suffix -> suffix.isEmpty() ? List.of(values) : List.of());
        Sources sources = new Sources(
                null, UnaryOperator.identity(), lookup::value, Loaded.class.getClassLoader(), "", lookup.names());
        return new Loaded(ConfigurationLoader.load(sources, faults), faults);
    }
}
