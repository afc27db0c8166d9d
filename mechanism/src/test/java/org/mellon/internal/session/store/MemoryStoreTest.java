package org.mellon.internal.session.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.session.MovableClock;

class MemoryStoreTest {
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final byte[] LARGE = new byte[600];

    private final MovableClock clock = new MovableClock();
    private final MemoryStore store = new MemoryStore(key -> 1000, clock);

    @AfterEach
    void close() {
        store.close();
    }

    @Test
    void recordStaysForItsLifespanAndThenGivesItsRoomBack() throws Refusal {
        store.put("a", LARGE, MINUTE);
        clock.advance(MINUTE.minusMillis(1));
        store.removeExpired();
        assertThat(store.count("a")).isOne();
        assertThatThrownBy(() -> store.put("b", LARGE, MINUTE)).hasMessageStartingWith("store-full");
        assertThat(store.get("b")).isNull();

        clock.advance(Duration.ofMillis(1));
        assertThat(store.get("a")).isNull();
        assertThat(store.count("a")).isZero();
        store.removeExpired();
        assertThat(store.swap("b", null, LARGE, MINUTE)).isTrue();
    }

    @Test
    void replacedAndRemovedRecordsGiveTheirRoomBackOnce() throws Refusal {
        for (String key : new String[] {"a", "b", "c"}) {
            store.put(key, LARGE, MINUTE);
            assertThat(store.swap(key, LARGE.clone(), LARGE, MINUTE)).isTrue();
            assertThat(store.swap(key, null, LARGE, MINUTE)).isFalse();
            assertThatThrownBy(() -> store.put("other", LARGE, MINUTE)).hasMessageStartingWith("store-full");
            assertThat(store.remove(key)).isEqualTo(LARGE);
            assertThat(store.remove(key)).isNull();
        }
    }
}
