package org.mellon.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.http.SavedForm.Field;
import org.mellon.internal.http.SavedForm.Upload;

class SavedFormTest {
    private static final String TYPE = "multipart/form-data; boundary=\"b\"";
    private static final String BODY =
            "preamble\r\n--b\r\nContent-Disposition: form-data; name=\"note\"\r\n\r\none\r\n\r\n-b\r\n"
                    + "--b\r\ncontent-disposition: form-data; filename=\"a;name=x\u00c3\u0085.png\"; name=photo\r\nContent-Type: image/png\r\n\r\n\0\u00ff\r\n--b--\r\n";

    private static SavedForm parse(String type, String body) throws Refusal {
        return SavedForm.parse(type, body.getBytes(ISO_8859_1));
    }

    @Test
    void multipartKeepsTextsAndFiles() throws Refusal {
        assertThat(parse(TYPE, BODY).fields())
                .containsExactly(
                        new Field("note", "one\r\n\r\n-b", Optional.empty()),
                        new Field("photo", "AP8=", Optional.of(new Upload("a;name=xÅ.png", "image/png"))));
    }

    @ParameterizedTest
    @CsvSource({
        "'', a=%C3%A9, UTF-8, é",
        "'', a=%E9%81%80, UTF-8, 遀",
        "'', a=%81%E9%80, windows-1252, \u0081é€",
        ";charset=ISO-8859-1, a=%E9, windows-1252, é",
        ";charset=Shift_JIS, a=%93%FA, Shift_JIS, 日",
        "'', a=%93%FA&_charset_=Shift_JIS, Shift_JIS, 日",
        ";charset=UTF-16LE, ab=cd, windows-1252, cd",
        ";charset=unheard-of, a=b, UTF-8, b"
    })
    void charsetIsOneInWhichTheBytesSurvive(String parameter, String body, String charset, String value)
            throws Refusal {
        SavedForm form = parse(Bodies.FORM + parameter, body);
        assertThat(form.charset()).isEqualTo(charset);
        assertThat(form.fields().get(0).value()).isEqualTo(value);
    }

    @Test
    void whatCannotComeBackWholeIsRefused() {
        assertThatThrownBy(() -> parse(Bodies.MULTIPART, BODY)).hasMessageStartingWith("post-malformed");
        assertThatThrownBy(() -> parse(TYPE, BODY.replace("--b--", ""))).hasMessageStartingWith("post-malformed");
        assertThatThrownBy(() -> parse(TYPE, BODY.replace("name=\"note\"", "")))
                .hasMessageStartingWith("post-malformed");
        assertThatThrownBy(() -> parse(Bodies.FORM, "a=%00")).hasMessageStartingWith("post-malformed");
        assertThatThrownBy(() -> parse(Bodies.FORM, "a&".repeat(SavedForm.MAX_FIELDS + 1)))
                .hasMessageStartingWith("post-too-large");
    }
}
