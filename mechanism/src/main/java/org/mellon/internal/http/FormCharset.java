package org.mellon.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The charset in which a browser will turn a form's text back into the bytes that it came from. */
record FormCharset(Charset charset) {
    /** As browsers define it, this one has a character for every byte, so it can carry text in any other. */
    private static final Charset ANY_BYTES = Charset.forName("windows-1252");

    /** Chooses for texts in which each character stands for one byte. */
    static FormCharset preserving(List<String> texts, Optional<String> declared) {
        Charset likely = declared.flatMap(FormCharset::lookUp).orElse(UTF_8);
        // To a browser, ISO-8859-1 is another name for windows-1252.
        boolean fits = !likely.equals(ISO_8859_1)
                && survives("a=&", likely)
                && texts.stream().allMatch(text -> survives(text, likely));
        return new FormCharset(fits ? likely : ANY_BYTES);
    }

    static Optional<Charset> lookUp(String name) {
        try {
            return Optional.of(Charset.forName(name)).filter(Charset::canEncode);
        } catch (IllegalArgumentException unknown) {
            return Optional.empty();
        }
    }

    private static boolean survives(String text, Charset charset) {
        byte[] bytes = text.getBytes(ISO_8859_1);
        return Arrays.equals(new String(bytes, charset).getBytes(charset), bytes);
    }

    String name() {
        return charset.name();
    }

    String decode(String text) {
        char[] decoded = new String(text.getBytes(ISO_8859_1), charset).toCharArray();
        if (charset.equals(ANY_BYTES)) {
            for (int i = 0; i < decoded.length; i++) {
                // The five bytes that Java leaves undefined stand for themselves in a browser.
                decoded[i] = decoded[i] == '\uFFFD' ? text.charAt(i) : decoded[i];
            }
        }
        return new String(decoded);
    }
}
