package org.mellon.internal.session.store;

import com.google.common.base.Throwables;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.Setting;
import org.mellon.internal.config.Settings;
import org.mellon.internal.diagnostics.LogText;

/** A store setting that cannot work. */
public final class StoreStartException extends Exception {
    private static final long serialVersionUID = 1L;

    private final transient Setting<?> setting;
    private final String problem;
    private final String fix;

    public StoreStartException(Setting<?> setting, String problem, String fix) {
        this.setting = setting;
        this.problem = problem;
        this.fix = fix;
    }

    /** Quotes the innermost cause, which says the most. */
    public StoreStartException(Setting<?> setting, String problem, Throwable cause, String fix) {
        this(
                setting,
                problem + ": " + LogText.quote(Throwables.getRootCause(cause).toString()) + ".",
                fix);
        initCause(cause);
    }

    public void addTo(Faults faults, Settings root) {
        System.getLogger("org.mellon.store").log(System.Logger.Level.DEBUG, problem, this);
        faults.error(root.origin(setting), problem, fix);
    }
}
