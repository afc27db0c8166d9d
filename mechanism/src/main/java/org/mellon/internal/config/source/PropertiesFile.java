package org.mellon.internal.config.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import com.google.common.collect.Maps;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.TextFiles;

/**
 * A properties file, read as its author meant it. Servers each assume one encoding, and take a byte-order mark for
 * part of the first name.
 *
 * @param misreadings what a server that assumes UTF-8 or Latin-1 makes of the file, where that is something else
 */
public record PropertiesFile(Map<String, String> values, List<Map<String, String>> misreadings) {

    /** Reads and closes the stream. */
    public static PropertiesFile read(InputStream stream, String origin, Faults faults) throws IOException {
        byte[] bytes = TextFiles.readBytes(stream);
        String text = TextFiles.decode(bytes);
        if (isLatin1(bytes)) {
            text = new String(bytes, ISO_8859_1);
            if (text.lines().anyMatch(line -> line.matches("(?s)[^#!]*mellon\\..*\\P{ASCII}.*"))) {
                faults.notice(origin, "This is not UTF-8, so it is read as Latin-1. Save it as UTF-8 to be sure.");
            }
        }
        Map<String, String> values = parse(TextFiles.withoutMarks(text));
        return new PropertiesFile(
                values,
                List.of(parse(new String(bytes, UTF_8)), parse(new String(bytes, ISO_8859_1))).stream()
                        .filter(reading -> !reading.equals(values))
                        .toList());
    }

    private static boolean isLatin1(byte[] bytes) {
        return TextFiles.wideCharset(bytes).isEmpty()
                && !new String(bytes, UTF_8).startsWith("\uFEFF")
                && !Utf8.isWellFormed(bytes);
    }

    private static Map<String, String> parse(String text) throws IOException {
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(text));
        } catch (IllegalArgumentException e) {
            throw new IOException("a backslash and u are not followed by four digits; write \\\\ for a backslash", e);
        }
        return Maps.fromProperties(properties);
    }
}
