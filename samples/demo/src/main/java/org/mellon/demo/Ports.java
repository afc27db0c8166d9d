package org.mellon.demo;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Ports on loopback. */
final class Ports {
    static final String LOOPBACK = "127.0.0.1";

    private Ports() {}

    static void requireFree(int port, String option) {
        try {
            listen(port).close();
        } catch (IOException e) {
            throw new DemoException("Port " + port + " is not free (" + e.getMessage()
                    + "). Stop what is using it, or choose another: mvn -Pdemo -D" + option + "="
                    + (port < 65_535 ? port + 1 : 8081));
        }
    }

    static int anyFree() throws IOException {
        try (ServerSocket socket = listen(0)) {
            return socket.getLocalPort();
        }
    }

    static InetSocketAddress address(int port) throws IOException {
        return new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port);
    }

    private static ServerSocket listen(int port) throws IOException {
        return new ServerSocket(port, 1, address(port).getAddress());
    }
}
