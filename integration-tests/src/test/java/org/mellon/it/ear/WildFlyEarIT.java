package org.mellon.it.ear;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import org.junit.jupiter.api.Tag;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.ServerKind;

@Tag("system")
class WildFlyEarIT extends EarContract {

    @Override
    Server server() {
        assumeTrue(ServerKind.selected().contains(ServerKind.WILDFLY), "WildFly is not selected");
        return Server.shared(ServerKind.WILDFLY);
    }
}
