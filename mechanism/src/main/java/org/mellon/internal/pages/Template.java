package org.mellon.internal.pages;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * HTML with two of Mustache's forms: a value {@code {{name}}} and a section {@code {{#name}}...{{/name}}}. It has no
 * form that leaves a value unescaped, and each name is checked when it is parsed.
 *
 * @param wholeDocument whether it has its own {@code <html>}, and so needs no layout
 */
record Template(List<Part> parts, boolean wholeDocument) {
    private static final Pattern TOKEN = Pattern.compile("\\{\\{(?:\\s*([#/]?)\\s*([\\w.-]+)\\s*}})?");
    private static final Pattern DOCUMENT = Pattern.compile("(?im)^\\s*<(?:!doctype|html)\\b");

    /** A tag, up to a value that stands outside its quotation marks, where a blank would start another attribute. */
    private static final Pattern UNQUOTED =
            Pattern.compile("<[a-zA-Z](?:\"[^\"]*+\"|'[^']*+'|\\{\\{\\s*[#/]|[^<>\"'{]++)*+\\{\\{");

    /** A piece of a template. */
    sealed interface Part {}

    record Literal(String html) implements Part {}

    record Value(String name) implements Part {}

    record Section(String name, List<Part> body) implements Part {}

    /** What is wrong with a template, and how to put it right. */
    static final class Fault extends Exception {
        private static final long serialVersionUID = 1L;

        final String fix;

        Fault(String problem, String fix) {
            super(problem);
            this.fix = fix;
        }
    }

    /**
     * Reads a page's template. Among the page's names, {@code #list} can only be a section, and {@code list/name} is
     * known only inside that section.
     *
     * @param keys those of the words; a name with a dot is one
     */
    static Template parse(String source, Page page, Collection<String> keys) throws Fault {
        Parser parser = new Parser(source, page, keys);
        List<Part> parts = parser.until("");
        Matcher unquoted = UNQUOTED.matcher(source);
        if (unquoted.find()) {
            throw parser.fault(
                    unquoted.end(), "a placeholder stands in a tag without quotation marks.", "Write a=\"{{name}}\".");
        }
        List<String> required = new ArrayList<>(page.required());
        if (parser.used.contains("action")) {
            required.add("fields");
        }
        for (String name : required) {
            if (!parser.used.contains(name)) {
                throw new Fault("It lacks " + shown(name) + ".", "Add it: the page cannot work without.");
            }
        }
        return new Template(parts, DOCUMENT.matcher(source).find());
    }

    private static String shown(String name) {
        int slash = name.indexOf('/');
        return "{{" + name.substring(slash + 1) + "}}" + (slash < 0 ? "" : " in {{#" + name.substring(0, slash) + "}}");
    }

    /** Fills in values: text, {@link Html}, a boolean, or a list of maps of them. */
    String render(Map<String, ?> values, Messages words) {
        StringBuilder html = new StringBuilder();
        render(parts, values, words, html);
        return html.toString();
    }

    private static void render(List<Part> parts, Map<?, ?> values, Messages words, StringBuilder html) {
        for (Part part : parts) {
            if (part instanceof Literal literal) {
                html.append(literal.html());
            } else if (part instanceof Value named) {
                Object value = valueOf(named.name(), values, words);
                html.append(value instanceof Html ? value.toString() : Html.text(value.toString()));
            } else if (part instanceof Section section) {
                Object value = valueOf(section.name(), values, words);
                if (value instanceof List<?> items) {
                    for (Object item : items) {
                        Map<Object, Object> inner = new HashMap<>(values);
                        inner.putAll((Map<?, ?>) item);
                        render(section.body(), inner, words, html);
                    }
                } else if (!value.equals("") && !value.equals(false)) {
                    render(section.body(), values, words, html);
                }
            }
        }
    }

    private static Object valueOf(String name, Map<?, ?> values, Messages words) {
        Object value = name.contains(".") ? words.get(name) : values.get(name);
        return value == null ? "" : value;
    }

    private static final class Parser {
        private final String source;
        private final List<String> allowed;
        private final Collection<String> keys;
        private final Matcher token;
        private final List<String> open = new ArrayList<>();
        private final Set<String> used = new HashSet<>();
        private int position;

        Parser(String source, Page page, Collection<String> keys) {
            this.source = source;
            this.allowed = page.allowed();
            this.keys = keys;
            this.token = TOKEN.matcher(source);
        }

        /** Reads to the end of that section, or of the template if the name is empty. */
        List<Part> until(String section) throws Fault {
            int opened = position;
            List<Part> parts = new ArrayList<>();
            while (token.find()) {
                parts.add(new Literal(source.substring(position, token.start())));
                position = token.end();
                String name = token.group(2);
                if (name == null) {
                    throw fault(position, "{{ starts no placeholder.", "Write {{name}}, {{#name}} or {{/name}}.");
                } else if (token.group(1).equals("/")) {
                    if (!name.equals(section)) {
                        throw fault(position, token.group() + " closes no open section.", "Close the inner one first.");
                    }
                    return parts;
                }
                parts.add(part(name, token.group(1).equals("#")));
            }
            if (!section.isEmpty()) {
                throw fault(opened, "{{#" + section + "}} is not closed.", "Add {{/" + section + "}}.");
            }
            parts.add(new Literal(source.substring(position)));
            return parts;
        }

        private Part part(String name, boolean isSection) throws Fault {
            String known = name.contains(".") && keys.contains(name) ? name : declared(name, isSection);
            if (known == null) {
                throw fault(
                        position,
                        token.group() + " is unknown here.",
                        "Use a key of messages.properties that has a dot, or one of "
                                + allowed.stream().map(Template::shown).toList() + ".");
            }
            if (!isSection) {
                used.add(known);
                return new Value(name);
            }
            used.add("#" + name);
            open.add(name);
            List<Part> body = until(name);
            open.remove(open.size() - 1);
            return new Section(name, body);
        }

        private @Nullable String declared(String name, boolean isSection) {
            List<String> spellings = new ArrayList<>(isSection ? List.of(name, "#" + name) : List.of(name));
            open.forEach(list -> spellings.add(list + "/" + name));
            return spellings.stream().filter(allowed::contains).findFirst().orElse(null);
        }

        Fault fault(int at, String problem, String fix) {
            return new Fault("In line " + source.substring(0, at).lines().count() + ", " + problem, fix);
        }
    }
}
