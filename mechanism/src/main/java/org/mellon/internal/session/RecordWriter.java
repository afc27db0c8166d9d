package org.mellon.internal.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Writes a record: the version byte, then fields, each a tag byte, a base-128 length and that many bytes. */
final class RecordWriter {
    static final int VERSION = 1;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream(128);

    RecordWriter() {
        out.write(VERSION);
    }

    RecordWriter bytes(int tag, byte[] value) {
        out.write(tag);
        int length = value.length;
        for (; length >= 0x80; length >>>= 7) {
            out.write(length | 0x80);
        }
        out.write(length);
        out.writeBytes(value);
        return this;
    }

    RecordWriter text(int tag, @Nullable String value) {
        return value == null ? this : bytes(tag, value.getBytes(UTF_8));
    }

    RecordWriter texts(int tag, Collection<String> values) {
        values.forEach(value -> text(tag, value));
        return this;
    }

    RecordWriter flag(int tag, boolean value) {
        return value ? bytes(tag, new byte[0]) : this;
    }

    RecordWriter instant(int tag, @Nullable Instant value) {
        return value == null ? this : time(tag, value.getEpochSecond(), value.getNano());
    }

    RecordWriter duration(int tag, @Nullable Duration value) {
        return value == null ? this : time(tag, value.getSeconds(), value.getNano());
    }

    RecordWriter nested(int tag, @Nullable RecordWriter value) {
        return value == null ? this : bytes(tag, value.toBytes());
    }

    byte[] toBytes() {
        return out.toByteArray();
    }

    private RecordWriter time(int tag, long seconds, int nanos) {
        ByteBuffer buffer = ByteBuffer.allocate(Long.BYTES + Integer.BYTES);
        return bytes(tag, buffer.putLong(seconds).putInt(nanos).array());
    }
}
