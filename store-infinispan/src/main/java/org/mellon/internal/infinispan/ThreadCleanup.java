package org.mellon.internal.infinispan;

import io.reactivex.rxjava3.schedulers.Schedulers;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.BeforeShutdown;
import jakarta.enterprise.inject.spi.Extension;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Infinispan leaves RxJava's threads and two thread groups behind, which would keep an undeployed application in
 * memory. Where those libraries are the server's, they serve others too and are left alone.
 */
public class ThreadCleanup implements Extension {
    private static final ClassLoader OURS = ThreadCleanup.class.getClassLoader();
    private static final AtomicBoolean ARMED = new AtomicBoolean();
    private static final AtomicBoolean BUNDLES_RX_JAVA = new AtomicBoolean();

    /** Looks before Infinispan starts, since Payara loads no more classes once a deployment has failed. */
    static void arm() {
        if (Thread.currentThread().getContextClassLoader() == OURS) {
            ARMED.set(true);
            BUNDLES_RX_JAVA.set(Schedulers.class.getClassLoader() == OURS);
        }
    }

    /** Comes last, when the store has been closed. */
    void release(@Observes @Priority(Integer.MAX_VALUE) BeforeShutdown event) {
        if (!ARMED.getAndSet(false)) {
            return;
        }
        if (BUNDLES_RX_JAVA.get()) {
            Schedulers.shutdown();
        }
        for (ThreadGroup group : allGroups()) {
            if (group != null
                    && group.getClass().getClassLoader() == OURS
                    && group.getClass().getName().startsWith("org.infinispan.")) {
                destroy(group);
            }
        }
    }

    private static ThreadGroup[] allGroups() {
        ThreadGroup root = Thread.currentThread().getThreadGroup();
        while (root.getParent() != null) {
            root = root.getParent();
        }
        ThreadGroup[] groups = new ThreadGroup[2 * root.activeGroupCount()];
        root.enumerate(groups);
        return groups;
    }

    @SuppressWarnings("removal") // Before Java 19, a parent holds a group until that is destroyed.
    private static void destroy(ThreadGroup group) {
        // A daemon group ends with its last thread, but not if that has ended already, or one was never started.
        group.setDaemon(true);
        try {
            for (int waits = 0; waits < 100 && group.activeCount() > 0; waits++) {
                Thread.sleep(20);
            }
            group.destroy();
        } catch (IllegalThreadStateException destroyedOrStillInUse) {
            // Either way, being a daemon group is enough.
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
