package org.mellon.it.cluster;

import java.util.Map;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Tag;
import org.mellon.it.harness.Release;
import org.mellon.it.harness.Server;

/** The middle of a rolling upgrade: one node of an embedded cluster runs the latest release, the other this build. */
@Tag(Release.TAG)
class ReleasedNodeIT extends EmbeddedClusterIT {

    @Override
    void deploy() throws Exception {
        Map<Server, WebArchive> archives = Map.of(
                site.nodes.get(0),
                war().libraries(today -> Release.libraryJars()).build(),
                site.nodes.get(1),
                war().build());
        site.deploy(archives::get);
    }
}
