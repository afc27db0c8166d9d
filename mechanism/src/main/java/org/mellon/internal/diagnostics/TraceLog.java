package org.mellon.internal.diagnostics;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Collects the traces of requests while it is switched on. A thread of its own writes them, and what that thread
 * cannot keep up with is dropped and counted, so that no request ever waits.
 */
public final class TraceLog implements AutoCloseable {
    static final int MAX_WAITING = 64;

    private static final System.Logger LOG = System.getLogger("org.mellon");

    private final TraceSink sink;
    private final Clock clock;
    private final AtomicLong dropped = new AtomicLong();
    private final ThreadPoolExecutor writer;
    private volatile boolean on;

    /**
     * Starts no thread and opens nothing until the first trace.
     *
     * @param destination a path, or a pipe sign and a program; by default a new temporary file
     */
    public TraceLog(Optional<String> destination, boolean on, Clock clock) {
        this.sink = destination
                .filter(text -> text.startsWith("|"))
                .<TraceSink>map(pipe -> new TracePipe(pipe.substring(1)))
                .orElseGet(() -> new TraceFile(destination.map(Path::of)));
        this.clock = clock;
        this.on = on;
        this.writer = new ThreadPoolExecutor(
                1,
                1,
                0,
                TimeUnit.SECONDS,
                new ArrayBlockingQueue<>(MAX_WAITING),
                TraceLog::newThread,
                (trace, full) -> dropped.incrementAndGet());
    }

    private static Thread newThread(Runnable work) {
        Thread thread = new Thread(null, work, "mellon-diagnostics", 0, false);
        thread.setDaemon(true);
        return thread;
    }

    public boolean isOn() {
        return on;
    }

    public void setOn(boolean on) {
        this.on = on;
    }

    public Trace begin() {
        return on ? new RequestTrace(clock.instant()) : Trace.OFF;
    }

    public void end(Trace trace) {
        if (trace.enabled()) {
            writer.execute(() -> write(trace.toString()));
        }
    }

    private void write(String trace) {
        long missed = dropped.getAndSet(0);
        try {
            sink.write(((missed == 0 ? "" : "---- " + missed + " traces were dropped\n") + trace).getBytes(UTF_8));
        } catch (IOException e) {
            if (on) {
                on = false;
                LOG.log(
                        System.Logger.Level.ERROR,
                        "Diagnostics are switched off, as the trace cannot be written: " + e);
            }
        }
    }

    @Override
    public void close() {
        writer.shutdown();
        try {
            if (!writer.awaitTermination(1, TimeUnit.SECONDS)) {
                on = false;
                writer.shutdownNow();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            sink.close();
        }
    }
}
