package org.mellon.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Optional;

/** Reads text as people save it: with a byte-order mark, in UTF-16 or UTF-32, and with any line ending. */
public final class TextFiles {
    public static final int MAX_BYTES = 8 * 1024 * 1024;

    private TextFiles() {}

    /** Returns the text with {@code \n} line endings. A byte that is not valid in its encoding becomes U+FFFD. */
    public static String read(Resource.Local resource) throws IOException {
        return decode(readBytes(resource.open()));
    }

    public static byte[] readBytes(InputStream stream) throws IOException {
        try (stream) {
            byte[] bytes = stream.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new IOException("the file is larger than " + MAX_BYTES / 1024 / 1024 + " MiB");
            }
            return bytes;
        }
    }

    /** Files joined end to end have byte-order marks in the middle, and DOS editors end one with Ctrl-Z. */
    public static String withoutMarks(String text) {
        return text.replace("\uFEFF", "").replace("\u001A", "");
    }

    /** Returns the text with {@code \n} line endings. A byte that is not valid in its encoding becomes U+FFFD. */
    public static String decode(byte[] bytes) {
        String text = new String(bytes, wideCharset(bytes).orElse(UTF_8));
        int start = 0;
        while (start < text.length() && text.charAt(start) == '\uFEFF') {
            start++;
        }
        return text.substring(start)
                .replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
    }

    /** Says in a few words why a file could not be read; the JDK's own message is often just the file's name. */
    public static String describe(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "there is no such file";
        }
        return e instanceof AccessDeniedException ? "permission is denied" : String.valueOf(e.getMessage());
    }

    /** Tells UTF-16 and UTF-32 by their mark, or else by the zero bytes of a leading ASCII character. */
    public static Optional<Charset> wideCharset(byte[] bytes) {
        if (bytes.length < 2) {
            return Optional.empty();
        }
        int first = (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
        boolean littleEndian = first == 0xFFFE || (bytes[0] != 0 && bytes[1] == 0);
        if (littleEndian) {
            boolean wider = bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0;
            return Optional.of(wider ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE);
        }
        if (first == 0) {
            return Optional.of(Charset.forName("UTF-32BE"));
        }
        return first == 0xFEFF || bytes[0] == 0 ? Optional.of(StandardCharsets.UTF_16BE) : Optional.empty();
    }
}
