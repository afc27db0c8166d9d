package org.mellon.internal.session.store;

import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.diagnostics.Refusal;

/** The store of a single node. When it is full it refuses to grow, and forgets nothing. Reads take no lock. */
public final class MemoryStore implements KeyValueStore {
    private static final int SWEEP_SECONDS = 30;

    /** The heap of a map entry, a key and a value, without their text and bytes. */
    private static final int OVERHEAD = 136;

    @SuppressWarnings("ArrayRecordComponent") // Entries are equal only if they hold the very same array.
    private record Entry(byte[] value, long expiresAt) {}

    private final Map<String, Entry> entries = new ConcurrentHashMap<>();
    private final ToLongFunction<String> limitByKey;
    private final Clock clock;
    private final ScheduledExecutorService sweeper = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "mellon-store-expiration");
        thread.setDaemon(true);
        return thread;
    });
    private long usedBytes;

    /** Takes the bytes to which a write of each key may fill the store, so that some keys can be left a reserve. */
    @SuppressWarnings("FutureReturnValueIgnored") // It runs until the store is closed.
    public MemoryStore(ToLongFunction<String> limitByKey, Clock clock) {
        this.limitByKey = limitByKey;
        this.clock = clock;
        sweeper.scheduleWithFixedDelay(this::removeExpired, SWEEP_SECONDS, SWEEP_SECONDS, TimeUnit.SECONDS);
    }

    @Override
    public byte @Nullable [] get(String key) throws Refusal {
        checkAvailable();
        Entry entry = entries.get(key);
        return entry == null || entry.expiresAt() <= clock.millis() ? null : entry.value();
    }

    @Override
    public synchronized void put(String key, byte[] value, Duration lifespan) throws Refusal {
        checkAvailable();
        Entry entry = new Entry(value, clock.millis() + lifespan.toMillis());
        long growth = bytes(key, entry) - bytes(key, entries.get(key));
        long limit = limitByKey.applyAsLong(key);
        if (growth > 0 && usedBytes + growth > limit) {
            throw StoreReason.STORE_FULL.refusal(
                    "at most " + limit + " bytes of sessions and used IDs", (usedBytes + growth) + " bytes");
        }
        entries.put(key, entry);
        usedBytes += growth;
    }

    @Override
    public synchronized boolean swap(String key, byte @Nullable [] expected, byte[] value, Duration lifespan)
            throws Refusal {
        boolean matches = Arrays.equals(get(key), expected);
        if (matches) {
            put(key, value, lifespan);
        }
        return matches;
    }

    @Override
    public synchronized byte @Nullable [] remove(String key) throws Refusal {
        byte[] value = get(key);
        usedBytes -= bytes(key, entries.remove(key));
        return value;
    }

    @Override
    public void forEachKey(String prefix, Consumer<String> action) throws Refusal {
        checkAvailable();
        long now = clock.millis();
        entries.forEach((key, entry) -> {
            if (key.startsWith(prefix) && entry.expiresAt() > now) {
                action.accept(key);
            }
        });
    }

    @Override
    public void checkAvailable() throws Refusal {
        if (sweeper.isShutdown()) {
            throw StoreReason.STORE_UNAVAILABLE.refusal("a running store", "one that is closed");
        }
    }

    @Override
    public void close() {
        sweeper.shutdownNow();
    }

    void removeExpired() {
        long now = clock.millis();
        entries.forEach((key, entry) -> {
            if (entry.expiresAt() <= now) {
                synchronized (this) {
                    usedBytes -= entries.remove(key, entry) ? bytes(key, entry) : 0;
                }
            }
        });
    }

    /** Short-lived records are not counted: anyone can create them, and must not be able to keep users out by that. */
    private static long bytes(String key, @Nullable Entry entry) {
        return entry == null || KeyValueStore.isShortLived(key) ? 0 : OVERHEAD + key.length() + entry.value().length;
    }
}
