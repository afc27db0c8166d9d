package org.mellon.internal.saml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Base64;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.mellon.internal.diagnostics.Refusal;

/** Base64 and DEFLATE as the bindings use them, with limits that apply before memory is taken. */
public final class Encodings {
    /** The largest XML message. */
    public static final int MAX_XML_BYTES = 3 * 1024 * 1024;

    /** The longest base64 of such a message, with room for line breaks. */
    public static final int MAX_BASE64_LENGTH = MAX_XML_BYTES / 2 * 3;

    /** The largest XML message in a URL. */
    public static final int MAX_INFLATED_BYTES = 256 * 1024;

    private Encodings() {}

    /** Decodes base64 that may be wrapped or indented. */
    static byte[] fromBase64(String text) throws Refusal {
        if (text.length() > MAX_BASE64_LENGTH) {
            throw SamlReason.MESSAGE_TOO_LARGE.refusal(
                    "at most " + MAX_BASE64_LENGTH + " characters of base64", text.length() + " characters");
        }
        try {
            return Base64.getDecoder().decode(withoutWhiteSpace(text));
        } catch (IllegalArgumentException e) {
            throw SamlReason.ENCODING_INVALID.refusal("base64", String.valueOf(e.getMessage()), e);
        }
    }

    private static byte[] withoutWhiteSpace(String text) {
        byte[] bytes = text.getBytes(ISO_8859_1);
        // Four vectorised searches are much quicker than one loop.
        if (text.indexOf('\n') < 0 && text.indexOf('\r') < 0 && text.indexOf(' ') < 0 && text.indexOf('\t') < 0) {
            return bytes;
        }
        int length = 0;
        for (byte b : bytes) {
            if (b != '\n' && b != '\r' && b != ' ' && b != '\t') {
                bytes[length++] = b;
            }
        }
        return Arrays.copyOf(bytes, length);
    }

    static String toBase64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }

    public static byte[] inflate(byte[] deflated) throws Refusal {
        Inflater inflater = new Inflater(true);
        try {
            inflater.setInput(deflated);
            ByteArrayOutputStream xml = new ByteArrayOutputStream();
            byte[] buffer = new byte[4096];
            while (!inflater.finished()) {
                int count = inflater.inflate(buffer);
                if (count == 0 && !inflater.finished()) {
                    throw SamlReason.ENCODING_INVALID.refusal("DEFLATE data", "data that is cut short");
                }
                if (xml.size() + count > MAX_INFLATED_BYTES) {
                    throw SamlReason.MESSAGE_TOO_LARGE.refusal(
                            "at most " + MAX_INFLATED_BYTES + " bytes once inflated", "more");
                }
                xml.write(buffer, 0, count);
            }
            return xml.toByteArray();
        } catch (DataFormatException e) {
            throw SamlReason.ENCODING_INVALID.refusal("DEFLATE data", String.valueOf(e.getMessage()), e);
        } finally {
            inflater.end();
        }
    }

    static byte[] deflate(byte[] xml) {
        Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
        try {
            deflater.setInput(xml);
            deflater.finish();
            ByteArrayOutputStream deflated = new ByteArrayOutputStream();
            byte[] buffer = new byte[1024];
            while (!deflater.finished()) {
                deflated.write(buffer, 0, deflater.deflate(buffer));
            }
            return deflated.toByteArray();
        } finally {
            deflater.end();
        }
    }
}
