package org.mellon.internal.config.source;

import static org.mellon.internal.config.source.PropertyNames.PREFIX;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.mellon.internal.config.Catalogue;

/** The start of the properties that hold for one application alone, such as {@code mellon.application.hr.}. */
public record ApplicationPrefix(String text) {
    private static final String ANY = PREFIX + "application.";

    public static ApplicationPrefix of(String contextPath) {
        String name = contextPath.replaceAll("^/|/$", "");
        return new ApplicationPrefix(ANY + (name.isEmpty() ? "ROOT" : name) + ".");
    }

    /** Returns this application's own name for a general property. */
    String ownNameOf(String general) {
        return text + general.substring(PREFIX.length());
    }

    /** Returns what follows the prefix in a name, however the environment has changed its case and punctuation. */
    Optional<String> restOf(String name) {
        return plain(name).startsWith(plain(text))
                ? Optional.of(plain(name).substring(plain(text).length()))
                : Optional.empty();
    }

    /** Tells whether a property is another application's, which checks it. */
    public boolean isAnothers(String name) {
        return restOf(name)
                // Another's name may begin with ours: hr-admin, beside hr.
                .map(rest -> !rest.startsWith("location.") && (rest.contains(".location.") || endsWithSetting(rest)))
                .orElseGet(() -> plain(name).startsWith(ANY) && plain(name).indexOf('.', ANY.length()) > 0);
    }

    private static boolean endsWithSetting(String rest) {
        return Stream.concat(Stream.of("locations"), Catalogue.all().stream().map(setting -> setting.name()))
                .anyMatch(setting -> rest.endsWith("." + plain(setting)));
    }

    private static String plain(String name) {
        return name.replaceAll("[^A-Za-z0-9]", ".").toLowerCase(Locale.ROOT);
    }
}
