package org.mellon.internal.config;

import java.util.Optional;

/** The trace of requests. */
public final class DiagnosticsSettings {
    public static final Setting<Boolean> DIAGNOSTICS = Setting.global("diagnostics", false, Syntax.FLAG);

    /** A path, or a pipe sign and a program. */
    public static final Setting<Optional<String>> DIAGNOSTICS_FILE =
            Setting.global("diagnosticsFile", Optional.empty(), Syntax.optional(ValueSyntax.FILE_OR_PIPE));

    private DiagnosticsSettings() {}
}
