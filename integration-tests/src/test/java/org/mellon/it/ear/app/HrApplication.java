package org.mellon.it.ear.app;

import jakarta.enterprise.event.Observes;
import org.mellon.LoginEvent;
import org.mellon.MellonAuthentication;

/** Only the annotation makes this a bean, which it must be for its observer to be called. */
@MellonAuthentication
public class HrApplication {

    void onLogin(@Observes LoginEvent event) {
        System.getLogger("hr")
                .log(
                        System.Logger.Level.INFO,
                        "HR has heard of " + event.principal().getName());
    }
}
