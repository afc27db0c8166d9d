package org.mellon.internal.infinispan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.base.Throwables;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.net.ssl.SSLHandshakeException;
import javax.security.sasl.SaslException;
import org.infinispan.client.hotrod.Flag;
import org.infinispan.client.hotrod.MetadataValue;
import org.infinispan.client.hotrod.RemoteCache;
import org.infinispan.client.hotrod.RemoteCacheManager;
import org.infinispan.client.hotrod.configuration.ConfigurationBuilder;
import org.infinispan.client.hotrod.configuration.NearCacheMode;
import org.infinispan.client.hotrod.exceptions.HotRodClientException;
import org.infinispan.commons.configuration.StringConfiguration;
import org.infinispan.commons.marshall.IdentityMarshaller;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.config.Secret;
import org.mellon.internal.config.StoreSettings;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.session.store.KeyValueStore;
import org.mellon.internal.session.store.StoreReason;
import org.mellon.internal.session.store.StoreStartException;

/** Records on a remote Infinispan server, of which this node keeps no copy. Only this class needs the Hot Rod client. */
final class HotRodStore implements KeyValueStore {
    private static final int TIMEOUT_MILLIS = 3000;

    /** After a failure, requests are refused at once for this long instead of each waiting for its own time-out. */
    private static final long REST_NANOS = SECONDS.toNanos(1);

    private static final String CACHE_DEFINITION = """
            <replicated-cache mode="SYNC">
              <encoding media-type="application/octet-stream"/>
              <partition-handling when-split="DENY_READ_WRITES"/>
            </replicated-cache>""";

    private final RemoteCacheManager manager;
    private final String cacheName;
    private final AtomicLong nextAttempt = new AtomicLong(System.nanoTime());
    private volatile @Nullable RemoteCache<byte[], byte[]> connected;
    private volatile String lastFailure = "no connection yet";

    private HotRodStore(RemoteCacheManager manager, String cacheName) {
        this.manager = manager;
        this.cacheName = cacheName;
    }

    static KeyValueStore open(Secret uri, String cacheName) throws StoreStartException {
        HotRodStore records = new HotRodStore(newManager(uri, cacheName), cacheName);
        try {
            records.checkAvailable();
        } catch (Refusal refusal) {
            if (Throwables.getCausalChain(refusal).stream().anyMatch(HotRodStore::isRejection)) {
                records.close();
                throw new StoreStartException(
                        StoreSettings.HOT_ROD_URI,
                        "The server and this client do not accept each other",
                        refusal,
                        "Check the user, the password, sasl_mechanism, the trust store and the permissions on the cache "
                                + cacheName + ".");
            }
            System.getLogger("org.mellon.store")
                    .log(System.Logger.Level.WARNING, "The session store does not serve yet: " + refusal.getMessage());
        }
        return records;
    }

    private static RemoteCacheManager newManager(Secret uri, String cacheName) throws StoreStartException {
        ConfigurationBuilder client = new ConfigurationBuilder();
        client.connectionTimeout(TIMEOUT_MILLIS).socketTimeout(TIMEOUT_MILLIS).maxRetries(1);
        try {
            client.uri(uri.reveal());
        } catch (RuntimeException e) {
            // The client's message would repeat the password.
            throw new StoreStartException(
                    StoreSettings.HOT_ROD_URI,
                    "This is no Hot Rod URI.",
                    "Write hotrods://USER:PASSWORD@HOST:11222?OPTION=VALUE, with special characters percent-encoded.");
        }
        client.marshaller(IdentityMarshaller.INSTANCE);
        client.remoteCache(cacheName).nearCacheMode(NearCacheMode.DISABLED);
        try {
            return new RemoteCacheManager(client.build());
        } catch (RuntimeException e) {
            throw new StoreStartException(
                    StoreSettings.HOT_ROD_URI, "The client cannot start", e, "Check the URI's options.");
        }
    }

    private static boolean isRejection(Throwable cause) {
        return cause instanceof SSLHandshakeException
                || cause instanceof SaslException
                || cause instanceof SecurityException
                || (cause instanceof HotRodClientException e
                        && e.isServerError()
                        && e.toString().contains("Security"));
    }

    @Override
    public byte @Nullable [] get(String key) throws Refusal {
        return call(cache -> cache.get(bytes(key)));
    }

    @Override
    public boolean contains(String key) throws Refusal {
        return call(cache -> cache.containsKey(bytes(key)));
    }

    @Override
    public void put(String key, byte[] value, Duration lifespan) throws Refusal {
        call(cache -> cache.put(bytes(key), value, lifespan.toMillis(), MILLISECONDS));
    }

    @Override
    public boolean swap(String key, byte @Nullable [] expected, byte[] value, Duration lifespan) throws Refusal {
        long millis = lifespan.toMillis();
        if (expected == null) {
            byte[] present = call(cache ->
                    cache.withFlags(Flag.FORCE_RETURN_VALUE).putIfAbsent(bytes(key), value, millis, MILLISECONDS));
            return present == null || Arrays.equals(present, value);
        }
        return call(cache -> {
            MetadataValue<byte[]> present = cache.getWithMetadata(bytes(key));
            return present != null
                    && Arrays.equals(present.getValue(), expected)
                    && cache.replaceWithVersion(
                            bytes(key), value, present.getVersion(), millis, MILLISECONDS, -1, MILLISECONDS);
        });
    }

    @Override
    public byte @Nullable [] remove(String key) throws Refusal {
        return call(cache -> cache.withFlags(Flag.FORCE_RETURN_VALUE).remove(bytes(key)));
    }

    @Override
    public void forEachKey(String prefix, Consumer<String> action) throws Refusal {
        call(cache -> {
            try (Stream<byte[]> keys = cache.keySet().stream()) {
                keys.map(key -> new String(key, UTF_8))
                        .filter(key -> key.startsWith(prefix))
                        .forEach(action);
            }
            return true;
        });
    }

    @Override
    public void close() {
        manager.stop();
    }

    private <T> T call(Function<RemoteCache<byte[], byte[]>, T> operation) throws Refusal {
        try {
            RemoteCache<byte[], byte[]> cache = connected;
            return operation.apply(cache == null ? connect() : cache);
        } catch (RuntimeException e) {
            nextAttempt.set(System.nanoTime() + REST_NANOS);
            lastFailure = e.toString();
            connected = null;
            throw StoreReason.STORE_UNAVAILABLE.refusal(
                    "an answer from the remote cache " + cacheName, e.toString(), e);
        }
    }

    /** One request at a time tries the server, which may have restarted without our cache. */
    private RemoteCache<byte[], byte[]> connect() throws Refusal {
        long due = nextAttempt.get();
        long now = System.nanoTime();
        if (due - now > 0 || !nextAttempt.compareAndSet(due, now + MILLISECONDS.toNanos(2L * TIMEOUT_MILLIS))) {
            throw StoreReason.STORE_UNAVAILABLE.refusal("an answer from the remote cache " + cacheName, lastFailure);
        }
        RemoteCache<byte[], byte[]> cache = existingOrNew();
        connected = cache;
        return cache;
    }

    private RemoteCache<byte[], byte[]> existingOrNew() {
        try {
            RemoteCache<byte[], byte[]> existing = manager.getCache(cacheName);
            if (existing != null) {
                // The client remembers caches, so only a request shows whether the server still has this one.
                existing.put(bytes(RESERVED), new byte[] {1}, 1, SECONDS);
                return existing;
            }
        } catch (HotRodClientException e) {
            if (!e.toString().contains("CacheNotFoundException")) {
                throw e;
            }
        }
        return manager.administration().getOrCreateCache(cacheName, new StringConfiguration(CACHE_DEFINITION));
    }

    private static byte[] bytes(String key) {
        return key.getBytes(UTF_8);
    }
}
