package org.mellon.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.diagnostics.Reason;
import org.mellon.internal.diagnostics.Refusal;

/** Reads request bodies, never beyond a limit. */
public final class Bodies {
    public static final String FORM = "application/x-www-form-urlencoded";
    public static final String MULTIPART = "multipart/form-data";
    public static final int MAX_MESSAGE_BYTES = 6 * 1024 * 1024;

    private Bodies() {}

    /** Returns the content type in lower case, without parameters; empty if there is none. */
    public static String mediaType(@Nullable String contentType) {
        return contentType == null ? "" : contentType.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
    }

    public static byte[] message(HttpServletRequest request) throws Refusal {
        return read(request, MAX_MESSAGE_BYTES, HttpReason.BODY_TOO_LARGE);
    }

    public static Parameters form(HttpServletRequest request) throws Refusal {
        String type = mediaType(request.getContentType());
        if (!type.isEmpty() && !type.equals(FORM)) {
            throw HttpReason.CONTENT_TYPE_WRONG.refusal(FORM, type);
        }
        return Parameters.parse(new String(message(request), ISO_8859_1));
    }

    /** Writes a form again from what the container parsed, which has each query's values ahead of the body's. */
    public static byte[] parsedForm(Exchange exchange) throws Refusal {
        HttpServletRequest request = exchange.request();
        Charset charset = Optional.ofNullable(request.getCharacterEncoding())
                .flatMap(FormCharset::lookUp)
                .orElse(ISO_8859_1);
        Map<String, Integer> inQueries = new HashMap<>();
        // A forward may have added a query of its own.
        for (String query : new HashSet<>(Arrays.asList(exchange.browserUrl().query(), request.getQueryString()))) {
            for (String pair : Splitter.on('&').omitEmptyStrings().split(query == null ? "" : query)) {
                inQueries.merge(new String(Urls.decode(pair.split("=", 2)[0]), UTF_8), 1, Integer::sum);
            }
        }
        StringJoiner form = new StringJoiner("&");
        request.getParameterMap()
                .forEach((name, values) -> Stream.of(values)
                        .skip(inQueries.getOrDefault(name, 0))
                        .forEach(value ->
                                form.add(URLEncoder.encode(name, charset) + "=" + URLEncoder.encode(value, charset))));
        return form.toString().getBytes(ISO_8859_1);
    }

    public static byte[] read(HttpServletRequest request, int limit, Reason tooLarge) throws Refusal {
        long declared = request.getContentLengthLong();
        if (declared > limit) {
            throw tooLarge.refusal("at most " + limit + " bytes", declared + " bytes");
        }
        try {
            InputStream stream = request.getInputStream();
            byte[] body = stream.readNBytes(limit);
            if (stream.read() >= 0) {
                throw tooLarge.refusal("at most " + limit + " bytes", "more");
            }
            if (body.length < declared) {
                throw HttpReason.BODY_UNREADABLE.refusal(declared + " bytes", body.length + " bytes");
            }
            return body;
        } catch (IOException | IllegalStateException e) {
            throw HttpReason.BODY_UNREADABLE.refusal("a whole body", String.valueOf(e.getMessage()), e);
        }
    }
}
