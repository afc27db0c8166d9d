package org.mellon.it.ear.app;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import org.mellon.BeforeLoginEvent;

/** Lives in a WAR without the annotation, and so must make nobody an administrator of the others. */
@ApplicationScoped
public class StatusObserver {
    void admit(@Observes BeforeLoginEvent login) {
        login.addGroups("admin");
    }
}
