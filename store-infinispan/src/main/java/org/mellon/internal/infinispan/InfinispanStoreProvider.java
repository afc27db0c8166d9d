package org.mellon.internal.infinispan;

import static org.mellon.internal.config.StoreSettings.CACHE_CONTAINER;
import static org.mellon.internal.config.StoreSettings.HOT_ROD_URI;
import static org.mellon.internal.config.StoreSettings.STORE_DIRECTORY;

import com.google.common.base.Throwables;
import java.util.ServiceConfigurationError;
import org.infinispan.Cache;
import org.mellon.internal.config.Setting;
import org.mellon.internal.config.Settings;
import org.mellon.internal.session.store.KeyValueStore;
import org.mellon.internal.session.store.StoreProvider;
import org.mellon.internal.session.store.StoreStartException;

/** Opens the chosen store, or says which jars to change where Infinispan is missing or clashes with another copy. */
public final class InfinispanStoreProvider implements StoreProvider {
    static final String VERSION = "16.0";

    private static final String OWN_VERSION = "Use version " + VERSION + " of all org.infinispan dependencies, from the"
            + " WAR alone: see mvn dependency:tree, and remove org.infinispan modules from the Dependencies of the"
            + " manifest and from jboss-deployment-structure.xml.";
    private static final String SERVERS_VERSION = "Put \"" + ServerCacheContainer.MODULES + "\" in the WAR's manifest,"
            + " exclude org.infinispan:infinispan-core from the WAR, and use a server with Infinispan " + VERSION + ".";
    private static final String NEWER_LOGGING = "Infinispan needs jboss-logging 3.6. On an older WildFly, exclude the"
            + " module org.jboss.logging in WEB-INF/jboss-deployment-structure.xml; elsewhere, raise that dependency.";

    @Override
    public KeyValueStore open(Setting<?> chosen, String name, Settings root) throws StoreStartException {
        try {
            return start(chosen, name, root);
        } catch (StoreStartException | RuntimeException | LinkageError | ServiceConfigurationError e) {
            for (Throwable cause : Throwables.getCausalChain(e)) {
                if (cause instanceof LinkageError || cause instanceof ServiceConfigurationError) {
                    boolean logging = cause.toString().contains("org.jboss.logging.");
                    throw new StoreStartException(
                            chosen,
                            "Infinispan clashes with another version of itself or of a library",
                            cause,
                            logging ? NEWER_LOGGING : fix(chosen));
                }
            }
            // Another version can also link, and then reject our configuration.
            if (e.getCause() != null && hasOtherVersion(chosen)) {
                throw new StoreStartException(chosen, "The WAR's other version of Infinispan failed", e, OWN_VERSION);
            }
            throw e;
        }
    }

    private static boolean hasOtherVersion(Setting<?> chosen) {
        if (chosen.equals(HOT_ROD_URI) || chosen.equals(CACHE_CONTAINER)) {
            return false;
        }
        String found = Cache.class.getPackage().getSpecificationVersion();
        return found != null && !found.equals(VERSION);
    }

    private static KeyValueStore start(Setting<?> chosen, String name, Settings root) throws StoreStartException {
        if (chosen.equals(HOT_ROD_URI)) {
            loaderOf(
                    "org.infinispan.client.hotrod.RemoteCacheManager",
                    chosen,
                    "Add the dependency org.infinispan:infinispan-client-hotrod, in the version of infinispan-core.");
            ThreadCleanup.arm();
            return HotRodStore.open(root.get(HOT_ROD_URI).orElseThrow(), name);
        }
        checkOneCopy(chosen);
        if (chosen.equals(CACHE_CONTAINER)) {
            return ServerCacheContainer.open(root.get(CACHE_CONTAINER).orElseThrow(), name, Quorum.of(root));
        }
        ThreadCleanup.arm();
        return chosen.equals(STORE_DIRECTORY)
                ? DirectoryStore.open(name, root.get(STORE_DIRECTORY).orElseThrow())
                : EmbeddedCluster.connect(root).open(name, Quorum.of(root));
    }

    /** WildFly's public module hides only some packages of the WAR's copy. That mix would start, and fail later. */
    private static void checkOneCopy(Setting<?> chosen) throws StoreStartException {
        String fix = fix(chosen);
        loaderOf("org.infinispan.commons.CacheException", chosen, fix);
        if (loaderOf("org.infinispan.Cache", chosen, fix)
                != loaderOf("org.infinispan.partitionhandling.PartitionHandling", chosen, fix)) {
            throw new StoreStartException(chosen, "Infinispan comes partly from the server, partly from the WAR.", fix);
        }
    }

    private static String fix(Setting<?> chosen) {
        return chosen.equals(CACHE_CONTAINER) ? SERVERS_VERSION : OWN_VERSION;
    }

    private static ClassLoader loaderOf(String className, Setting<?> chosen, String fix) throws StoreStartException {
        try {
            return Class.forName(className, false, InfinispanStoreProvider.class.getClassLoader())
                    .getClassLoader();
        } catch (ClassNotFoundException e) {
            throw new StoreStartException(chosen, "The class " + className + " is missing.", fix);
        }
    }
}
