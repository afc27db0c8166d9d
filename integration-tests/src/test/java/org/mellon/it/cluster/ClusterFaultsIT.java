package org.mellon.it.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.it.harness.ServerKind.PAYARA;
import static org.mellon.it.harness.ServerKind.WILDFLY;

import java.io.IOException;
import java.util.List;
import java.util.StringJoiner;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.mellon.it.harness.Build;
import org.mellon.it.harness.ChildProcess;
import org.mellon.it.harness.Ports;
import org.mellon.it.harness.Server;

/** Three nodes under load, whose traffic an Infinispan XML of their own sends through a {@link Network}. */
@Tag("system")
@Tag("slow")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterFaultsIT {
    private static final String RELAYED = """
            <infinispan>
              <jgroups>
                <stack name="relayed" extends="mellon">
                  <TCP external_addr="127.0.0.1" external_port="${test.relay}" client_bind_addr="${test.source}"
                       stack.combine="COMBINE"/>
                </stack>
              </jgroups>
              <cache-container><transport stack="relayed"/></cache-container>
            </infinispan>
            """;

    private final Network network = new Network();
    private final List<Server> nodes =
            List.of(new Server(WILDFLY, "faults-0"), new Server(PAYARA, "faults-1"), new Server(WILDFLY, "faults-2"));
    private Haproxy proxy;
    private Site site;

    @BeforeAll
    void start() throws IOException {
        StringJoiner members = new StringJoiner(",");
        for (int i = 0; i < nodes.size(); i++) {
            int port = Ports.free();
            int relay = network.relayTo(i, port);
            members.add("127.0.0.1:" + relay);
            nodes.get(i)
                    .property("mellon.clusterBind", "127.0.0.1:" + port)
                    .property("test.relay", String.valueOf(relay))
                    .property("test.source", Network.source(i));
        }
        proxy = new Haproxy("faults-haproxy", nodes);
        site = new Site(proxy.origin(), nodes);
        site.deploy(site.war()
                .resource("relayed.xml", RELAYED)
                .set("infinispanConfig", "classpath:relayed.xml")
                .set("clusterMembers", members)
                .set("clusterSize", nodes.size())
                .set("clusterSecret", Site.SECRET));
    }

    @AfterAll
    void stop() throws IOException {
        site.close();
        proxy.close();
        network.close();
    }

    @Test
    @Order(1)
    void nodeThatIsCutOffRefusesAndHeals() throws Exception {
        Server isolated = nodes.get(0);
        Site.Login bystander = site.logIn();
        Site.Login leaving = site.logIn();
        try (Load load = new Load(site)) {
            load.awaitProgress();
            network.cutOff(0);
            Site.await("the others answer a logout", () -> load.logOut(nodes.get(1), leaving));

            assertThat(site.get(isolated, "/protected/page", leaving).headers().firstValue("Mellon-Reason"))
                    .contains("store-unavailable");
            assertThat(site.logOut(isolated, bystander)).isFalse();
            assertThat(site.get(isolated, "/public", bystander).statusCode()).isEqualTo(200);
            site.awaitStatus(nodes.get(2), bystander, 200);

            network.heal();
            site.awaitStatus(isolated, bystander, 200);
            load.awaitProgress();
            load.verify("Cut off and healed", nodes);
        } finally {
            network.heal();
        }
    }

    @Test
    @Order(2)
    void nodeThatWakesFromAPauseAcceptsNoSessionThatEndedMeanwhile() throws Exception {
        Server paused = nodes.get(1);
        Site.Login leaving = site.logIn();
        assertThat(site.status(paused, leaving)).isEqualTo(200);
        try (Load load = new Load(site)) {
            load.awaitProgress();
            signal("STOP", paused);
            try {
                Site.await("the others answer a logout", () -> load.logOut(nodes.get(0), leaving));
            } finally {
                signal("CONT", paused);
            }
            assertThat(site.status(paused, leaving)).isIn(303, 503);
            site.awaitServing(paused);
            load.awaitProgress();
            load.verify("Paused and woken", nodes);
        }
    }

    @Test
    @Order(3)
    void rollingRestartLosesNoLogin() throws Exception {
        try (Load load = new Load(site)) {
            for (Server node : nodes) {
                load.awaitProgress();
                load.restart(node);
            }
            load.awaitProgress();
            load.verify("Restarted in turn", nodes);
        }
    }

    @Test
    @Order(4)
    void killedNodeTakesNoLoginWithIt() throws Exception {
        try (Load load = new Load(site)) {
            load.awaitProgress();
            nodes.get(0).kill();
            load.awaitProgress();
            load.verify("Killed", nodes.subList(1, 3));
        }
    }

    private static void signal(String name, Server node) {
        ProcessBuilder kill = new ProcessBuilder(
                "sh", "-c", "kill -" + name + " " + node.jvm().pid());
        ChildProcess.run(kill, Build.emptyDirectory("faults-signal").resolve("console.log"));
    }
}
