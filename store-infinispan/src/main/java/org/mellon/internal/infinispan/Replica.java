package org.mellon.internal.infinispan;

import org.infinispan.AdvancedCache;
import org.infinispan.context.Flag;
import org.infinispan.manager.EmbeddedCacheManager;
import org.mellon.internal.diagnostics.Refusal;

/** This node's copy of the records, and the judgement of whether it may be trusted. */
interface Replica extends AutoCloseable {

    /** Returns the cache, or refuses if it might lack a write that has been settled. */
    AdvancedCache<String, String> cache() throws Refusal;

    /** Returns once every node that has dropped out has stopped trusting its own copy. */
    void awaitDepartedLeases() throws Refusal;

    @Override
    void close();

    /** The only copy, on a node without a cluster. */
    record Sole(AdvancedCache<String, String> cache) implements Replica {

        static Sole start(EmbeddedCacheManager manager, String cacheName) {
            AdvancedCache<String, String> cache =
                    manager.<String, String>getCache(cacheName).getAdvancedCache();
            cache.start();
            // A directory is read once, at the start; a miss must not go back to it.
            boolean persistent = cache.getCacheConfiguration().persistence().usingStores();
            return new Sole(persistent ? cache.withFlags(Flag.SKIP_CACHE_LOAD) : cache);
        }

        @Override
        public void awaitDepartedLeases() {}

        @Override
        public void close() {
            cache.stop();
        }
    }
}
