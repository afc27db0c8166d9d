package org.mellon.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.session.store.StoreReason;

/** Each input is read as every kind of record. */
class RecordsFuzz {
    private static final List<RecordFormat<?>> FORMATS = RecordFormatTest.records()
            .<RecordFormat<?>>map(arguments -> (RecordFormat<?>) arguments.get()[1])
            .toList();

    static Stream<byte[]> seeds() throws IOException {
        Properties fixtures = new Properties();
        try (InputStream in = RecordsFuzz.class.getResourceAsStream("records-v1.properties")) {
            fixtures.load(in);
        }
        return fixtures.values().stream().map(hex -> HexFormat.of().parseHex((String) hex));
    }

    @MethodSource("seeds")
    @FuzzTest
    void whatCanBeReadCanBeWrittenAndReadAgain(byte[] input) throws Refusal {
        for (RecordFormat<?> format : FORMATS) {
            check(format, input);
        }
    }

    private static <T> void check(RecordFormat<T> format, byte[] input) throws Refusal {
        T value;
        try {
            value = format.decode(input);
        } catch (Refusal refusal) {
            assertThat(refusal.reason()).isEqualTo(StoreReason.STORE_RECORD_UNREADABLE);
            return;
        }
        byte[] written = format.encode(value);
        T again = format.decode(written);
        assertThat(input[0]).isEqualTo((byte) RecordWriter.VERSION);
        assertThat(format.encode(again)).isEqualTo(written);
        if (!(value instanceof SavedPost)) {
            assertThat(again).isEqualTo(value);
        }
    }
}
