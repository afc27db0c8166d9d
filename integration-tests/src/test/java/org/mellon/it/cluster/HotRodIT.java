package org.mellon.it.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.it.harness.ServerKind.PAYARA;
import static org.mellon.it.harness.ServerKind.WILDFLY;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.mellon.internal.infinispan.TestHotRodServer;
import org.mellon.it.existing.app.ChatSocket;
import org.mellon.it.harness.Build;
import org.mellon.it.harness.OpenSocket;
import org.mellon.it.harness.Ports;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.War;

/** A WildFly and a Payara node on one Infinispan server, with SCRAM and TLS. */
class HotRodIT extends AcrossNodes {
    private static final String CLIENT_JARS =
            "(infinispan-client|infinispan-api|mutiny|jctools|wildfly-elytron|netty|rxjava|reactive-streams).*";

    private TestHotRodServer store;

    @Override
    List<Server> nodes() {
        return List.of(Server.shared(WILDFLY), Server.shared(PAYARA));
    }

    @Override
    War configure(War war) throws Exception {
        store = new TestHotRodServer(Build.emptyDirectory("hotrod-server"), Ports.free());
        Stream<Path> client = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(Path::of)
                .filter(jar -> jar.getFileName().toString().matches(CLIENT_JARS));
        return war.set("hotRodUri", store.uri())
                .classes(ChatSocket.class)
                .libraries(
                        jars -> Stream.concat(jars.stream(), client).distinct().toList());
    }

    @AfterAll
    void stopStore() {
        store.close();
    }

    private List<OpenSocket> connectToAll(Site.Login login) {
        return site.nodes.stream()
                .map(node -> new OpenSocket(
                        node.url(Site.CONTEXT + "/protected/chat"), Map.of("mellon-cookie", login.cookie())))
                .toList();
    }

    @Test
    void logoutOnEitherNodeClosesWebSocketsOnBoth() throws Exception {
        List<OpenSocket> bystanders = connectToAll(site.logIn());
        List<OpenSocket> ended = new ArrayList<>();
        for (Server receiver : site.nodes) {
            Site.Login login = site.logIn();
            ended.addAll(connectToAll(login));
            assertThat(site.logOut(receiver, login)).isTrue();
        }

        assertThat(ended).extracting(OpenSocket::awaitCloseCode).containsOnly(1008);
        assertThat(bystanders)
                .allSatisfy(socket -> assertThat(socket.ask("hello")).startsWith("user-"));
        bystanders.forEach(OpenSocket::close);
    }

    @Test
    @Tag("slow")
    void outageGives503LeavesPublicPagesAndHeals() throws Exception {
        Site.Login login = site.logIn();
        List<OpenSocket> sockets = connectToAll(login);
        store.close();
        site.nodes.forEach(node -> node.awaitLog("Cannot confirm the logins of open WebSockets"));
        assertThat(sockets).allMatch(OpenSocket::isOpen);
        assertStatusOnAll(login, 503);
        for (Server node : site.nodes) {
            assertThat(site.get(node, "/public", login).statusCode()).isEqualTo(200);
            assertThat(site.answerToLogout(node, login).body()).contains("LogoutResponse", "status:Responder");
        }
        assertThat(sockets).extracting(OpenSocket::awaitCloseCode).containsOnly(1008);

        store.restart();
        site.nodes.forEach(site::awaitServing);
        assertStatusOnAll(site.logIn(), 200);
    }
}
