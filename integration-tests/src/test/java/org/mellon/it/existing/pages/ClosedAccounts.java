package org.mellon.it.existing.pages;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import org.mellon.BeforeLoginEvent;

/** Refuses carol, in words that would be markup. */
@ApplicationScoped
public class ClosedAccounts {
    public static final String WORDS = "<b>Closed</b> & \"gone\" {{reason}}";

    void refuse(@Observes BeforeLoginEvent login) {
        if (login.principal().getName().equals("carol")) {
            login.refuse(WORDS);
        }
    }
}
