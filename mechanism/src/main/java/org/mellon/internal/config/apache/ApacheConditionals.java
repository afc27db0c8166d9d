package org.mellon.internal.config.apache;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mellon.internal.config.BadValue;
import org.mellon.internal.config.CompoundSyntax;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.Words;

/** Knows an Apache file's variables and modules, and decides {@code <IfDefine>}, {@code <IfModule>} and the like. */
final class ApacheConditionals {

    /** The module that only we have, so that one file can tell Apache and Mellon EE different things. */
    static final String OWN_MODULE = "mellon_ee";

    /** Modules that a site which names them can be taken to have. */
    private static final Set<String> USUAL_MODULES = Set.of(
            "alias", "authz_host", "dir", "headers", "jk", "mime", "proxy", "proxy_ajp", "proxy_http", "rewrite");

    private static final int MAX_LINE_LENGTH = 1_000_000;
    private static final int[] APACHE_VERSION = {2, 4, Integer.MAX_VALUE};
    private static final Pattern VERSION_TEST =
            Pattern.compile("<ifversion (!?)([<>=]{0,2}) ?([0-9]{1,4}(?:\\.[0-9]{1,4}){0,2})");

    private final Function<String, Optional<String>> environment;
    private final Faults faults;
    private final Map<String, String> values = new HashMap<>();
    private final Map<String, Boolean> defined = new HashMap<>();
    private final Set<String> loaded =
            new HashSet<>(Set.of(OWN_MODULE, "auth_mellon", "authn_core", "authz_core", "authz_user", "ssl"));

    ApacheConditionals(Function<String, Optional<String>> environment, Faults faults) {
        this.environment = environment;
        this.faults = faults;
    }

    /** Takes in a {@code Define}, an {@code UnDefine} or a {@code LoadModule}. */
    void learn(Directive directive) throws BadValue {
        List<String> words = Words.split(directive.arguments());
        CompoundSyntax.expect(words, 1, 2, directive.name() + " NAME [VALUE]");
        String name = words.get(0);
        if (directive.is("LoadModule")) {
            loaded.add(moduleName(name));
            return;
        }
        defined.put(name, directive.is("Define"));
        if (directive.is("UnDefine")) {
            values.remove(name);
        } else if (words.size() == 2) {
            values.put(name, words.get(1));
        }
    }

    /** Leaves an unknown variable as it is, which matters only in a directive that we act on. */
    String substitute(String line) throws BadValue {
        StringBuilder text = new StringBuilder();
        Matcher variable = Directive.VARIABLE.matcher(line);
        while (text.length() <= MAX_LINE_LENGTH && variable.find()) {
            String value = Optional.ofNullable(values.get(variable.group(1)))
                    .or(() -> environment.apply(variable.group(1)))
                    .orElse(variable.group());
            variable.appendReplacement(text, Matcher.quoteReplacement(value));
        }
        if (variable.appendTail(text).length() > MAX_LINE_LENGTH) {
            throw new BadValue("The line is longer than " + MAX_LINE_LENGTH + " characters.", "Shorten it.");
        }
        return text.toString();
    }

    /** Tells whether a conditional section applies; returns nothing for any other section. */
    Optional<Boolean> evaluate(Directive section) {
        Matcher version = VERSION_TEST.matcher(section.plain());
        if (version.matches()) {
            int[] wanted = Stream.of(version.group(3).split("\\."))
                    .mapToInt(Integer::parseInt)
                    .toArray();
            int order = Arrays.compare(APACHE_VERSION, Arrays.copyOf(wanted, APACHE_VERSION.length));
            return Optional.of(version.group(2).startsWith(order < 0 ? "<" : ">")
                    == version.group(1).isEmpty());
        }
        String subject = subject(section);
        if (!subject.matches("[\\w.-]+") || !(section.is("<IfDefine") || section.is("<IfModule"))) {
            return Optional.empty();
        }
        boolean present = section.is("<IfModule") || defined.getOrDefault(subject, false);
        return Optional.of(present != section.arguments().contains("!"));
    }

    /** Apache's command line and modules are not in the file, so access must not silently depend on a guess. */
    void reportGuess(Directive section, boolean applied) {
        String subject = subject(section);
        boolean module = section.is("<IfModule");
        boolean known = section.is("<IfVersion")
                || (module ? loaded.contains(moduleName(subject)) : defined.containsKey(subject));
        if (known || section.flattened().noneMatch(ApacheAccess::concernsAccess)) {
            return;
        }
        boolean risky = applied
                ? section.flattened().anyMatch(ApacheAccess::opens)
                        && !(module && USUAL_MODULES.contains(moduleName(subject)))
                : section.flattened().anyMatch(ApacheAccess::restricts);
        if (risky) {
            faults.error(
                    section.origin(),
                    "Access depends on this block, and the file does not tell whether Apache has " + subject + ".",
                    module
                            ? "Write its LoadModule line above, or remove the test."
                            : "Write Define " + subject + " or UnDefine " + subject + " above it.");
        } else {
            faults.notice(
                    section.origin(),
                    subject + " is taken to be " + (module ? "loaded" : "undefined") + ", so this block is "
                            + (applied ? "applied." : "skipped."));
        }
    }

    private static String subject(Directive section) {
        return section.arguments().replaceAll("[\"'!]", "").strip();
    }

    private static String moduleName(String written) {
        return written.replaceAll("^mod_|\\.c$|_module$", "");
    }
}
