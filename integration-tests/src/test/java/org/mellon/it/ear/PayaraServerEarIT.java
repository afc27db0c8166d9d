package org.mellon.it.ear;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.ServerKind;

/** Payara Micro takes no EAR. */
@Tag("system")
class PayaraServerEarIT extends EarContract {

    private static Server server;

    @BeforeAll
    static void start() {
        assumeTrue(ServerKind.selected().contains(ServerKind.PAYARA), "Payara is not selected");
        server = new Server(ServerKind.PAYARA, "payara-server").payaraServer().start();
    }

    @AfterAll
    static void stop() {
        if (server != null) {
            server.close();
        }
    }

    @Override
    Server server() {
        return server;
    }
}
