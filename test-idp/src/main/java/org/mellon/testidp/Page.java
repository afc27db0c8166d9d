package org.mellon.testidp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.FormElement;

/**
 * Where a {@link Browser} came to rest: an HTTP response, and what can be done from there.
 *
 * <pre>{@code
 * Page home = browser.open(app).click("Log in").logIn("alice", "alice");
 * assertTrue(home.text().contains("Alice"), home::toString);
 * }</pre>
 */
public final class Page {
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
    /** What browsers follow, but {@link URI} refuses. */
    private static final Pattern NOT_IN_URI = Pattern.compile("[ \"<>^`{|}]|%(?!\\p{XDigit}{2})");

    private static final Pattern REFRESH = Pattern.compile("(?i)\\s*\\d+\\s*[;,]\\s*url\\s*=\\s*(['\"]?)(.*)\\1\\s*");
    private static final Pattern CHARSET = Pattern.compile("(?i)charset=\"?([\\w-]+)");

    private final Browser browser;
    private final List<BrowserRequest> hops;
    private final HttpResponse<byte[]> response;

    Page(Browser browser, List<BrowserRequest> hops, HttpResponse<byte[]> response) {
        this.browser = browser;
        this.hops = hops;
        this.response = response;
    }

    /** The HTTP status. */
    public int status() {
        return response.statusCode();
    }

    /** What the address bar shows. */
    public String url() {
        return response.uri().toString();
    }

    /** The first value of a response header. */
    public Optional<String> header(String name) {
        return response.headers().firstValue(name);
    }

    /** All values of a response header. */
    public List<String> headers(String name) {
        return response.headers().allValues(name);
    }

    /** The body as it came. */
    public byte[] bytes() {
        return response.body().clone();
    }

    /** The body, decoded by its declared charset or else as UTF-8. */
    public String body() {
        return new String(response.body(), charset());
    }

    /** The words of an HTML page, with no markup. */
    public String text() {
        return html().body().text();
    }

    /** The requests that led here since the last action, this page's own last. */
    public List<BrowserRequest> hops() {
        return hops;
    }

    /** The request that this page leads to by itself. It is present only where the browser was told to stop. */
    public Optional<BrowserRequest> next() {
        if (REDIRECTS.contains(status())) {
            return header("Location")
                    .map(location -> hops.get(hops.size() - 1).redirectedTo(resolve(location), status() >= 307));
        }
        if (!header("Content-Type").orElse("").contains("html")) {
            return Optional.empty();
        }
        Document html = html();
        List<String> refreshes = new ArrayList<>(headers("Refresh"));
        refreshes.addAll(html.select("meta[http-equiv=refresh]").eachAttr("content"));
        for (String content : refreshes) {
            Matcher refresh = REFRESH.matcher(content);
            if (refresh.matches()) {
                return Optional.of(link(refresh.group(2)));
            }
        }
        return html.forms().stream()
                .filter(HtmlForms::submitsItself)
                .findFirst()
                .map(form -> request(form, Map.of()));
    }

    /** Goes on from a stop, to the end. */
    public Page follow() {
        return browser.stopBefore(request -> false).send(next().orElseThrow(() -> missing("next hop")));
    }

    /** Follows the first link with that text, or presses the first such button of a form. */
    public Page click(String text) {
        for (Element element : html().select("a[href], form button, form input[type=submit]")) {
            if (text.equals(element.nameIs("input") ? element.val() : element.text())) {
                if (element.nameIs("a") || !(element.closest("form") instanceof FormElement form)) {
                    return browser.send(link(element.attr("href")));
                }
                return browser.send(request(
                        form, element.hasAttr("name") ? Map.of(element.attr("name"), element.val()) : Map.of()));
            }
        }
        throw missing("link or button \"" + text + "\"");
    }

    /** Fills in and submits the first form that has all of these fields. */
    public Page submit(Map<String, String> fields) {
        FormElement form = html().forms().stream()
                .filter(candidate -> candidate.elements().eachAttr("name").containsAll(fields.keySet()))
                .findFirst()
                .orElseThrow(() -> missing("form with the fields " + fields.keySet()));
        return browser.send(request(form, fields));
    }

    /** Submits a login form with the fields {@code username} and {@code password}, as the test IdP and Keycloak have. */
    public Page logIn(String username, String password) {
        return submit(Map.of("username", username, "password", password));
    }

    /** Whether the page asks for a password. */
    public boolean isLoginPage() {
        return !html().select("input[type=password]").isEmpty();
    }

    /** The status, the URL and the start of the text: made for assertion messages. */
    @Override
    public String toString() {
        String text = text();
        return status() + " " + url() + " " + text.substring(0, Math.min(text.length(), 600));
    }

    private BrowserRequest request(FormElement form, Map<String, String> typed) {
        return HtmlForms.request(form, resolve(form.attr("action")), typed, charset())
                .from(url());
    }

    private BrowserRequest link(String target) {
        return BrowserRequest.get(resolve(target).toString()).from(url());
    }

    /** URI.resolve follows an older RFC, which drops the file name before an empty or query-only reference. */
    private URI resolve(String reference) {
        URI base = response.uri();
        if (reference.isEmpty()) {
            return base;
        }
        String path = base.getRawPath().isEmpty() ? "/" : base.getRawPath();
        return base.resolve(path)
                .resolve(NOT_IN_URI
                        .matcher(reference.startsWith("?") ? path + reference : reference)
                        .replaceAll(
                                found -> "%%%02X".formatted((int) found.group().charAt(0))));
    }

    private Charset charset() {
        Matcher declared = CHARSET.matcher(header("Content-Type").orElse(""));
        return declared.find() ? Charset.forName(declared.group(1)) : UTF_8;
    }

    private Document html() {
        return Jsoup.parse(body(), url());
    }

    private IllegalStateException missing(String what) {
        return new IllegalStateException("There is no " + what + " on this page: " + this);
    }
}
