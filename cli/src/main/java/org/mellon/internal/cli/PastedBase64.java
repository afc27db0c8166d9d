package org.mellon.internal.cli;

import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mellon.internal.config.TextFiles;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.saml.Encodings;
import org.mellon.internal.xml.SafeXml;
import org.xml.sax.SAXException;

/** Decodes base64 that was copied by hand: wrapped, quoted, percent-encoded, deflated, or with spaces for plus signs. */
final class PastedBase64 {
    private static final Pattern ESCAPE = Pattern.compile("%(?:25)*+(\\p{XDigit}{2})");

    private PastedBase64() {}

    /** Returns exactly the bytes that the server would get. */
    static Optional<byte[]> toXml(String pasted) throws Failure {
        if (pasted.length() > 3 * Encodings.MAX_BASE64_LENGTH) {
            throw Failure.faulty("The input is larger than any message that the server accepts.");
        }
        List<byte[]> readings = readings(pasted.replaceAll("[\"']", "")
                        .replace('\u00A0', ' ')
                        .replace('-', '+')
                        .replace('_', '/'))
                .distinct()
                .flatMap(text -> decode(text).stream())
                .flatMap(bytes -> Stream.concat(inflate(bytes).stream(), Stream.of(bytes)))
                .filter(bytes -> TextFiles.decode(bytes).stripLeading().matches("(?s)<[\\w?!].*"))
                .toList();
        // Broken XML is still returned, so that the verifier can say what is wrong with it.
        return readings.stream()
                .filter(PastedBase64::isWellFormed)
                .findFirst()
                .or(() -> readings.stream().findFirst());
    }

    /** A space may be a plus sign or just white space, and only the outcome tells which. */
    private static Stream<String> readings(String text) {
        String lines = text.replace("\n", "");
        return Stream.of(
                        text.lines()
                                .map(String::strip)
                                .collect(Collectors.joining())
                                .replace(' ', '+'),
                        lines.replace(' ', '+'),
                        lines.strip().replace(' ', '+'),
                        text.replaceAll("\\s", ""))
                .map(reading -> ESCAPE.matcher(reading)
                        .replaceAll(escape ->
                                Matcher.quoteReplacement(Character.toString(HexFormat.fromHexDigits(escape.group(1))))))
                .map(reading -> reading.replace(' ', '+').replaceAll("\\s", ""));
    }

    private static Optional<byte[]> decode(String base64) {
        try {
            return Optional.of(Base64.getDecoder().decode(base64));
        } catch (IllegalArgumentException notThisReading) {
            return Optional.empty();
        }
    }

    private static Optional<byte[]> inflate(byte[] bytes) {
        try {
            return Optional.of(Encodings.inflate(bytes));
        } catch (Refusal notDeflated) {
            return Optional.empty();
        }
    }

    private static boolean isWellFormed(byte[] xml) {
        try {
            // What is too large is refused unparsed in any case.
            return xml.length > Encodings.MAX_XML_BYTES
                    || SafeXml.MESSAGES.parse(xml).hasChildNodes();
        } catch (SAXException e) {
            return false;
        }
    }
}
