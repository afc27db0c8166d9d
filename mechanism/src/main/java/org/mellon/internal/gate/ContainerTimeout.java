package org.mellon.internal.gate;

import jakarta.servlet.http.HttpSession;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntSupplier;
import org.mellon.internal.config.IdleTimeout;
import org.mellon.internal.config.SessionSettings;
import org.mellon.internal.config.Settings;

/** The HttpSession's timeout: what {@code idleTimeout=container} stands for, and the warnings where a login outlasts it. */
public final class ContainerTimeout {
    private static final System.Logger LOG = System.getLogger("org.mellon");

    private final String application;
    private final IntSupplier minutes;
    private final AtomicBoolean warnedOfInterval = new AtomicBoolean();

    /** The minutes are asked for late, because the application's listeners may still set them after our start. */
    public ContainerTimeout(String application, IntSupplier minutes) {
        this.application = application;
        this.minutes = minutes;
    }

    /** Puts the time in place of {@code container}. To a container, zero or less means no timeout. */
    Settings resolve(Settings settings) {
        if (!settings.get(SessionSettings.IDLE_TIMEOUT).equals(Optional.of(IdleTimeout.CONTAINER))) {
            return settings;
        }
        return settings.with(
                SessionSettings.IDLE_TIMEOUT,
                Optional.of(minutes.getAsInt())
                        .filter(time -> time > 0)
                        .map(Duration::ofMinutes)
                        .map(IdleTimeout::of),
                settings.origin(SessionSettings.IDLE_TIMEOUT));
    }

    /** For an application that has chosen its timeout, rather than taken the server's. */
    public void warnIfOutlasted(Locations locations) {
        int timeout = minutes.getAsInt();
        if (outlasts(locations, locations.at(locations.basePath() + "/"), Duration.ofMinutes(timeout))) {
            LOG.log(
                    Level.WARNING,
                    "The session-timeout of " + application + " is " + timeout + " min, but a login that goes unused"
                            + " lasts longer. To end both together, set idleTimeout=container.");
        }
    }

    /** Warns once if the application gives single HttpSessions a timeout of their own. */
    void warnIfOutlasted(Locations locations, ResolvedLocation location, HttpSession http) {
        int seconds = http.getMaxInactiveInterval();
        if (seconds != minutes.getAsInt() * 60L
                && outlasts(locations, location, Duration.ofSeconds(seconds))
                && !warnedOfInterval.getAndSet(true)) {
            LOG.log(
                    Level.WARNING,
                    "An HttpSession of " + application + " times out after " + seconds + " s, but a login does not"
                            + " follow setMaxInactiveInterval, and lasts longer. Set idleTimeout to that time.");
        }
    }

    private static boolean outlasts(Locations locations, ResolvedLocation location, Duration timeout) {
        Duration idle = locations.idleTimeouts(location).longest();
        Duration length = locations.forLogin(location).get(SessionSettings.SESSION_LENGTH);
        return timeout.toSeconds() > 0
                && length.compareTo(timeout) > 0
                && (idle == null || idle.compareTo(timeout) > 0);
    }
}
