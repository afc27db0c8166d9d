package org.mellon.testidp;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import javax.net.ssl.SSLContext;

/**
 * A scripted browser, enough for a SAML login. It keeps cookies, obeys {@code SameSite}, and follows redirects,
 * self-submitting forms and refreshes. It runs no JavaScript. Threads may share one, like tabs.
 *
 * <pre>{@code
 * Browser browser = new Browser();
 * Page admin = browser.open(app + "/admin").logIn("alice", "alice");
 *
 * Page held = new Browser().stopBefore("/postResponse").open(app + "/admin").logIn("bob", "bob");
 * String response = held.next().orElseThrow().fields().get("SAMLResponse");
 * }</pre>
 */
public final class Browser {
    private static final int MAX_HOPS = 30;
    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    private final HttpClient client;
    private final CookieJar jar;
    private final boolean keepsCookies;
    private final Predicate<BrowserRequest> stop;

    /** A browser with no cookies yet. */
    public Browser() {
        this(clientBuilder().build(), new CookieJar(), true, request -> false);
    }

    /** A browser with its own TLS trust, such as {@link TestKey#sslContext()}. */
    public Browser(SSLContext tls) {
        this(clientBuilder().sslContext(tls).build(), new CookieJar(), true, request -> false);
    }

    private Browser(HttpClient client, CookieJar jar, boolean keepsCookies, Predicate<BrowserRequest> stop) {
        this.client = client;
        this.jar = jar;
        this.keepsCookies = keepsCookies;
        this.stop = stop;
    }

    /** A view with the same cookies that does not go on by itself to a matching request: see {@link Page#next()}. */
    public Browser stopBefore(Predicate<BrowserRequest> condition) {
        return new Browser(client, jar, keepsCookies, condition);
    }

    /** A view with the same cookies that does not go on by itself to a path with that ending. */
    public Browser stopBefore(String pathEnding) {
        return stopBefore(request -> request.uri().getPath().endsWith(pathEnding));
    }

    /** A view with the same cookies that follows nothing. */
    public Browser oneHop() {
        return stopBefore(request -> true);
    }

    /** A browser whose user has blocked cookies. */
    public Browser refusingCookies() {
        return new Browser(client, new CookieJar(), false, stop);
    }

    /** Goes to the URL, and on until a page stands still. */
    public Page open(String url) {
        return send(BrowserRequest.get(url));
    }

    /** Sends the request, and goes on until a page stands still. Throws if it takes more than 30 hops. */
    public Page send(BrowserRequest first) {
        List<BrowserRequest> hops = new ArrayList<>();
        BrowserRequest request = first;
        while (hops.size() < MAX_HOPS) {
            hops.add(request);
            Page page = new Page(this, List.copyOf(hops), exchange(request));
            Optional<BrowserRequest> next = page.next().filter(stop.negate());
            if (next.isEmpty()) {
                return page;
            }
            request = next.get();
        }
        throw new IllegalStateException("The browser is going in circles: "
                + hops.stream().map(hop -> hop.uri().getPath()).toList());
    }

    /** The cookies of all sites, by name. */
    public Map<String, String> cookies() {
        return jar.values();
    }

    /** Stores a cookie as if that URL had answered with this {@code Set-Cookie} value. */
    public void setCookie(String url, String setCookie) {
        jar.store(URI.create(url), setCookie);
    }

    /** Forgets each cookie of that name. */
    public void removeCookie(String name) {
        jar.remove(name);
    }

    private HttpResponse<byte[]> exchange(BrowserRequest request) {
        HttpRequest.Builder builder = HttpRequest.newBuilder(request.uri())
                .timeout(TIMEOUT)
                .method(
                        request.method(),
                        request.body().length == 0
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofByteArray(request.body()));
        String cookies = jar.header(request);
        if (!cookies.isEmpty()) {
            builder.header("Cookie", cookies);
        }
        request.headers().forEach(builder::setHeader);
        try {
            HttpResponse<byte[]> response = client.send(builder.build(), HttpResponse.BodyHandlers.ofByteArray());
            if (keepsCookies) {
                response.headers().allValues("Set-Cookie").forEach(cookie -> jar.store(request.uri(), cookie));
            }
            return response;
        } catch (IOException e) {
            throw new UncheckedIOException(request + " failed: " + e, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(request + " was interrupted", e);
        }
    }

    private static HttpClient.Builder clientBuilder() {
        return HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .proxy(HttpClient.Builder.NO_PROXY)
                .connectTimeout(TIMEOUT);
    }
}
