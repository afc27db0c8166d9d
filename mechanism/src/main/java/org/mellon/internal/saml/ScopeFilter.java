package org.mellon.internal.saml;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.mellon.internal.diagnostics.LogText;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.diagnostics.Trace;
import org.mellon.internal.diagnostics.Trace.Outcome;
import org.mellon.internal.identity.ScopedAttributes;
import org.mellon.internal.saml.idp.IdentityProvider;
import org.mellon.internal.saml.idp.TrustReason;

/** Keeps an IdP from speaking for the users of another's domain. */
final class ScopeFilter {
    private static final System.Logger LOG = System.getLogger(ScopeFilter.class.getName());
    private static final String CHECK = "attribute scope";
    private static final int MAX_SCOPE_LENGTH = 253;
    private static final int MAX_PATTERN_SIZE = 50_000;
    private static final Pattern COUNT = Pattern.compile("(\\d+),?}");

    private ScopeFilter() {}

    /**
     * Returns the attributes without affiliations of foreign domains.
     *
     * @throws Refusal if an identifier is of a foreign domain
     */
    static Map<String, List<String>> check(IdentityProvider idp, Map<String, List<String>> attributes, Trace trace)
            throws Refusal {
        Set<String> otherScopes = idp.otherScopes();
        if (!idp.isHeldToScopes() && otherScopes != null && otherScopes.isEmpty()) {
            return attributes;
        }
        Map<String, List<String>> checked = attributes;
        for (Map.Entry<String, List<String>> attribute : attributes.entrySet()) {
            String name = attribute.getKey();
            if (!ScopedAttributes.isScoped(name)) {
                continue;
            }
            if (otherScopes == null) {
                throw TrustReason.METADATA_UNAVAILABLE.refusal(
                        "the scopes of all other IdPs, to check " + name, "A metadata source has never answered.");
            }
            Map<Boolean, List<String>> byScope = attribute.getValue().stream()
                    .collect(Collectors.partitioningBy(
                            value -> idp.isHeldToScopes() ? isInScope(idp, value) : isOutside(otherScopes, value)));
            List<String> foreign = byScope.getOrDefault(false, List.of());
            if (foreign.isEmpty()) {
                trace.check(CHECK, Outcome.PASSED, expected(idp), name);
                continue;
            }
            String actual = name + " = " + foreign;
            if (ScopedAttributes.isIdentifier(name)) {
                trace.check(CHECK, Outcome.FAILED, expected(idp), actual);
                throw TrustReason.SCOPE_MISMATCH.refusal(expected(idp), actual);
            }
            trace.note("dropped as out of scope", actual);
            LOG.log(
                    System.Logger.Level.WARNING,
                    "Dropped " + LogText.quote(actual) + ", which is outside the scopes of "
                            + LogText.quote(idp.entityId()));
            Map<String, List<String>> copy = new LinkedHashMap<>(checked);
            copy.put(name, List.copyOf(byScope.getOrDefault(true, List.of())));
            checked = Collections.unmodifiableMap(copy);
        }
        return checked;
    }

    private static String expected(IdentityProvider idp) {
        if (!idp.isHeldToScopes()) {
            return "no value in the scope of another trusted IdP";
        }
        return "a value ending in @ and one of "
                + idp.scopes().stream().map(IdentityProvider.Scope::text).toList();
    }

    private static boolean isOutside(Set<String> otherScopes, String value) {
        String folded = value.strip().toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
        return !otherScopes.contains(folded.substring(folded.lastIndexOf('@') + 1));
    }

    private static boolean isInScope(IdentityProvider idp, String value) {
        int at = value.indexOf('@');
        if (at <= 0 || at != value.lastIndexOf('@') || value.length() - at - 1 > MAX_SCOPE_LENGTH) {
            return false;
        }
        String domain = value.substring(at + 1);
        // ASCII only, or a letter such as the dotless i would fold into another's domain.
        return domain.chars().allMatch(c -> c > ' ' && c < 0x7f)
                && idp.scopes().stream()
                        .anyMatch(scope -> scope.regexp()
                                ? matches(scope.text(), domain)
                                : scope.text().equalsIgnoreCase(domain));
    }

    // Both pattern and text come from the IdP, so matching is by RE2, in linear time.
    private static boolean matches(String pattern, String domain) {
        try {
            return size(pattern) <= MAX_PATTERN_SIZE && Pattern.matches(pattern, domain);
        } catch (PatternSyntaxException | StackOverflowError e) {
            return false;
        }
    }

    /** Returns an upper bound on the pattern's length once RE2 has written out its counted repetitions. */
    private static double size(String pattern) {
        double size = pattern.length();
        for (Matcher count = COUNT.matcher(pattern); count.find(); ) {
            size *= Math.max(1, Double.parseDouble(count.group(1)));
        }
        return size;
    }
}
