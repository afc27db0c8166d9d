package org.mellon.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mellon.internal.diagnostics.Refusal;

/**
 * A saved body as the fields of a form, such that a browser which submits them in {@code charset} sends the same bytes.
 */
public record SavedForm(boolean multipart, String charset, List<Field> fields) {
    static final int MAX_FIELDS = 10_000;

    /**
     * One control of the form.
     *
     * @param value the text, or a file's content in base64
     */
    public record Field(String name, String value, Optional<Upload> upload) {}

    /** A file input; the name is empty if no file was chosen. */
    public record Upload(String fileName, String contentType) {}

    private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset=\"?([\\w.:-]{1,40})");

    public static SavedForm parse(String contentType, byte[] body) throws Refusal {
        boolean multipart = Bodies.mediaType(contentType).equals(Bodies.MULTIPART);
        // Until the charset is known, each character of a field stands for one byte.
        String bytes = new String(body, ISO_8859_1);
        List<Field> raw = multipart ? Multipart.parse(contentType, bytes) : urlEncoded(bytes);
        Matcher parameter = CHARSET.matcher(contentType);
        Optional<String> declared = parameter.find()
                ? Optional.of(parameter.group(1))
                : raw.stream()
                        .filter(field -> field.name().equals("_charset_"))
                        .map(Field::value)
                        .findFirst();
        FormCharset charset =
                FormCharset.preserving(raw.stream().flatMap(SavedForm::texts).toList(), declared);
        return new SavedForm(
                multipart,
                charset.name(),
                raw.stream().map(field -> decode(field, charset)).toList());
    }

    private static Stream<String> texts(Field field) {
        return Stream.of(field.name(), field.upload().map(Upload::fileName).orElse(field.value()));
    }

    private static Field decode(Field field, FormCharset charset) {
        return new Field(
                charset.decode(field.name()),
                field.upload().isPresent() ? field.value() : charset.decode(field.value()),
                field.upload().map(upload -> new Upload(charset.decode(upload.fileName()), upload.contentType())));
    }

    private static List<Field> urlEncoded(String body) throws Refusal {
        List<Field> fields = new ArrayList<>();
        for (String pair : Splitter.on('&').omitEmptyStrings().split(body)) {
            String[] parts = pair.split("=", 2);
            add(fields, new Field(unescape(parts[0]), parts.length > 1 ? unescape(parts[1]) : "", Optional.empty()));
        }
        return fields;
    }

    private static String unescape(String text) throws Refusal {
        try {
            return new String(Urls.decode(text), ISO_8859_1);
        } catch (Refusal escape) {
            throw HttpReason.POST_MALFORMED.refusal(escape.expected(), escape.actual());
        }
    }

    static void add(List<Field> fields, Field field) throws Refusal {
        if (fields.size() == MAX_FIELDS) {
            throw HttpReason.POST_TOO_LARGE.refusal("at most " + MAX_FIELDS + " fields", "more");
        }
        if (texts(field).anyMatch(text -> text.indexOf('\0') >= 0)) {
            throw HttpReason.POST_MALFORMED.refusal("text that an HTML form can hold", "a NUL character");
        }
        fields.add(field);
    }

    public List<String> fileNames() {
        return fields.stream()
                .flatMap(field -> field.upload().stream())
                .map(Upload::fileName)
                .filter(name -> !name.isEmpty())
                .toList();
    }
}
