package org.mellon.it.existing.code;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.ObservesAsync;
import org.mellon.BeforeLoginEvent;

/** Means to refuse everybody, but would never be asked. */
@ApplicationScoped
public class AsyncAccounts {
    void admit(@ObservesAsync BeforeLoginEvent login) {
        login.refuse("Nobody may sign in.");
    }
}
