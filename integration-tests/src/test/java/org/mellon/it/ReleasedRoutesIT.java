package org.mellon.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.mellon.it.harness.Build;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Server;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.Page;

/** Each endpoint of the latest release answers an anonymous visitor with the status and reason that it did then. */
class ReleasedRoutesIT {
    private static final String ARROW = " => ";

    @OnEachServer
    void endpointsAnswerAsReleased(Server server) throws IOException {
        List<String> released = Files.readAllLines(Build.root().resolve(".ci/released/routes.txt"));

        List<String> today = released.stream()
                .map(line -> line.split(ARROW)[0])
                .map(request -> request + ARROW + answer(server, request))
                .toList();

        Files.write(Files.createDirectories(Path.of("target/lists")).resolve("routes.txt"), today);
        assertThat(today).isNotEmpty().containsExactlyElementsOf(released);
    }

    private static String answer(Server server, String request) {
        String url = Shop.url(server, "/mellon/" + request.split(" ")[1]);
        Page page = new Browser()
                .oneHop()
                .send(request.startsWith("POST") ? BrowserRequest.post(url, Map.of()) : BrowserRequest.get(url));
        return (page.status() + " " + page.header("Mellon-Reason").orElse("")).strip();
    }
}
