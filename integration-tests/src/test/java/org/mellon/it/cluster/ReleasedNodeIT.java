package org.mellon.it.cluster;

import org.junit.jupiter.api.Tag;
import org.mellon.it.harness.Release;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.War;

/** The middle of a rolling upgrade: one node of an embedded cluster runs the latest release, the other this build. */
@Tag(Release.TAG)
class ReleasedNodeIT extends EmbeddedClusterIT {

    @Override
    War warFor(Server node) {
        War war = super.warFor(node);
        return node == site.nodes.get(0) ? war.libraries(today -> Release.libraryJars()) : war;
    }
}
