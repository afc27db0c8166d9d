package org.mellon.internal.session;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.session.store.StoreReason;

/** How much one node may keep of one kind of record. The oldest give way, so that a flood passes by itself. */
final class Quota {
    private final int maxCount;
    private final long maxBytes;
    private final Map<String, Integer> sizes = new LinkedHashMap<>();
    private long bytes;

    Quota(int maxCount, long maxBytes) {
        this.maxCount = maxCount;
        this.maxBytes = maxBytes;
    }

    /** Books a record, and returns the keys of those that the caller must remove to make room. */
    synchronized List<String> book(String key, int size) throws Refusal {
        if (size > maxBytes || maxCount < 1) {
            throw StoreReason.STORE_RECORD_TOO_LARGE.refusal("at most " + maxBytes + " bytes", size + " bytes");
        }
        List<String> displaced = new ArrayList<>();
        while (sizes.size() >= maxCount || bytes + size > maxBytes) {
            String oldest = sizes.keySet().iterator().next();
            release(oldest);
            displaced.add(oldest);
        }
        sizes.put(key, size);
        bytes += size;
        return displaced;
    }

    synchronized boolean holds(String key) {
        return sizes.containsKey(key);
    }

    synchronized void release(String key) {
        Integer size = sizes.remove(key);
        if (size != null) {
            bytes -= size;
        }
    }
}
