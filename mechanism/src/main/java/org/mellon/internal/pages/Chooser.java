package org.mellon.internal.pages;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What the IdP chooser shows.
 *
 * @param action where the search goes
 * @param fields what it must send besides the query
 * @param found how many IdPs match; the choices are the first of them
 */
public record Chooser(
        String action,
        Map<String, String> fields,
        String query,
        Optional<Choice> lastChoice,
        List<Choice> choices,
        int found) {

    /** A link that starts a login at one IdP. */
    public record Choice(String url, String name, String domain) {
        Map<String, String> values() {
            return Map.of("url", url, "name", name, "domain", domain);
        }
    }

    Map<String, Object> values(Messages words) {
        Html hidden = new Html();
        fields.forEach(hidden::hidden);
        return Map.of(
                "action", action,
                "fields", hidden,
                "query", query,
                "autofocus", lastChoice.isEmpty(),
                "lastChoice", lastChoice.stream().map(Choice::values).toList(),
                "choices", choices.stream().map(Choice::values).toList(),
                "count", words.format(countKey(), found, choices.size()));
    }

    private String countKey() {
        return switch (found) {
            case 0 -> "chooser.none";
            case 1 -> "chooser.one";
            default -> found > choices.size() ? "chooser.more" : "chooser.all";
        };
    }
}
