package org.mellon.internal.config.source;

import static org.mellon.internal.config.AccessSettings.CONDITIONS;
import static org.mellon.internal.config.AccessSettings.DELEGATE;
import static org.mellon.internal.config.AccessSettings.MODE;
import static org.mellon.internal.config.AccessSettings.REQUIRE_USER;

import java.util.List;
import org.mellon.Condition.Flag;
import org.mellon.Mode;
import org.mellon.internal.config.AttributeCondition;
import org.mellon.internal.config.Configuration;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.LoginSettings;
import org.mellon.internal.config.Section;
import org.mellon.internal.config.Setting;
import org.mellon.internal.config.Settings;

/** Finds rules that look as if they kept somebody out, and would not. */
final class IneffectiveRules {
    private final Configuration configuration;
    private final List<Settings> merged;
    private final Faults faults;

    IneffectiveRules(Configuration configuration, Faults faults) {
        this.configuration = configuration;
        this.merged = configuration.all();
        this.faults = faults;
    }

    void check(List<Section> sections) {
        for (Section section : sections) {
            for (Setting<?> rule : List.of(CONDITIONS, LoginSettings.IDP, LoginSettings.MAX_AUTHN_AGE)) {
                if (!section.settings().get(rule).equals(rule.defaultValue())) {
                    checkRule(section, rule);
                }
            }
            checkFlags(section.settings());
        }
        merged.stream().filter(settings -> !settings.get(DELEGATE)).forEach(this::noteMode);
    }

    private void checkRule(Section section, Setting<?> rule) {
        String origin = section.settings().origin(rule);
        List<Settings> governed = merged.stream()
                .filter(settings -> settings.origin(rule).equals(origin))
                .toList();
        if (governed.isEmpty()) {
            return;
        }
        if (!section.settings().isSet(MODE) && governed.stream().allMatch(settings -> settings.get(MODE) == Mode.OFF)) {
            faults.error(
                    origin,
                    "This is never checked, because " + governed.get(0).origin(MODE) + " sets the mode off.",
                    "Set the mode beside it.");
        } else if (rule == CONDITIONS && governed.stream().allMatch(settings -> settings.get(DELEGATE))) {
            faults.error(
                    origin,
                    "Conditions test SAML attributes, but requests here are delegated by "
                            + governed.get(0).origin(DELEGATE) + ".",
                    "Remove the conditions, or set delegate to false beside them.");
        } else if (rule == CONDITIONS && isLocationWithoutMode(section, governed)) {
            faults.error(
                    origin,
                    "In the default mode, conditions do not keep anonymous visitors out.",
                    "Set the mode beside them: auth to demand a login, or info where the application itself does.");
        }
    }

    private boolean isLocationWithoutMode(Section section, List<Settings> governed) {
        return !section.paths().covers(configuration.basePath())
                && section.settings().get(CONDITIONS).get(0).knowsAliases()
                && governed.stream().noneMatch(settings -> settings.isSet(MODE) || settings.get(REQUIRE_USER));
    }

    private void checkFlags(Settings written) {
        List<AttributeCondition> conditions = written.get(CONDITIONS);
        if (conditions.isEmpty()) {
            return;
        }
        boolean recorded = false;
        for (AttributeCondition condition : conditions) {
            if (!recorded && condition.knowsAliases() && condition.usesGroups()) {
                faults.error(
                        written.origin(CONDITIONS),
                        condition + " uses a group that no earlier condition records.",
                        "Write %% for a percent sign, or give an earlier condition the flags REG and REF.");
            }
            recorded |= condition.has(Flag.REG) && condition.has(Flag.REF);
        }
        if (conditions.get(conditions.size() - 1).has(Flag.OR)) {
            faults.notice(
                    written.origin(CONDITIONS),
                    "The last condition has OR. One of its group must still hold; mod_auth_mellon admitted everyone.");
        }
    }

    private void noteMode(Settings settings) {
        Mode mode = settings.get(MODE);
        if (mode == Mode.INFO
                && !settings.get(REQUIRE_USER)
                && !settings.get(CONDITIONS).isEmpty()) {
            faults.notice(
                    settings.origin(CONDITIONS),
                    "In mode info, a caller who fails the conditions counts as anonymous. Mode auth refuses them.");
        }
        if (mode == Mode.OFF && settings.get(REQUIRE_USER)) {
            faults.notice(
                    settings.origin(MODE),
                    "Mode off ignores sessions, but " + settings.origin(REQUIRE_USER)
                            + " demands a caller, so nobody gets in. Require all granted opens the location.");
        }
        if (mode != Mode.AUTH && configuration.root().get(MODE) == Mode.AUTH) {
            faults.notice(
                    settings.origin(MODE),
                    "This location needs no login, despite "
                            + configuration.root().origin(MODE) + ".");
        }
    }
}
