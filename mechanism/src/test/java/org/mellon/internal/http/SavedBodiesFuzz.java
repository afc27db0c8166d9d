package org.mellon.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.net.URLDecoder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;
import org.mellon.internal.diagnostics.Refusal;

/** The input is a Content-Type, a line break and a body. What a browser would send of it again must be the same form. */
class SavedBodiesFuzz {
    static Stream<byte[]> seeds() {
        return Stream.of(
                        Bodies.FORM + "\na=%C3%A9+b&c&=d",
                        Bodies.FORM + "; charset=Shift_JIS\na=%93%FA",
                        Bodies.FORM + "\n_charset_=ISO-2022-JP&a=%1B%24BF%7C%1B%28B",
                        Bodies.FORM + ";charset=ISO-8859-1\na=%81%E9",
                        Bodies.MULTIPART
                                + "; boundary=\"b\"\n--b\r\nContent-Disposition: form-data; name=\"a\"\r\n\r\none\r\n"
                                + "--b\r\nContent-Disposition: form-data; name=f; filename=\"x.png\"\r\n"
                                + "Content-Type: image/png\r\n\r\n\0\u00ff\r\n--b--\r\n")
                .map(seed -> seed.getBytes(ISO_8859_1));
    }

    @MethodSource("seeds")
    @FuzzTest
    void everyByteSurvives(byte[] input) {
        String[] parts = new String(input, ISO_8859_1).split("\n", 2);
        String body = parts.length > 1 ? parts[1] : "";
        SavedForm form;
        try {
            form = SavedForm.parse(parts[0], body.getBytes(ISO_8859_1));
        } catch (Refusal refusal) {
            assertThat(refusal.reason()).isIn(HttpReason.POST_MALFORMED, HttpReason.POST_TOO_LARGE);
            return;
        }
        List<String> sentAgain = new ArrayList<>();
        for (SavedForm.Field field : form.fields()) {
            assertThat(field.name() + field.value()).doesNotContain("\0");
            sentAgain.add(asSent(field.name(), form));
            sentAgain.add(
                    field.upload().isPresent()
                            ? new String(Base64.getDecoder().decode(field.value()), ISO_8859_1)
                            : asSent(field.value(), form));
        }
        if (form.multipart()) {
            assertThat(sentAgain).allMatch(body::contains);
        } else {
            assertThat(sentAgain).isEqualTo(decodedByTheJdk(body));
        }
    }

    private static List<String> decodedByTheJdk(String body) {
        return Stream.of(body.split("&"))
                .filter(pair -> !pair.isEmpty())
                .flatMap(pair -> Stream.of((pair.contains("=") ? pair : pair + "=").split("=", 2)))
                .map(text -> URLDecoder.decode(text, ISO_8859_1))
                .toList();
    }

    /** Returns the bytes that a browser makes of a text, one in each character. */
    private static String asSent(String text, SavedForm form) {
        Charset charset = Charset.forName(form.charset());
        if (!form.charset().equals("windows-1252")) {
            return new String(text.getBytes(charset), ISO_8859_1);
        }
        return text.chars()
                .mapToObj(c -> c < 0x100
                        ? Character.toString(c)
                        : new String(Character.toString(c).getBytes(charset), ISO_8859_1))
                .collect(Collectors.joining());
    }
}
