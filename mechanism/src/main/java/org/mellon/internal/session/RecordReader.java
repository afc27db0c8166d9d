package org.mellon.internal.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.session.store.StoreReason;

/** Reads what {@link RecordWriter} wrote. Fields that nobody asks for are ignored, which lets upgrades roll. */
final class RecordReader {
    private static final int MAX_LENGTH_BITS = 28;
    private static final int MAX_NANOS = 999_999_999;

    private record Field(int tag, int offset, int length) {}

    private final byte[] data;
    private final List<Field> fields = new ArrayList<>();

    RecordReader(byte[] data) throws Refusal {
        this(data, 0, data.length);
    }

    private RecordReader(byte[] data, int offset, int length) throws Refusal {
        this.data = data;
        ByteBuffer in = ByteBuffer.wrap(data, offset, length);
        int version = next(in);
        if (version != RecordWriter.VERSION) {
            throw unreadable("version " + version);
        }
        while (in.hasRemaining()) {
            int tag = next(in);
            int size = length(in);
            fields.add(new Field(tag, in.position(), size));
            in.position(in.position() + size);
        }
    }

    boolean has(int tag) {
        return find(tag) != null;
    }

    byte[] bytes(int tag) throws Refusal {
        Field field = require(tag);
        return Arrays.copyOfRange(data, field.offset(), field.offset() + field.length());
    }

    String text(int tag) throws Refusal {
        return decode(require(tag));
    }

    @Nullable
    String optionalText(int tag) {
        Field field = find(tag);
        return field == null ? null : decode(field);
    }

    List<String> texts(int tag) {
        List<String> values = new ArrayList<>();
        for (Field field : fields) {
            if (field.tag() == tag) {
                values.add(decode(field));
            }
        }
        return List.copyOf(values);
    }

    Instant instant(int tag) throws Refusal {
        Duration sinceEpoch = duration(tag);
        return Instant.ofEpochSecond(sinceEpoch.getSeconds(), sinceEpoch.getNano());
    }

    Duration duration(int tag) throws Refusal {
        Field field = require(tag);
        if (field.length() != Long.BYTES + Integer.BYTES) {
            throw unreadable("no time in field " + tag);
        }
        ByteBuffer in = ByteBuffer.wrap(data, field.offset(), field.length());
        long seconds = in.getLong();
        int nanos = in.getInt();
        boolean inRange = seconds >= Instant.MIN.getEpochSecond() && seconds <= Instant.MAX.getEpochSecond();
        if (!inRange || nanos < 0 || nanos > MAX_NANOS) {
            throw unreadable("an impossible time in field " + tag);
        }
        return Duration.ofSeconds(seconds, nanos);
    }

    RecordReader nested(int tag) throws Refusal {
        Field field = require(tag);
        return new RecordReader(data, field.offset(), field.length());
    }

    List<RecordReader> allNested(int tag) throws Refusal {
        List<RecordReader> values = new ArrayList<>();
        for (Field field : fields) {
            if (field.tag() == tag) {
                values.add(new RecordReader(data, field.offset(), field.length()));
            }
        }
        return values;
    }

    private String decode(Field field) {
        return new String(data, field.offset(), field.length(), UTF_8);
    }

    private @Nullable Field find(int tag) {
        for (Field field : fields) {
            if (field.tag() == tag) {
                return field;
            }
        }
        return null;
    }

    private Field require(int tag) throws Refusal {
        Field field = find(tag);
        if (field == null) {
            throw unreadable("no field " + tag);
        }
        return field;
    }

    private static int length(ByteBuffer in) throws Refusal {
        int length = 0;
        for (int shift = 0; shift < MAX_LENGTH_BITS; shift += 7) {
            int digit = next(in);
            length |= (digit & 0x7f) << shift;
            if (digit < 0x80 && length <= in.remaining()) {
                return length;
            } else if (digit < 0x80) {
                break;
            }
        }
        throw unreadable("a field longer than its record");
    }

    private static int next(ByteBuffer in) throws Refusal {
        if (!in.hasRemaining()) {
            throw unreadable("a record that is cut short");
        }
        return Byte.toUnsignedInt(in.get());
    }

    private static Refusal unreadable(String actual) {
        return StoreReason.STORE_RECORD_UNREADABLE.refusal("a record of version " + RecordWriter.VERSION, actual);
    }
}
