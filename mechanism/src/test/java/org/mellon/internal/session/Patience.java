package org.mellon.internal.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.Callable;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.session.store.StoreReason;

/** Waits for what a cluster does in its own time. */
public final class Patience {
    private static final Duration LIMIT = Duration.ofMinutes(2);

    private Patience() {}

    public static void until(String what, Callable<Boolean> condition) throws Exception {
        long start = System.nanoTime();
        while (!condition.call()) {
            if (System.nanoTime() - start > LIMIT.toNanos()) {
                fail("Waited in vain until " + what);
            }
            Thread.sleep(50);
        }
    }

    /** Repeats an operation until the store answers. */
    public static <T> T retry(Callable<T> operation) throws Exception {
        long start = System.nanoTime();
        while (true) {
            try {
                return operation.call();
            } catch (Refusal refusal) {
                if (System.nanoTime() - start > LIMIT.toNanos()) {
                    throw refusal;
                }
                Thread.sleep(50);
            }
        }
    }

    public static void untilNoThreadsBut(Set<Thread> before) throws Exception {
        until(
                "the store's threads have ended",
                () -> before.containsAll(Thread.getAllStackTraces().keySet()));
    }

    public static void untilAvailable(Stores... nodes) throws Exception {
        until("all nodes serve", () -> Arrays.stream(nodes).allMatch(Patience::isAvailable));
    }

    public static boolean isAvailable(Stores node) {
        try {
            node.checkAvailable();
            return true;
        } catch (Refusal refusal) {
            assertThat(refusal.reason()).isEqualTo(StoreReason.STORE_UNAVAILABLE);
            return false;
        }
    }
}
