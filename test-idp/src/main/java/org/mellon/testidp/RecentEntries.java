package org.mellon.testidp;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A thread-safe map that keeps only its newest entries, so that a demo left running does not grow. */
final class RecentEntries<V> {
    private static final int CAPACITY = 1000;

    private final Map<String, V> entries = new LinkedHashMap<>();

    /** Returns the random key under which the value is kept. */
    String add(V value) {
        String key = Xml.newId();
        put(key, value);
        return key;
    }

    synchronized void put(String key, V value) {
        entries.put(key, value);
        if (entries.size() > CAPACITY) {
            entries.remove(entries.keySet().iterator().next());
        }
    }

    synchronized Optional<V> get(@Nullable String key) {
        return Optional.ofNullable(entries.get(key));
    }

    synchronized Optional<V> take(@Nullable String key) {
        return Optional.ofNullable(entries.remove(key));
    }

    synchronized List<V> values() {
        return List.copyOf(entries.values());
    }

    synchronized void clear() {
        entries.clear();
    }
}
