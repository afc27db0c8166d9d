package org.mellon.it.existing.code;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.ObservesAsync;
import org.mellon.LoginEvent;
import org.mellon.LogoutEvent;
import org.mellon.RefusalEvent;

/** Logs the events from another thread. */
@ApplicationScoped
public class AsyncEvents {
    private static final System.Logger LOG = System.getLogger("legacy");

    void onLogin(@ObservesAsync LoginEvent event) {
        LOG.log(System.Logger.Level.INFO, "async login of " + event.principal().getName());
        if (event.principal().getName().equals("clumsy")) {
            throw new IllegalStateException("The asynchronous observer failed");
        }
    }

    void onLoginAtOnce(@Observes LoginEvent event) {
        if (event.principal().getName().equals("clumsy")) {
            throw new IllegalStateException("The synchronous observer failed");
        }
    }

    void onLogout(@ObservesAsync LogoutEvent event) {
        LOG.log(System.Logger.Level.INFO, "async logout of " + event.principal().getName());
    }

    void onRefusal(@ObservesAsync RefusalEvent event) {
        LOG.log(System.Logger.Level.INFO, "async refusal " + event.reason());
    }
}
