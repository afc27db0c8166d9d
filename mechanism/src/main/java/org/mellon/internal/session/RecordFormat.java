package org.mellon.internal.session;

import java.util.function.Function;
import org.mellon.internal.diagnostics.Refusal;

/** How one type is stored. A tag keeps its meaning for ever: new fields take new tags, and are optional. */
record RecordFormat<T>(Function<T, RecordWriter> writer, Reader<T> reader) {

    interface Reader<T> {
        T read(RecordReader in) throws Refusal;
    }

    byte[] encode(T value) {
        return writer.apply(value).toBytes();
    }

    T decode(byte[] bytes) throws Refusal {
        return reader.read(new RecordReader(bytes));
    }
}
