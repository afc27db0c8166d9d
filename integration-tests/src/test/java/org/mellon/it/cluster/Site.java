package org.mellon.it.cluster;

import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.mellon.it.harness.Deployed;
import org.mellon.it.harness.Parallel;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.Unchecked;
import org.mellon.it.harness.War;
import org.mellon.testidp.Browser;
import org.mellon.testidp.SamlMessage;
import org.mellon.testidp.TestIdp;
import org.mellon.testidp.TestUser;

/** One application on several nodes that share a public address, and its IdP. */
final class Site implements AutoCloseable {
    static final String CONTEXT = "/cluster";
    static final String SECRET = "a secret that only tests use";
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    final TestIdp idp;
    final List<Server> nodes;
    private final String origin;
    private final List<Deployed> deployments = new CopyOnWriteArrayList<>();
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** A login as the IdP and the browser know it. */
    record Login(String nameId, String cookie) {}

    /** Starts the nodes that are not shared; {@code origin} is where browsers reach the application. */
    Site(String origin, List<Server> nodes) throws IOException {
        this.origin = origin;
        this.nodes = nodes;
        nodes.stream().filter(node -> !node.isShared()).forEach(Server::start);
        idp = TestIdp.builder().start();
    }

    War war() {
        return War.unconfigured("cluster")
                .withInfinispan()
                .set("baseUrl", url(""))
                .keys()
                .idpMetadata(idp.metadata());
    }

    void deploy(War war) {
        WebArchive archive = war.build();
        deploy(node -> archive);
    }

    void deploy(Function<Server, WebArchive> archives) {
        Parallel.forEach(nodes, node -> deployments.add(node.deploy(archives.apply(node))));
        nodes.forEach(this::awaitServing);
        idp.register(URI.create(url("/mellon/metadata")));
    }

    String url(String path) {
        return origin + CONTEXT + path;
    }

    /** Signs a new user in, through the IdP's login page. */
    Login logIn() {
        String name = "user-" + UUID.randomUUID();
        idp.addUser(new TestUser(name, name, Map.of("groups", List.of("user"))));
        Browser browser = new Browser();
        Probe seen = Probe.of(browser.open(url("/protected/start")).logIn(name, name));
        return new Login(seen.nameId(), browser.cookies().get("mellon-cookie"));
    }

    /** Sends the IdP's SOAP LogoutRequest to a node, and returns whether that answered with success. */
    boolean logOut(Server node, Login login) throws IOException {
        HttpResponse<String> answer = answerToLogout(node, login);
        return answer.statusCode() == 200 && answer.body().contains("status:Success");
    }

    HttpResponse<String> answerToLogout(Server node, Login login) throws IOException {
        SamlMessage message =
                idp.logoutRequest(url("/mellon/logout"), login.nameId()).build();
        return send(request(node, "/mellon/logout")
                .header("Content-Type", "text/xml")
                .POST(HttpRequest.BodyPublishers.ofByteArray(message.soap())));
    }

    /** Asks one node directly for a protected page: 200 accepts the session, 303 does not know it. */
    int status(Server node, Login login) throws IOException {
        return get(node, "/protected/page", login).statusCode();
    }

    HttpResponse<String> get(Server node, String path, Login login) throws IOException {
        return send(
                request(node, path).header("Accept", "text/html").header("Cookie", "mellon-cookie=" + login.cookie()));
    }

    void awaitServing(Server node) {
        awaitStatus(node, new Login("nobody", "0".repeat(40)), 303);
    }

    void awaitStatus(Server node, Login login, int expected) {
        await(node + " answers " + expected, () -> status(node, login) == expected);
    }

    static void await(String what, Callable<Boolean> condition) {
        long start = System.nanoTime();
        while (!Unchecked.get(condition)) {
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                fail("Waited in vain until " + what);
            }
            LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
        }
    }

    @Override
    public void close() {
        nodes.stream().filter(node -> !node.isShared()).forEach(Server::close);
        deployments.stream().filter(app -> app.server().isShared()).forEach(Deployed::close);
        idp.close();
    }

    private static HttpRequest.Builder request(Server node, String path) {
        return HttpRequest.newBuilder(URI.create(node.url(CONTEXT + path))).timeout(Duration.ofMinutes(1));
    }

    private HttpResponse<String> send(HttpRequest.Builder request) throws IOException {
        try {
            return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }
}
