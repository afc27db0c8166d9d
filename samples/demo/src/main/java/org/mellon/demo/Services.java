package org.mellon.demo;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** All that the demo has started, so that all of it stops, however the demo ends. */
final class Services implements AutoCloseable {
    private final Deque<Runnable> stops = new ArrayDeque<>();
    private final List<ServerProcess> servers = new CopyOnWriteArrayList<>();
    private boolean closed;

    synchronized void add(Runnable stop) {
        stops.push(stop);
    }

    synchronized ServerProcess start(String name, ProcessBuilder command, Path log) throws IOException {
        if (closed) {
            throw new DemoException("The demo was stopped.");
        }
        System.out.println("Starting " + name + " ...");
        ServerProcess server = new ServerProcess(name, command, log);
        servers.add(server);
        add(server::stop);
        return server;
    }

    /** Throws if a server ends by itself. It never returns, or Maven would start on the next module after Ctrl-C. */
    void awaitEnd() throws IOException, InterruptedException {
        while (true) {
            for (ServerProcess server : servers) {
                server.requireAlive();
            }
            Thread.sleep(500);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        while (!stops.isEmpty()) {
            stops.pop().run();
        }
    }
}
