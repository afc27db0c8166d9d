package org.mellon.internal.access;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mellon.internal.config.VariableSettings.Rename;
import org.mellon.internal.identity.ScopedAttributes;

/** Readable names for attributes: those of the common OIDs and claim URIs, and the application's own renames. */
public final class AttributeAliases implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final String X500 = "urn:oid:2.5.4.";
    private static final String COSINE = "urn:oid:0.9.2342.19200300.100.1.";
    private static final String INET_ORG = "urn:oid:2.16.840.1.113730.3.1.";
    private static final String EDU_PERSON = "urn:oid:1.3.6.1.4.1.5923.1.1.1.";
    private static final String CLAIMS = "http://schemas.xmlsoap.org/ws/2005/05/identity/claims/";
    private static final String MICROSOFT = "http://schemas.microsoft.com/identity/claims/";
    private static final String MICROSOFT_2008 = "http://schemas.microsoft.com/ws/2008/06/identity/claims/";
    private static final String MACE = "urn:mace:dir:attribute-def:";

    private static final Map<String, List<String>> COMMON = Map.ofEntries(
            ldap("uid", COSINE + 1),
            ldap("mail", COSINE + 3, CLAIMS + "emailaddress", "urn:oid:1.2.840.113549.1.9.1"),
            ldap("mobile", COSINE + 41, CLAIMS + "mobilephone"),
            ldap("cn", X500 + 3, "http://schemas.xmlsoap.org/claims/CommonName"),
            ldap("sn", X500 + 4, CLAIMS + "surname"),
            ldap("o", X500 + 10),
            ldap("ou", X500 + 11),
            ldap("title", X500 + 12),
            ldap("telephoneNumber", X500 + 20),
            ldap("givenName", X500 + 42, CLAIMS + "givenname"),
            ldap("departmentNumber", INET_ORG + 2),
            ldap("employeeNumber", INET_ORG + 3),
            ldap("employeeType", INET_ORG + 4),
            ldap("preferredLanguage", INET_ORG + 39),
            ldap("displayName", INET_ORG + 241, MICROSOFT + "displayname"),
            ldap("eduPersonAffiliation", EDU_PERSON + 1),
            ldap("eduPersonPrimaryAffiliation", EDU_PERSON + 5),
            ldap("eduPersonPrincipalName", EDU_PERSON + 6),
            ldap("eduPersonEntitlement", EDU_PERSON + 7),
            ldap("eduPersonScopedAffiliation", EDU_PERSON + 9),
            ldap("eduPersonTargetedID", EDU_PERSON + 10),
            ldap("eduPersonAssurance", EDU_PERSON + 11),
            ldap("eduPersonUniqueId", EDU_PERSON + 13),
            ldap("eduPersonOrcid", EDU_PERSON + 16),
            ldap("isMemberOf", "urn:oid:1.3.6.1.4.1.5923.1.5.1.1"),
            alias("memberOf", "urn:oid:1.2.840.113556.1.2.102"),
            alias("schacHomeOrganization", "urn:oid:1.3.6.1.4.1.25178.1.2.9"),
            alias("subject-id", "urn:oasis:names:tc:SAML:attribute:subject-id"),
            alias("pairwise-id", "urn:oasis:names:tc:SAML:attribute:pairwise-id"),
            alias("name", CLAIMS + "name"),
            alias("upn", CLAIMS + "upn"),
            alias("objectId", MICROSOFT + "objectidentifier"),
            alias("tenantId", MICROSOFT + "tenantid"),
            alias("windowsAccountName", MICROSOFT_2008 + "windowsaccountname"),
            alias("groups", MICROSOFT_2008 + "groups", "http://schemas.xmlsoap.org/claims/Group"),
            alias("role", MICROSOFT_2008 + "role"));

    private static final Pattern SUFFIX = Pattern.compile("_(?:[0-9]+|n)$");

    private final Map<String, List<String>> own = new HashMap<>();
    private final Set<String> scopedNames = new HashSet<>();

    AttributeAliases(Collection<Rename> renames) {
        for (Rename rename : renames) {
            own.computeIfAbsent(rename.name(), name -> new ArrayList<>()).add(rename.attribute());
            if (ScopedAttributes.isScoped(rename.attribute())) {
                scopedNames.add(rename.name().toLowerCase(Locale.ROOT));
            }
        }
    }

    static Set<String> commonNames() {
        return COMMON.keySet();
    }

    /**
     * Returns the values of the attribute of that name; failing that, of those that the application renamed to it;
     * failing that, of those commonly known by it. A value that arrives under two such names is given once.
     */
    public List<String> values(Map<String, List<String>> attributes, String name) {
        if (posesAsScoped(name)) {
            return gather(attributes, own.getOrDefault(name, List.of()));
        }
        List<String> exact = attributes.get(name);
        if (exact != null) {
            return exact;
        }
        List<String> renamed = gather(attributes, own.getOrDefault(name, List.of()));
        return renamed.isEmpty() ? gather(attributes, COMMON.getOrDefault(name, List.of())) : renamed;
    }

    /** Returns the values under all that a name can stand for, so that none hides from a condition with NOT. */
    List<String> allValues(Map<String, List<String>> attributes, String name) {
        return gather(attributes, meanings(name));
    }

    private List<String> meanings(String name) {
        List<String> names = new ArrayList<>(List.of(name));
        names.addAll(own.getOrDefault(name, List.of()));
        names.addAll(COMMON.getOrDefault(name, List.of()));
        return names;
    }

    /** Returns the attributes with new values under all that a name stands for, so that no old value still counts. */
    public Map<String, List<String>> replaced(Map<String, List<String>> attributes, String name, List<String> values) {
        Map<String, List<String>> changed = new LinkedHashMap<>(attributes);
        List<String> names = meanings(name);
        // In any letter case, since that is how userAttribute and a header's variable are found.
        Predicate<String> meant = present -> names.stream().anyMatch(present::equalsIgnoreCase);
        if (values.isEmpty()) {
            changed.keySet().removeIf(meant);
        } else {
            changed.replaceAll((present, old) -> meant.test(present) ? values : old);
            if (values(changed, name).isEmpty()) {
                changed.put(posesAsScoped(name) && own.containsKey(name) ? names.get(1) : name, values);
            }
        }
        return Collections.unmodifiableMap(changed);
    }

    /** Tells whether an IdP's attribute of this name, whose domain nobody checks, would pass for a scoped one. */
    boolean posesAsScoped(String name) {
        if ((scopedNames.isEmpty() && name.indexOf('_') < 0) || ScopedAttributes.isScoped(name)) {
            return false;
        }
        String lower = name.toLowerCase(Locale.ROOT);
        String stem = SUFFIX.matcher(lower).replaceFirst("");
        return scopedNames.contains(lower) || scopedNames.contains(stem) || ScopedAttributes.isScoped(stem);
    }

    private static List<String> gather(Map<String, List<String>> attributes, List<String> names) {
        return names.stream()
                .flatMap(name -> attributes.getOrDefault(name, List.of()).stream())
                .distinct()
                .toList();
    }

    private static Map.Entry<String, List<String>> alias(String alias, String... names) {
        return Map.entry(alias, List.of(names));
    }

    private static Map.Entry<String, List<String>> ldap(String alias, String... names) {
        return Map.entry(
                alias, Stream.concat(Stream.of(names), Stream.of(MACE + alias)).toList());
    }
}
