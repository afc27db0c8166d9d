package org.mellon.it.manual.app;

import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;
import java.util.Set;

/** Lists its class, so that the server scans for no provider. */
@ApplicationPath("rest")
public class ManualRestApplication extends Application {

    @Override
    public Set<Class<?>> getClasses() {
        return Set.of(CallerResource.class);
    }
}
