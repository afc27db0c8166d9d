package org.mellon.demo;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.mellon.testidp.TestIdp;
import org.mellon.testidp.TestKey;

/** Runs the sample portal on WildFly beside an identity provider, all on loopback, until Ctrl-C. */
public final class Demo {
    private final Options options;
    private final Services services;
    private final DemoKeys keys;

    private Demo(Options options, Services services) {
        this.options = options;
        this.services = services;
        keys = new DemoKeys(options.work().resolve("keys"));
    }

    /** Takes the WAR, a work directory, and the homes of WildFly and Keycloak. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        try (Services services = new Services()) {
            Runtime.getRuntime().addShutdownHook(new Thread(services::close));
            new Demo(Options.of(List.of(arguments), System.getProperties()), services).run();
        }
    }

    private void run() throws IOException, InterruptedException {
        Ports.requireFree(options.port(), Options.PORT);
        Ports.requireFree(options.idpPort(), Options.IDP_PORT);
        TestKey portalKey = keys.get("portal");
        String idpMetadata = options.keycloak() ? Keycloak.start(options, portalKey, services) : startTestIdp();
        Map<String, String> settings = Map.of(
                "mellon.baseUrl", options.portalUrl(),
                "mellon.idpMetadata", idpMetadata,
                "mellon.privateKey", keys.keyFile("portal").toString(),
                "mellon.certificate", keys.certificateFile("portal").toString());
        List<ServerProcess> nodes = options.nodes() == 1
                ? List.of(WildFly.start(options, "wildfly", options.port(), settings, services))
                : startCluster(settings);
        for (ServerProcess node : nodes) {
            WildFly.awaitDeployment(node);
        }
        System.out.printf("""

                  Open %s/

                  User    Password   Roles
                  alice   alice      user, admin
                  bob     bob        user

                  Identity provider: %s
                  Server log:        %s

                  Ctrl-C stops everything.

                """, options.portalUrl(), idpMetadata, nodes.get(0).log());
        services.awaitEnd();
    }

    private List<ServerProcess> startCluster(Map<String, String> common) throws IOException {
        List<String> members = new ArrayList<>();
        List<Integer> httpPorts = new ArrayList<>();
        for (int i = 0; i < options.nodes(); i++) {
            members.add(Ports.LOOPBACK + ":" + Ports.anyFree());
            httpPorts.add(Ports.anyFree());
        }
        Map<String, String> settings = new HashMap<>(common);
        settings.put("mellon.clusterMembers", String.join(",", members));
        settings.put("mellon.clusterSecret", UUID.randomUUID().toString());
        List<ServerProcess> nodes = new ArrayList<>();
        for (int i = 0; i < options.nodes(); i++) {
            settings.put("mellon.clusterBind", members.get(i));
            nodes.add(WildFly.start(options, "node" + (i + 1), httpPorts.get(i), settings, services));
        }
        RoundRobin balancer = new RoundRobin(options.port(), httpPorts);
        services.add(balancer::close);
        return nodes;
    }

    private String startTestIdp() throws IOException {
        TestIdp idp =
                TestIdp.builder().port(options.idpPort()).key(keys.get("idp")).start();
        services.add(idp::close);
        idp.register(URI.create(options.portalUrl() + "/mellon/metadata"));
        return idp.metadataUrl();
    }
}
