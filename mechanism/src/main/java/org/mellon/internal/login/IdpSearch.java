package org.mellon.internal.login;

import com.google.common.base.Splitter;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mellon.internal.config.PublicAddress;
import org.mellon.internal.saml.idp.IdentityProvider;

/** Finds IdPs by name, in any language, or by domain, whatever the case and accents. */
final class IdpSearch {
    private static final Pattern ACCENTS = Pattern.compile("\\p{M}+");

    /** An IdP and its names and domains, folded, each on a line of its own. */
    private record Indexed(IdentityProvider idp, String lines) {}

    private final List<Indexed> index;

    IdpSearch(List<IdentityProvider> idps) {
        this.index = idps.stream()
                .filter(idp -> !idp.hiddenFromDiscovery())
                .map(IdpSearch::index)
                .sorted(Comparator.comparing(Indexed::lines))
                .toList();
    }

    private static Indexed index(IdentityProvider idp) {
        List<String> lines = new ArrayList<>(List.of(name(idp, List.of())));
        lines.addAll(idp.displayNames().values());
        lines.addAll(idp.domains());
        PublicAddress.parse(idp.entityId()).ifPresent(address -> lines.add(address.host()));
        return new Indexed(idp, fold("\n" + String.join("\n", lines) + "\n"));
    }

    private static String fold(String text) {
        return ACCENTS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD))
                .replaceAll("")
                .toLowerCase(Locale.ROOT);
    }

    /** Returns exact matches, then those that begin with the query, then all that contain each of its words. */
    List<IdentityProvider> find(String query) {
        String wanted = fold(query.substring(query.lastIndexOf('@') + 1));
        List<String> words = Splitter.on(' ').omitEmptyStrings().splitToList(wanted);
        List<String> exactly = withParentDomains(wanted).stream()
                .map(line -> "\n" + line + "\n")
                .toList();
        String start = "\n" + wanted;
        List<IdentityProvider> exact = new ArrayList<>();
        List<IdentityProvider> starting = new ArrayList<>();
        List<IdentityProvider> containing = new ArrayList<>();
        for (Indexed entry : index) {
            if (exactly.stream().anyMatch(entry.lines()::contains)) {
                exact.add(entry.idp());
            } else if (words.stream().allMatch(entry.lines()::contains)) {
                (entry.lines().contains(start) ? starting : containing).add(entry.idp());
            }
        }
        return Stream.of(exact, starting, containing).flatMap(List::stream).toList();
    }

    /** An address at {@code cs.example.edu} belongs to the IdP of {@code example.edu}. */
    private static List<String> withParentDomains(String text) {
        List<String> domains = new ArrayList<>(List.of(text));
        for (int dot = text.indexOf('.');
                dot != text.lastIndexOf('.') && domains.size() < 4;
                dot = text.indexOf('.', dot + 1)) {
            domains.add(text.substring(dot + 1));
        }
        return domains;
    }

    /** Returns the name in the visitor's language, else in English, else in any, else the entity ID. */
    static String name(IdentityProvider idp, List<Locale> languages) {
        Map<String, String> names = idp.displayNames();
        return Stream.concat(languages.stream(), Stream.of(Locale.ENGLISH))
                .flatMap(wanted -> Stream.concat(
                        names.keySet().stream().filter(tag -> tag.equalsIgnoreCase(wanted.toLanguageTag())),
                        names.keySet().stream()
                                .filter(tag ->
                                        Locale.forLanguageTag(tag).getLanguage().equals(wanted.getLanguage()))))
                .findFirst()
                .map(names::get)
                .or(() -> names.values().stream().findFirst())
                .orElse(idp.entityId());
    }
}
