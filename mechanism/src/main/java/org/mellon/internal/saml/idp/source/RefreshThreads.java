package org.mellon.internal.saml.idp.source;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The threads that keep trust fresh. None outlives {@link #close}. */
public final class RefreshThreads implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(RefreshThreads.class.getName());
    // Longer than the look-up of a host name, which cannot be interrupted.
    private static final Duration STOP_TIME = Duration.ofSeconds(30);

    private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
    private final ScheduledExecutorService ticker = Executors.newSingleThreadScheduledExecutor(this::newThread);
    // Unbounded, so that a slow server delays no other; each source has at most one task.
    private final ExecutorService workers = Executors.newCachedThreadPool(this::newThread);

    private final String application;

    public RefreshThreads(String application) {
        this.application = application;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failures.
    public void every(Duration interval, Runnable task) {
        ticker.scheduleWithFixedDelay(
                () -> guarded(task), interval.toMillis(), interval.toMillis(), TimeUnit.MILLISECONDS);
    }

    Future<?> submit(Runnable task) {
        try {
            return workers.submit(() -> guarded(task));
        } catch (RejectedExecutionException closed) {
            return CompletableFuture.completedFuture(null);
        }
    }

    /** Waits for the tasks, but no longer than that in all. */
    public static void await(List<Future<?>> tasks, Duration longest) {
        long deadline = System.nanoTime() + longest.toNanos();
        try {
            for (Future<?> task : tasks) {
                task.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            LOG.log(Level.DEBUG, "Going on without waiting for metadata", e);
        }
    }

    @Override
    public void close() {
        ticker.shutdownNow();
        workers.shutdownNow();
        try {
            for (Thread thread : threads) {
                thread.join(STOP_TIME.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private Thread newThread(Runnable task) {
        threads.removeIf(thread -> thread.getState() == Thread.State.TERMINATED);
        // It may be made during a request, whose thread-locals it must not inherit.
        Thread thread = new Thread(null, task, "mellon-trust " + application, 0, false);
        thread.setDaemon(true);
        threads.add(thread);
        return thread;
    }

    private static void guarded(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.log(Level.ERROR, "Refreshing keys or metadata failed", e);
        }
    }
}
