package org.mellon.internal.config.apache;

import com.google.common.collect.ImmutableSortedMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mellon.internal.config.AccessSettings;
import org.mellon.internal.config.AttributeCondition;
import org.mellon.internal.config.AttributeCondition.Kind;
import org.mellon.internal.config.BadValue;
import org.mellon.internal.config.Catalogue;
import org.mellon.internal.config.CompoundSyntax;
import org.mellon.internal.config.DiagnosticsSettings;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.FileSettings;
import org.mellon.internal.config.IdpSettings;
import org.mellon.internal.config.Layer;
import org.mellon.internal.config.LoginSettings;
import org.mellon.internal.config.SessionSettings;
import org.mellon.internal.config.Setting;
import org.mellon.internal.config.SpSettings;
import org.mellon.internal.config.Spelling;
import org.mellon.internal.config.StoreSettings;
import org.mellon.internal.config.Syntax;
import org.mellon.internal.config.ValueSyntax;
import org.mellon.internal.config.VariableSettings;
import org.mellon.internal.config.VerificationSettings;

/** The directives of mod_auth_mellon, and the settings that they stand for. */
public final class MellonDirectives {
    private static final int MANY = Integer.MAX_VALUE;
    private static final String OWN_DIRECTIVE = "MellonSetting";

    private interface Action {
        void apply(Directive directive, Layer layer) throws BadValue;
    }

    private static final Map<String, String> WITHOUT_EFFECT = caseless(Map.of(
            "MellonCacheSize", "sessions have no slots",
            "MellonCacheEntrySize", "sessions have no slots",
            "MellonLockFile", "the session store needs no lock file",
            "MellonPostDirectory", "saved POSTs are kept in the session store",
            "MellonDecoder", "it is obsolete",
            "MellonIdPPublicKeyFile", "it is obsolete, and keys come from metadata"));

    private static final Map<String, String> GUIDE_SPELLINGS = caseless(Map.of(
            "MellonDiagnosticFile", "MellonDiagnosticsFile", "MellonDiagnosticEnable", "MellonDiagnosticsEnable"));

    private static final Map<String, Action> ACTIONS = caseless(Map.ofEntries(
            one("MellonPostTTL", StoreSettings.POST_TTL),
            one("MellonPostCount", StoreSettings.POST_COUNT),
            one("MellonPostSize", StoreSettings.POST_SIZE),
            one("MellonDiagnosticsFile", DiagnosticsSettings.DIAGNOSTICS_FILE),
            one("MellonDiagnosticsEnable", DiagnosticsSettings.DIAGNOSTICS),
            one("MellonEnable", AccessSettings.MODE),
            one("MellonEndpointPath", SpSettings.ENDPOINT_PATH),
            one("MellonDefaultLoginPath", LoginSettings.DEFAULT_LOGIN_PATH),
            action("MellonRedirectDomains", MellonDirectives::redirectDomains),
            one("MellonNoCookieErrorPage", LoginSettings.NO_COOKIE_ERROR_PAGE),
            one("MellonNoSuccessErrorPage", LoginSettings.NO_SUCCESS_ERROR_PAGE),
            one("MellonSendCacheControlHeader", SessionSettings.CACHE_CONTROL),
            one("MellonPostReplay", LoginSettings.POST_REPLAY),
            one("MellonEnabledInvalidateSessionEndpoint", LoginSettings.INVALIDATE_ENDPOINT),
            action("MellonVariable", MellonDirectives::cookieName),
            action("MellonSecureCookie", MellonDirectives::secureCookie),
            one("MellonCookieDomain", SessionSettings.COOKIE_DOMAIN),
            one("MellonCookiePath", SessionSettings.COOKIE_PATH),
            one("MellonCookieSameSite", SessionSettings.COOKIE_SAME_SITE),
            inheritable("MellonSessionLength", SessionSettings.SESSION_LENGTH),
            inheritable("MellonSessionIdleTimeout", SessionSettings.IDLE_TIMEOUT),
            one("MellonUser", AccessSettings.USER_ATTRIBUTE),
            one("MellonIdP", VariableSettings.IDP_ATTRIBUTE),
            row("MellonSetEnv", VariableSettings.EXPORTS, 2, "NAME ATTRIBUTE"),
            action("MellonSetEnvNoPrefix", MellonDirectives::exportWithoutPrefix),
            one("MellonEnvPrefix", VariableSettings.ENV_PREFIX),
            action("MellonMergeEnvVars", MellonDirectives::mergeVariables),
            action("MellonEnvVarsIndexStart", MellonDirectives::indexStart),
            one("MellonEnvVarsSetCount", VariableSettings.ENV_COUNT),
            one("MellonSessionDump", VariableSettings.SESSION_DUMP),
            one("MellonSamlResponseDump", AccessSettings.SAML_RESPONSE_DUMP),
            action("MellonRequire", MellonDirectives::require),
            action("MellonCond", MellonDirectives::condition),
            one("MellonSPMetadataFile", SpSettings.SP_METADATA),
            one("MellonSPPrivateKeyFile", SpSettings.PRIVATE_KEY),
            one("MellonSPCertFile", SpSettings.CERTIFICATE),
            one("MellonSPentityId", SpSettings.ENTITY_ID),
            row("MellonOrganizationName", SpSettings.ORGANIZATION_NAME, 1, "[LANGUAGE] TEXT"),
            row("MellonOrganizationDisplayName", SpSettings.ORGANIZATION_DISPLAY_NAME, 1, "[LANGUAGE] TEXT"),
            row("MellonOrganizationURL", SpSettings.ORGANIZATION_URL, 1, "[LANGUAGE] URL"),
            one("MellonSignatureMethod", SpSettings.SIGNATURE_METHOD),
            action("MellonIdPMetadataFile", MellonDirectives::idpMetadata),
            action("MellonIdPMetadataGlob", MellonDirectives::idpMetadata),
            action("MellonIdPIgnore", (directive, layer) -> addEach(IdpSettings.IGNORED_IDPS, directive, layer)),
            one("MellonIdPCAFile", IdpSettings.IDP_CA_FILE),
            one("MellonDiscoveryURL", LoginSettings.DISCOVERY_URL),
            inheritable("MellonProbeDiscoveryTimeout", LoginSettings.PROBE_TIMEOUT),
            row("MellonProbeDiscoveryIdP", LoginSettings.PROBE_IDPS, 1, "ENTITY-ID [URL]"),
            one("MellonAuthnContextClassRef", LoginSettings.AUTHN_CONTEXTS),
            one("MellonAuthnContextComparisonType", LoginSettings.AUTHN_CONTEXT_COMPARISON),
            one("MellonSubjectConfirmationDataAddressCheck", VerificationSettings.CHECK_ADDRESS),
            one("MellonDoNotVerifyLogoutSignature", VerificationSettings.UNSIGNED_LOGOUT_IDPS),
            one("MellonECPSendIDPList", LoginSettings.ECP_SEND_IDP_LIST),
            one("MellonSendExpectHeader", LoginSettings.SEND_EXPECT_HEADER),
            action(OWN_DIRECTIVE, MellonDirectives::anySetting)));

    private final Faults faults;
    private final Set<String> noticed = new HashSet<>();

    MellonDirectives(Faults faults) {
        this.faults = faults;
    }

    public static List<String> names() {
        return Stream.concat(ACTIONS.keySet().stream(), WITHOUT_EFFECT.keySet().stream())
                .toList();
    }

    void read(Directive directive, Layer layer) {
        String name = GUIDE_SPELLINGS.getOrDefault(directive.name(), directive.name());
        Action action = ACTIONS.get(name);
        if (action != null) {
            try {
                action.apply(directive, layer);
            } catch (BadValue e) {
                e.report(directive.origin(), faults);
            }
        } else if (!WITHOUT_EFFECT.containsKey(name)) {
            faults.error(
                    directive.origin(),
                    name + " is no directive.",
                    Spelling.closest(name, names(), Math.max(4, name.length() / 3))
                            .map(meant -> "Did you mean " + meant + "?")
                            .orElse("The manual's migration page lists them all."));
        } else if (noticed.add(directive.key())) {
            faults.notice(directive.origin(), name + " has no effect: " + WITHOUT_EFFECT.get(name) + ".");
        }
    }

    private static Map.Entry<String, Action> action(String name, Action action) {
        return Map.entry(name, action);
    }

    private static Map.Entry<String, Action> one(String name, Setting<?> setting) {
        return action(name, (directive, layer) -> add(setting, directive, layer, directive.word("VALUE")));
    }

    /** A directive with at most two arguments, which make one item of a list. */
    private static Map.Entry<String, Action> row(String name, Setting<?> setting, int least, String form) {
        return action(
                name,
                (directive, layer) ->
                        layer.addRow(setting, directive.words(least, 2, form), directive.files(), directive.origin()));
    }

    /** A number of seconds, where -1 keeps the inherited one. */
    private static Map.Entry<String, Action> inheritable(String name, Setting<?> setting) {
        return action(name, (directive, layer) -> {
            String seconds = directive.word("SECONDS");
            if (!seconds.equals("-1")) {
                add(setting, directive, layer, seconds);
            }
        });
    }

    private static void add(Setting<?> setting, Directive directive, Layer layer, String... words) {
        layer.addRow(setting, List.of(words), directive.files(), directive.origin());
    }

    private static void addEach(Setting<?> setting, Directive directive, Layer layer) throws BadValue {
        directive.words(1, MANY, "VALUE...").forEach(word -> add(setting, directive, layer, word));
    }

    private static void redirectDomains(Directive directive, Layer layer) throws BadValue {
        layer.set(LoginSettings.REDIRECT_DOMAINS, List.of(), directive.origin());
        addEach(LoginSettings.REDIRECT_DOMAINS, directive, layer);
    }

    private static void cookieName(Directive directive, Layer layer) throws BadValue {
        add(SessionSettings.COOKIE_NAME, directive, layer, "mellon-" + directive.word("NAME"));
    }

    /** HttpOnly is always set, and Off does not undo an earlier On. */
    private static void secureCookie(Directive directive, Layer layer) throws BadValue {
        String flags =
                ValueSyntax.choice("on", "off", "secure", "httponly").read(directive.word("On"), directive.files());
        if (flags.equals("on") || flags.equals("secure")) {
            layer.set(SessionSettings.SECURE_COOKIE, true, directive.origin());
        }
    }

    private static void exportWithoutPrefix(Directive directive, Layer layer) throws BadValue {
        List<String> names = directive.words(2, 2, "NAME ATTRIBUTE");
        add(VariableSettings.EXPORTS, directive, layer, names.get(0), names.get(1), CompoundSyntax.NO_PREFIX);
    }

    private static void mergeVariables(Directive directive, Layer layer) throws BadValue {
        List<String> words = directive.words(1, 2, "On [SEPARATOR]");
        boolean merge = ValueSyntax.flag(words.get(0));
        if (!merge && words.size() == 2) {
            throw new BadValue("Off takes no separator.", "Remove the separator, or write On.");
        }
        String separator = words.size() == 2 ? words.get(1) : ";";
        layer.set(
                VariableSettings.ENV_SEPARATOR, merge ? Optional.of(separator) : Optional.empty(), directive.origin());
    }

    private static void indexStart(Directive directive, Layer layer) throws BadValue {
        String start = directive.word("NUMBER");
        if (!start.equals("-1")) {
            add(VariableSettings.ENV_INDEX_START, directive, layer, start.matches("-[0-9]+") ? "0" : start);
        }
    }

    private static void require(Directive directive, Layer layer) throws BadValue {
        List<String> words = directive.words(2, MANY, "ATTRIBUTE VALUE...");
        List<String> values = words.subList(1, words.size());
        addCondition(AttributeCondition.of(Kind.MELLON_REQUIRE, words.get(0), values, "[]"), directive, layer);
    }

    private static void condition(Directive directive, Layer layer) throws BadValue {
        List<String> words = directive.words(2, 3, "ATTRIBUTE VALUE [FLAG,FLAG]");
        String flags = words.size() == 3 ? words.get(2) : "[]";
        addCondition(
                AttributeCondition.of(Kind.MELLON_COND, words.get(0), words.subList(1, 2), flags), directive, layer);
    }

    private static void addCondition(AttributeCondition condition, Directive directive, Layer layer) {
        List<AttributeCondition> kept = layer.settings().get(AccessSettings.CONDITIONS).stream()
                .filter(earlier -> !condition.cancels(earlier))
                .toList();
        layer.set(AccessSettings.CONDITIONS, Syntax.concat(kept, List.of(condition)), directive.origin());
    }

    /** With several IdPs and no discovery, mod_auth_mellon's users go straight to one of them. */
    private static void idpMetadata(Directive directive, Layer layer) throws BadValue {
        List<String> words = directive.words(1, 2, "FILE [CERTIFICATE]");
        layer.addRow(IdpSettings.IDP_METADATA, words, directive.files(), directive.origin());
        if (!layer.settings().isSet(LoginSettings.IDP_CHOOSER)) {
            layer.set(LoginSettings.IDP_CHOOSER, false, directive.origin());
        }
    }

    private static void anySetting(Directive directive, Layer layer) throws BadValue {
        List<String> words = directive.words(2, MANY, "NAME VALUE");
        String name = words.get(0);
        Setting<?> setting = Catalogue.named(name)
                .filter(named -> named != FileSettings.CONFIG)
                .orElseThrow(() -> BadValue.isNot(
                        name,
                        "a setting that a file can hold",
                        Spelling.closest(name, Catalogue.names(), 3)
                                .filter(meant -> !meant.equals(FileSettings.CONFIG.name()))
                                .map(meant -> "Did you mean " + meant + "?")
                                .orElse("The manual's settings page lists them all.")));
        String text = words.size() == 2
                ? words.get(1)
                : directive.arguments().replaceAll("^\\S+|\\s# .*", "").strip();
        layer.addText(setting, text, directive.files(), directive.origin());
    }

    private static <T> Map<String, T> caseless(Map<String, T> entries) {
        return ImmutableSortedMap.copyOf(entries, String.CASE_INSENSITIVE_ORDER);
    }
}
