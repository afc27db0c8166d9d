package org.mellon.internal.config;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.time.Duration;

/** A stream that fails once it has given too much, or has taken too long. */
public final class LimitedStream extends InputStream {
    private final InputStream source;
    private final long maxBytes;
    private final Duration maxTime;
    private final long startedAt = System.nanoTime();
    private long count;

    public LimitedStream(InputStream source, long maxBytes, Duration maxTime) {
        this.source = source;
        this.maxBytes = maxBytes;
        this.maxTime = maxTime;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException("Reading was stopped");
        }
        int read = source.read(buffer, offset, length);
        count += Math.max(read, 0);
        if (count > maxBytes) {
            throw new IOException("It is larger than the limit of " + maxBytes + " bytes");
        }
        if (System.nanoTime() - startedAt > maxTime.toNanos()) {
            throw new SocketTimeoutException("It took longer than the limit of " + maxTime.toSeconds() + " s");
        }
        return read;
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
