package org.mellon.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Utf8;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mellon.internal.config.TextFiles;

/** Finds the SAML messages in what people have: XML, base64, a form body, a URL, an HTML form or a HAR file. */
final class Capture {
    static final String FORMS =
            "XML, base64, a form body, a redirect URL, an HTML form or a HAR file; - is standard input.";

    private static final Pattern XML = Pattern.compile("\\s*+<(?!(?i:!doctype html|html|head|body|form|input)\\b)");
    private static final Pattern JSON = Pattern.compile("\\s*+\\{");
    private static final Pattern DECLARATION = Pattern.compile("^\\s*+(?:<\\?xml\\s[^>]*>)?");
    private static final Pattern ENCODING = Pattern.compile("encoding\\s*=\\s*[\"'](?!(?i:utf))");

    /** A parameter as a URL has it, or as a browser's developer tools show it. */
    private static final Pattern PARAMETER =
            Pattern.compile("SAML(?:Request|Response)[\"']?(?:=|:\\s*+|\\t|\\n)[\"']?+([\\w+/=%\\s-]++)");

    private static final Pattern NEXT_PARAMETER = Pattern.compile("\\s(?:RelayState|SigAlg|Signature|HTTP/\\d)\\b");
    private static final Pattern INPUT = Pattern.compile("<input\\s[^<>]*+>", Pattern.CASE_INSENSITIVE);
    private static final Pattern INPUT_NAME = Pattern.compile("(?i:name)=[\"']?SAML(?:Request|Response)");
    private static final Pattern INPUT_VALUE = Pattern.compile("(?i:value)=[\"']([^\"']++)");
    private static final Pattern ENTITY = Pattern.compile("&#(x?)(\\p{XDigit}{1,2});");

    private Capture() {}

    /** Returns the XML of each message, in order; there is at least one. */
    static List<byte[]> messages(byte[] file) throws Failure {
        String text = TextFiles.decode(file);
        if (text.isBlank()) {
            throw Failure.faulty("The input is empty.");
        }
        if (XML.matcher(text).lookingAt()) {
            return List.of(xml(file, text));
        }
        boolean json = JSON.matcher(text).lookingAt();
        Set<String> values = json ? inJson(text) : inText(text);
        if (values.isEmpty() && text.contains("SAMLart=")) {
            throw Failure.faulty(
                    "This holds only an artifact. The message is fetched from the IdP, and never passes the"
                            + " browser: the server's diagnostics show it.");
        }
        List<byte[]> messages = new ArrayList<>();
        for (String value : values.isEmpty() && !json ? Set.of(text) : values) {
            PastedBase64.toXml(value).ifPresent(messages::add);
        }
        if (messages.isEmpty()) {
            throw Failure.faulty(
                    values.isEmpty()
                            ? "No SAML message was found. Give XML, base64, a form body, a redirect URL or a HAR file"
                                    + " that was exported with its request bodies."
                            : "The SAML parameter is not base64 of XML. It may be cut short, or have been redacted.");
        }
        return messages;
    }

    /** Editors re-encode a file and leave its XML declaration, so that counts only where the bytes are not Unicode. */
    private static byte[] xml(byte[] file, String text) {
        Matcher declaration = DECLARATION.matcher(text);
        if (text.indexOf('\uFFFD') < 0 || Utf8.isWellFormed(file)) {
            return declaration.replaceFirst("").getBytes(UTF_8);
        }
        if (declaration.find() && ENCODING.matcher(declaration.group()).find()) {
            return file;
        }
        // A wrong guess cannot pass unseen, since it breaks the signature.
        return DECLARATION
                .matcher(new String(file, Charset.forName("windows-1252")))
                .replaceFirst("")
                .getBytes(UTF_8);
    }

    private static Set<String> inText(String text) {
        Set<String> values = new LinkedHashSet<>();
        PARAMETER
                .matcher(text)
                .results()
                .forEach(found -> values.add(NEXT_PARAMETER.split(found.group(1), 2)[0]));
        INPUT.matcher(text)
                .results()
                .filter(input -> INPUT_NAME.matcher(input.group()).find())
                .flatMap(input -> INPUT_VALUE.matcher(input.group()).results())
                .forEach(value -> values.add(ENTITY.matcher(value.group(1)).replaceAll(Capture::unescape)));
        return values;
    }

    private static String unescape(MatchResult entity) {
        boolean hex = !entity.group(1).isEmpty() || !entity.group(2).chars().allMatch(Character::isDigit);
        return Matcher.quoteReplacement(Character.toString(Integer.parseInt(entity.group(2), hex ? 16 : 10)));
    }

    /** Reads only the requests of a HAR file, since the responses can be huge. */
    private static Set<String> inJson(String text) throws Failure {
        Set<String> values = new LinkedHashSet<>();
        try (JsonParser parser = new ObjectMapper()
                .reader()
                .with(JsonReadFeature.ALLOW_TRAILING_COMMA)
                .createParser(text)) {
            while (parser.nextToken() != null) {
                if (parser.currentToken() == JsonToken.START_OBJECT && "request".equals(parser.currentName())) {
                    values.addAll(inRequest(parser.readValueAsTree()));
                }
            }
        } catch (IOException e) {
            String problem = e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage();
            throw Failure.faulty("This looks like a HAR file, but is not valid JSON: " + problem);
        }
        return values;
    }

    private static Set<String> inRequest(JsonNode request) {
        Set<String> values = inText(request.path("url").asText() + "&"
                + request.at("/postData/text").asText());
        if (values.isEmpty()) {
            for (JsonNode parameter : request.at("/postData/params")) {
                if (parameter.path("name").asText().matches("SAML(Request|Response)")) {
                    values.add(parameter.path("value").asText());
                }
            }
        }
        return values;
    }
}
