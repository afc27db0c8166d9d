package org.mellon.internal.session.store;

import java.util.ServiceLoader;
import org.mellon.internal.config.Setting;
import org.mellon.internal.config.Settings;

/** Opens the stores that are in a jar of their own, which an application may leave out. */
public interface StoreProvider {

    /** Opens the store that a setting has chosen, under a name that is the same on all nodes of the application. */
    KeyValueStore open(Setting<?> chosen, String name, Settings root) throws StoreStartException;

    static StoreProvider load(Setting<?> chosen) throws StoreStartException {
        return ServiceLoader.load(StoreProvider.class, StoreProvider.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new StoreStartException(
                        chosen,
                        "This setting needs the dependency org.mellon:mellon-store-infinispan, which the application lacks.",
                        "Remove its exclusion from mellon-cdi-extension, or add it in the same version."));
    }
}
