package org.mellon.internal.config;

import java.util.List;

/** Gathers what one source says about one location, and records what is wrong with it. */
public final class Layer {
    private final boolean location;
    private final Faults faults;
    private Settings settings = Settings.DEFAULTS;

    private Layer(boolean location, Faults faults) {
        this.location = location;
        this.faults = faults;
    }

    public static Layer root(Faults faults) {
        return new Layer(false, faults);
    }

    public static Layer location(Faults faults) {
        return new Layer(true, faults);
    }

    public Settings settings() {
        return settings;
    }

    /** Reads a whole value, as a property holds it. */
    public void addText(Setting<?> setting, String text, FileBase files, String origin) {
        try {
            for (List<String> row : setting.syntax().splitter().split(text)) {
                addRow(setting, row, files, origin);
            }
        } catch (BadValue e) {
            e.report(origin, faults);
        }
    }

    /** Reads one value, or one more item of a list. */
    public <T> void addRow(Setting<T> setting, List<String> words, FileBase files, String origin) {
        Syntax<T> syntax = setting.syntax();
        if (syntax.none().isPresent() && isNone(words)) {
            set(setting, syntax.none().get(), origin);
            return;
        }
        try {
            T value = syntax.reader().read(words, files);
            set(setting, settings.isSet(setting) ? syntax.joiner().apply(settings.get(setting), value) : value, origin);
        } catch (BadValue e) {
            e.report(origin, faults);
        }
    }

    public <T> void set(Setting<T> setting, T value, String origin) {
        if (location && !setting.perLocation()) {
            faults.error(origin, "This has one value for the whole application.", "Move it out of the location.");
        } else {
            settings = settings.with(setting, value, origin);
        }
    }

    private static boolean isNone(List<String> words) {
        return words.equals(List.of(Syntax.NONE)) || words.equals(List.of("", Syntax.NONE));
    }
}
