package org.mellon.internal.pages;

/** Markup that we built, and so the only kind of value that a template does not escape. */
public final class Html {
    private final StringBuilder markup = new StringBuilder();

    public static String text(String value) {
        StringBuilder escaped = new StringBuilder(value.length() + 16);
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            switch (c) {
                case '&' -> escaped.append("&amp;");
                case '<' -> escaped.append("&lt;");
                case '>' -> escaped.append("&gt;");
                case '"' -> escaped.append("&quot;");
                case '\'', '\r', '\n' -> escaped.append("&#").append((int) c).append(';');
                default -> escaped.append(c);
            }
        }
        return escaped.toString();
    }

    /** Appends a line of markup, with each {@code {}} replaced by the next value as text. */
    Html add(String template, String... values) {
        int from = 0;
        for (String value : values) {
            int at = template.indexOf("{}", from);
            markup.append(template, from, at).append(text(value));
            from = at + 2;
        }
        markup.append(template, from, template.length()).append('\n');
        return this;
    }

    Html hidden(String name, String value) {
        return add("<input type=\"hidden\" name=\"{}\" value=\"{}\">", name, value);
    }

    @Override
    public String toString() {
        return markup.toString();
    }
}
