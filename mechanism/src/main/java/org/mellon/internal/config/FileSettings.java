package org.mellon.internal.config;

import java.util.List;
import java.util.Optional;

/** The file in Apache syntax. */
public final class FileSettings {
    public static final Setting<Optional<Resource.Local>> CONFIG =
            Setting.global("config", Optional.empty(), Syntax.optional(ValueSyntax.LOCAL_FILE));

    /** Public paths that other applications serve, so that the file's rules for them are not ours to enforce. */
    public static final Setting<List<String>> OTHER_PATHS =
            Setting.global("otherPaths", List.of(), Syntax.list(UrlSyntax.PATH));

    private FileSettings() {}
}
