package org.mellon.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.IntPredicate;
import org.mellon.internal.diagnostics.Refusal;

/** Percent-encoding. */
public final class Urls {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private Urls() {}

    /** Adds a query parameter, before any fragment. Slashes and colons stay, to keep long return addresses short. */
    public static String withParameter(String url, String name, String value) {
        int hash = url.indexOf('#');
        String base = hash < 0 ? url : url.substring(0, hash);
        return base
                + (base.indexOf('?') < 0 ? '?' : '&')
                + component(name)
                + '='
                + component(value)
                + (hash < 0 ? "" : url.substring(hash));
    }

    public static String component(String text) {
        return encode(text, c -> Character.isLetterOrDigit(c) || "-._~/:".indexOf(c) >= 0);
    }

    /** Encodes only what cannot stand in a Location header, so that an encoded URL stays as it is. */
    public static String printable(String url) {
        return encode(url, c -> c > ' ' && c < 0x7f && "\\\"<>".indexOf(c) < 0);
    }

    /** Decodes form encoding, where a plus sign is a space. */
    static byte[] decode(String encoded) throws Refusal {
        byte[] bytes = new byte[encoded.length()];
        int length = 0;
        for (int i = 0; i < encoded.length(); i++) {
            char c = encoded.charAt(i);
            if (c == '%') {
                if (!isEscape(encoded, i)) {
                    throw HttpReason.PARAMETER_INVALID.refusal(
                            "two hexadecimal digits after %", encoded.substring(i, Math.min(i + 3, encoded.length())));
                }
                bytes[length++] = (byte) HexFormat.fromHexDigits(encoded, i + 1, i + 3);
                i += 2;
            } else {
                bytes[length++] = (byte) (c == '+' ? ' ' : c);
            }
        }
        return Arrays.copyOf(bytes, length);
    }

    private static boolean isEscape(String text, int at) {
        return at + 2 < text.length()
                && HexFormat.isHexDigit(text.charAt(at + 1))
                && HexFormat.isHexDigit(text.charAt(at + 2));
    }

    private static String encode(String text, IntPredicate keptAscii) {
        StringBuilder encoded = new StringBuilder(text.length() + 16);
        for (byte b : text.getBytes(UTF_8)) {
            if (b >= 0 && keptAscii.test(b)) {
                encoded.append((char) b);
            } else {
                encoded.append('%').append(HEX.toHexDigits(b));
            }
        }
        return encoded.toString();
    }
}
