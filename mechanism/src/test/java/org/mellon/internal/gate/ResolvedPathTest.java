package org.mellon.internal.gate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mellon.Mode;
import org.mellon.internal.config.AccessSettings;
import org.mellon.internal.config.Configuration;
import org.mellon.internal.config.source.Loaded;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.http.HttpReason;
import org.mellon.internal.http.PathSpellings;

public class ResolvedPathTest {
    private static final Configuration RULES = Loaded.properties(
                    "/app",
                    "locations=secret, exact, open",
                    "location.secret.path=/secret",
                    "location.secret.mode=auth",
                    "location.exact.pattern=^/x/exact$",
                    "location.exact.mode=auth",
                    "location.open.pattern=^/open/",
                    "location.open.mode=off")
            .configuration();

    /** The steps by which containers and routers read a path. Each takes some of them, in an order of its own. */
    public enum Step {
        STRIP_PARAMETERS(path -> path.replaceAll(";[^/]*", "")),
        DECODE(path -> URLDecoder.decode(path, UTF_8)),
        TURN_BACKSLASHES(path -> path.replace('\\', '/')),
        MERGE_SLASHES(path -> path.replaceAll("/+", "/")),
        REMOVE_DOT_SEGMENTS(ResolvedPathTest::removeDotSegments);

        private final UnaryOperator<String> change;

        Step(UnaryOperator<String> change) {
            this.change = change;
        }
    }

    @Property(seed = "20260105", tries = 20_000)
    public void noSpellingOfAPathEscapesItsRule(@ForAll("uris") String uri, @ForAll("readers") List<Step> router) {
        String routed = uri;
        for (Step step : router) {
            routed = step.change.apply(routed);
        }
        if (!routed.matches("/app/secret(/.*)?|/app/x/exact/?")) {
            return;
        }
        try {
            // A container that took the request for the most harmless path of all.
            ResolvedPath resolved = resolve(uri, "/open/");

            assertThat(resolved.aliases())
                    .as("%s, which is routed to %s", uri, routed)
                    .anyMatch(alias -> RULES.at(alias).get(AccessSettings.MODE) == Mode.AUTH);
        } catch (Refusal refusal) {
            assertThat(refusal.reason()).isEqualTo(HttpReason.PATH_AMBIGUOUS);
        }
    }

    @Provide
    Arbitrary<String> uris() {
        Arbitrary<String> segment = Arbitraries.of(
                "secret",
                "secret",
                "%73ecret",
                "x",
                "x",
                "exact",
                "exac%74",
                "open",
                "app",
                "",
                ".",
                "..",
                "..",
                "%2e",
                ".%2E");
        Arbitrary<String> parameter = Arbitraries.of("", "", "", "", "", ";", ";a=b", "%3Ba", ";a%2Fb");
        Arbitrary<String> separator = Arbitraries.of("/", "/", "/", "/", "/", "/", "//", "%2F", "%5c", "\\");
        return Combinators.combine(separator, segment, parameter)
                .as((before, name, after) -> before + name + after)
                .list()
                .ofMinSize(1)
                .ofMaxSize(4)
                .map(pieces -> "/app" + String.join("", pieces))
                .filter(uri -> uri.matches(".*([%;\\\\]|//|/\\.).*"));
    }

    @Provide
    Arbitrary<List<Step>> readers() {
        return Arbitraries.shuffle(Step.values())
                .flatMap(steps -> Arbitraries.integers()
                        .between(0, steps.size())
                        .map(count -> steps.subList(count / 2, steps.size())));
    }

    @ParameterizedTest
    @CsvSource({
        "/app/page, /page, /app/page, ''",
        "/app, '', /app/, ''",
        "/app/a%20b+c;v=1, /a b+c, /app/a b+c, ''",
        "/app/.well-known/a..b, /.well-known/a..b, /app/.well-known/a..b, ''",
        "/app//secret, //secret, /app/secret, ''",
        "/app/files/a%2Fb, /files/a%2Fb, /app/files/a%2Fb, ''",
        "/app/x/exact/, /x/exact/, /app/x/exact/, /app/x/exact",
        "/app/open/, /open/, /app/open/, ''",
        "/app/open, /open, /app/open, ''",
        "/app/docs/, /docs/, /app/docs/, /app/docs/index.html",
        "/app/docs/, /docs/index.html, /app/docs/index.html, /app/docs/"
    })
    void aPathHasAnAliasOnlyWhereItCanBeReadInAnotherWay(String uri, String servletPath, String path, String alias)
            throws Refusal {
        assertThat(resolve(uri, servletPath))
                .isEqualTo(new ResolvedPath(path, alias.isEmpty() ? List.of() : List.of(alias)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/app/a%00",
                "/app/secret/../page",
                "/app/secret%2Fb",
                "/app/a%0Ab",
                "/app/a/%2e%2e/b",
                "/app/a/..;/b",
                "/app/a//../b",
                "/app/a%2F../b",
                "/app/../b",
                "/b/../app/a",
                "/app/../.."
            })
    void anAmbiguousPathIsRefused(String uri) {
        assertThatThrownBy(() -> resolve(uri, "/b")).hasMessageStartingWith("path-ambiguous");
    }

    @Test
    void aUrlHasNoPathIfNoRequestMayHaveIt() throws Refusal {
        assertThat(PathSpellings.pathOf("/app/a;v=1/%62")).isEqualTo("/app/a/b");
        assertThatThrownBy(() -> PathSpellings.pathOf("/app/secret/%2e%2e/open"))
                .hasMessageStartingWith("path-ambiguous");
    }

    @Test
    void aWelcomeFileThatTheContainerCannotNameIsNoAlias() throws Refusal {
        assertThat(resolve("/app/odd/", "/odd/").aliases()).isEmpty();
    }

    public static ResolvedPath resolve(String uri, String servletPath) throws Refusal {
        ServletContext context = fake(ServletContext.class, (method, arguments) -> switch (method) {
            case "getContextPath" -> "/app";
            case "getResource" -> resource((String) arguments[0]);
            default -> throw new UnsupportedOperationException(method);
        });
        Map<String, Object> answers =
                Map.of("getRequestURI", uri, "getServletPath", servletPath, "getServletContext", context);
        HttpServletRequest request = fake(HttpServletRequest.class, (method, arguments) -> answers.get(method));
        return ResolvedPath.of(request, RULES, () -> List.of("index.jsp", "index.html"));
    }

    private static URL resource(String path) {
        if (path.startsWith("/odd/")) {
            throw new IllegalArgumentException(path);
        }
        return path.equals("/docs/index.html") ? Object.class.getResource("Object.class") : null;
    }

    public static <T> T fake(Class<T> type, BiFunction<String, Object[], Object> answers) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> answers.apply(method.getName(), arguments)));
    }

    private static String removeDotSegments(String path) {
        String shorter = path.replaceFirst("/\\.(/|$)", "/");
        if (shorter.equals(path)) {
            shorter = path.replaceFirst("/(?!\\.\\./)[^/]*/\\.\\.(/|$)", "/");
        }
        return shorter.equals(path) ? path : removeDotSegments(shorter);
    }
}
