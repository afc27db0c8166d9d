package org.mellon.internal.session;

import java.time.Duration;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.function.Consumer;
import org.mellon.internal.session.store.KeyValueStore;

/** Records that a test can look at. None expires. */
record MapRecords(SortedMap<String, byte[]> map) implements KeyValueStore {
    @Override
    public byte[] get(String key) {
        return map.get(key);
    }

    @Override
    public void put(String key, byte[] value, Duration lifespan) {
        map.put(key, value);
    }

    @Override
    public boolean swap(String key, byte[] expected, byte[] value, Duration lifespan) {
        boolean matches = Arrays.equals(map.get(key), expected);
        if (matches) {
            map.put(key, value);
        }
        return matches;
    }

    @Override
    public byte[] remove(String key) {
        return map.remove(key);
    }

    @Override
    public void forEachKey(String prefix, Consumer<String> action) {
        map.keySet().stream().filter(key -> key.startsWith(prefix)).forEach(action);
    }

    @Override
    public void close() {}
}
