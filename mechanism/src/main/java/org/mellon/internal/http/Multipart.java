package org.mellon.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mellon.internal.diagnostics.Refusal;

/** Splits {@code multipart/form-data}. Containers do that only for servlets that ask for it. */
final class Multipart {
    private static final int MAX_HEADER_BYTES = 8192;
    private static final Pattern BOUNDARY =
            Pattern.compile("(?i);\\s*boundary=(?:\"([^\"]{1,70})\"|([^;\\s\"]{1,70}))");
    private static final Pattern DISPOSITION = Pattern.compile("(?imd)^content-disposition:([^\r\n]*)");
    private static final Pattern TYPE = Pattern.compile("(?imd)^content-type:([^\r\n]*)");
    private static final Pattern PARAMETER = Pattern.compile(";\\s*+([\\w*]++)=(?:\"([^\"]*+)\"|([^;\\s]*+))");

    private Multipart() {}

    /** Each character of the body, and of the names and texts returned, stands for one byte. */
    static List<SavedForm.Field> parse(String contentType, String body) throws Refusal {
        Matcher boundary = BOUNDARY.matcher(contentType);
        if (!boundary.find()) {
            throw HttpReason.POST_MALFORMED.refusal("a boundary", contentType);
        }
        String delimiter = "\r\n--" + Objects.requireNonNullElse(boundary.group(1), boundary.group(2));
        String text = "\r\n" + body;
        List<SavedForm.Field> fields = new ArrayList<>();
        int at = text.indexOf(delimiter);
        while (at >= 0) {
            int start = at + delimiter.length();
            if (text.startsWith("--", start)) {
                return fields;
            }
            at = text.indexOf(delimiter, start);
            if (at >= 0) {
                SavedForm.add(fields, field(text.substring(start, at)));
            }
        }
        throw HttpReason.POST_MALFORMED.refusal("a closing boundary", "none");
    }

    private static SavedForm.Field field(String part) throws Refusal {
        int blankLine = part.indexOf("\r\n\r\n");
        if (blankLine < 0 || blankLine > MAX_HEADER_BYTES) {
            throw HttpReason.POST_MALFORMED.refusal(
                    "a part's headers, of at most " + MAX_HEADER_BYTES + " bytes", "no end to them");
        }
        String headers = part.substring(0, blankLine);
        String content = part.substring(blankLine + 4);
        Map<String, String> disposition = new HashMap<>();
        PARAMETER
                .matcher(header(DISPOSITION, headers))
                .results()
                .forEach(parameter -> disposition.putIfAbsent(
                        parameter.group(1).toLowerCase(Locale.ROOT),
                        Objects.requireNonNullElse(parameter.group(2), parameter.group(3))));
        String name = disposition.get("name");
        if (name == null) {
            throw HttpReason.POST_MALFORMED.refusal("a name for each part", headers);
        }
        String fileName = disposition.get("filename");
        return fileName == null
                ? new SavedForm.Field(name, content, Optional.empty())
                : new SavedForm.Field(
                        name,
                        Base64.getEncoder().encodeToString(content.getBytes(ISO_8859_1)),
                        Optional.of(new SavedForm.Upload(fileName, header(TYPE, headers))));
    }

    private static String header(Pattern pattern, String headers) {
        Matcher header = pattern.matcher(headers);
        return header.find() ? header.group(1).strip() : "";
    }
}
