package org.mellon.internal.config.source;

import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.mellon.Mode;
import org.mellon.internal.config.AccessSettings;
import org.mellon.internal.config.AttributeCondition;
import org.mellon.internal.config.Configuration;
import org.mellon.internal.config.HeaderRule;
import org.mellon.internal.config.MatchBudget;
import org.mellon.internal.config.PathPattern;
import org.mellon.internal.config.Section;
import org.mellon.internal.config.Settings;
import org.mellon.internal.config.SpSettings;

/**
 * Merges the sections of all sources. Within a source, a later section overrides an earlier one. Between sources the
 * later one wins, except that what is set for the whole application never overrides what another source sets for a
 * part of it: {@code <Location />} in a file must not undo the annotation's rule for {@code /admin}.
 */
final class LayeredConfiguration implements Configuration {
    private static final long PATH_MATCHING_READS = 5_000_000;

    private final Settings defaults;
    private final List<List<Section>> sources;
    private final List<Section> narrow;
    private final String basePath;
    private final List<HeaderRule> headerRules;
    private final Map<BitSet, Settings> byMatchedSections = new ConcurrentHashMap<>();
    private final Settings root;
    private final Settings closed;

    LayeredConfiguration(
            Settings defaults, List<List<Section>> sources, String basePath, List<HeaderRule> headerRules) {
        this.headerRules = headerRules;
        this.defaults = defaults;
        this.sources = sources;
        this.basePath = basePath;
        this.narrow = sources.stream()
                .flatMap(List::stream)
                .filter(section -> !section.paths().covers(basePath))
                .toList();
        this.root = settingsOf(new BitSet());
        this.closed = root.with(AccessSettings.MODE, Mode.AUTH)
                .with(AccessSettings.DELEGATE, false)
                .with(AccessSettings.CONDITIONS, List.of(AttributeCondition.NEVER), "a location too costly to match");
    }

    @Override
    public Settings root() {
        return root;
    }

    @Override
    public Settings at(String path) {
        if (narrow.isEmpty()) {
            return root;
        }
        try {
            return settingsOf(matching(path));
        } catch (MatchBudget.Exhausted e) {
            return closed;
        }
    }

    @Override
    public boolean hasMoreLocations(String path, String other) {
        try {
            BitSet more = matching(path);
            if (!more.isEmpty()) {
                more.andNot(matching(other));
            }
            return !more.isEmpty();
        } catch (MatchBudget.Exhausted e) {
            return true;
        }
    }

    @Override
    public List<Settings> all() {
        Set<Settings> all = new LinkedHashSet<>(List.of(root));
        for (int i = 0; i < narrow.size(); i++) {
            BitSet matched = enclosing(narrow.get(i));
            matched.set(i);
            all.add(settingsOf(matched));
        }
        for (Settings settings : List.copyOf(all)) {
            all.add(at(settings.get(SpSettings.ENDPOINT_PATH)));
        }
        return List.copyOf(all);
    }

    @Override
    public String basePath() {
        return basePath;
    }

    @Override
    public List<HeaderRule> headerRules() {
        return headerRules;
    }

    private BitSet enclosing(Section inner) {
        BitSet matched = new BitSet();
        for (int i = 0; i < narrow.size(); i++) {
            PathPattern outer = narrow.get(i).paths();
            matched.set(i, outer.regex() == null && outer.matches(inner.paths().likelyStem(), new MatchBudget(0)));
        }
        return matched;
    }

    private BitSet matching(String path) {
        MatchBudget budget = new MatchBudget(PATH_MATCHING_READS);
        BitSet matched = new BitSet(narrow.size());
        for (int i = 0; i < narrow.size(); i++) {
            if (narrow.get(i).paths().matches(path, budget)) {
                matched.set(i);
            }
        }
        return matched;
    }

    private Settings settingsOf(BitSet matched) {
        Settings known = byMatchedSections.get(matched);
        return known != null ? known : byMatchedSections.computeIfAbsent(matched, this::merge);
    }

    private Settings merge(BitSet matched) {
        Settings general = defaults;
        Settings specific = Settings.DEFAULTS;
        int index = 0;
        for (List<Section> source : sources) {
            Settings own = Settings.DEFAULTS;
            for (Section section : source) {
                if (section.paths().covers(basePath)) {
                    general = general.overriddenBy(section.settings());
                    own = own.without(section.settings());
                } else if (matched.get(index++)) {
                    own = own.overriddenBy(section.settings());
                }
            }
            specific = specific.overriddenBy(own);
        }
        return general.overriddenBy(specific);
    }
}
