package org.mellon.internal.config;

import java.util.ArrayList;
import java.util.List;

/** Cuts text into list items, and into words as Apache does. Its faults repeat no text, which may hold a password. */
public final class Words {

    private Words() {}

    /** Cuts at commas that stand outside double quotes and square brackets. */
    public static List<String> items(String text) throws BadValue {
        List<String> items = new ArrayList<>();
        boolean quoted = false;
        int brackets = 0;
        int start = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (quoted && c == '\\') {
                i++;
            } else if (c == '"') {
                quoted = !quoted;
            } else if (!quoted && (c == '[' || c == ']')) {
                brackets += c == '[' ? 1 : -1;
            } else if (!quoted && c == ',' && brackets == 0) {
                items.add(text.substring(start, i).strip());
                start = i + 1;
            }
        }
        items.add(text.substring(start).strip());
        items.removeIf(String::isEmpty);
        if (quoted || brackets != 0) {
            throw new BadValue("A quote or a bracket is not closed.", "Close it, or put the value in double quotes.");
        }
        if (items.isEmpty()) {
            throw new BadValue("The list has no item.", "Write " + Syntax.NONE + " for an empty list.");
        }
        return items;
    }

    static String unquote(String text) {
        boolean quoted = text.length() > 1 && text.charAt(0) == '"' && text.indexOf('"', 1) == text.length() - 1;
        return quoted ? text.substring(1, text.length() - 1) : text;
    }

    /** Cuts at blanks outside single or double quotes. A lone {@code #} with text after it begins a comment. */
    public static List<String> split(String line) throws BadValue {
        String text = line.strip();
        List<String> words = new ArrayList<>();
        int i = 0;
        while (i < text.length() && !text.startsWith("# ", i)) {
            if (isBlank(text.charAt(i))) {
                i++;
            } else {
                i = readWord(text, i, words);
            }
        }
        return words;
    }

    private static int readWord(String text, int start, List<String> words) throws BadValue {
        char quote = text.charAt(start);
        boolean quoted = quote == '"' || quote == '\'';
        StringBuilder word = new StringBuilder();
        int i = quoted ? start + 1 : start;
        while (i < text.length() && (quoted ? text.charAt(i) != quote : !isBlank(text.charAt(i)))) {
            if (text.startsWith("\\\\", i) || (quoted && text.startsWith("\\" + quote, i))) {
                i++;
            }
            word.append(text.charAt(i++));
        }
        if (quoted && i == text.length()) {
            throw new BadValue("A quote is not closed.", "Add the closing " + quote + ".");
        }
        words.add(word.toString());
        return i + 1;
    }

    private static boolean isBlank(char c) {
        return c == ' ' || (c >= '\t' && c <= '\r');
    }
}
