package org.mellon.internal.config.apache;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mellon.internal.config.BadValue;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.PathPattern;
import org.mellon.internal.config.SpSettings;
import org.mellon.internal.config.Syntax;
import org.mellon.internal.config.UrlSyntax;
import org.mellon.internal.config.apache.ApacheRoute.Kind;

/**
 * Checks that Apache passed every request for the application on, under its own path. Whatever a proxy, a rewrite or
 * a redirect kept from the application would be served after a migration, and perhaps without its rules.
 */
final class ApacheRouting {
    private static final String THEN_WRAP =
            " Then wrap this line in <IfModule !" + ApacheConditionals.OWN_MODULE + ">.";
    private static final Pattern EXCLUSION = Pattern.compile("proxypass(?:match)? (?:\\S+ )?!(?: .*)?|jkunmount .*");

    /** Matches a test of anything but the address that was asked for, such as the visitor's network or cookies. */
    private static final Pattern TESTS_THE_VISITOR =
            Pattern.compile("^<limit|^<else$|-r |-ipmatch|\\w\\(['\"]?\\w|\\$\\{\\w+:|%\\{(?!"
                    + "(?:(?:env:)?https|server_(?:port|name)|http_host|request_(?:scheme|uri|filename)|document_root"
                    + "|http:(?:x-forwarded-(?:proto|ssl)|upgrade|connection))})");

    /** A directive's route, and the tests on which it depends. */
    private record Found(ApacheRoute route, Directive directive, List<String> tests, boolean inLocation) {

        boolean dependsOnVisitor() {
            return tests.stream()
                    .anyMatch(test -> TESTS_THE_VISITOR.matcher(test).find());
        }
    }

    private final List<Directive> host;
    private final String basePath;
    private final String contextPath;
    private final List<String> otherPaths;
    private final List<String> endpoints;
    private final Faults faults;
    private final List<Found> found = new ArrayList<>();

    ApacheRouting(List<Directive> host, String basePath, String contextPath, List<String> otherPaths, Faults faults) {
        this.host = host;
        this.basePath = basePath;
        this.contextPath = UrlSyntax.withoutFinalSlash(contextPath);
        this.otherPaths = otherPaths.stream().map(UrlSyntax::withoutFinalSlash).toList();
        this.endpoints = Stream.concat(
                        named("MellonEndpointPath").map(each -> each.arguments().replaceAll("[\"']|\\s.*", "")),
                        Stream.of(basePath + SpSettings.ENDPOINT_PATH.defaultValue()))
                .map(UrlSyntax::withoutFinalSlash)
                .toList();
        this.faults = faults;
    }

    /** Takes in the server's own lines, or those of one of the application's locations. */
    void read(List<Directive> section, Optional<PathPattern> location) {
        read(section, location, List.of());
    }

    private void read(List<Directive> section, Optional<PathPattern> location, List<String> outerTests) {
        List<String> tests = new ArrayList<>(outerTests);
        for (Directive directive : section) {
            try {
                if (directive.is("RewriteCond") && !sparesEndpoints(directive)) {
                    tests.add(directive.plain());
                } else if (directive.isSection() && !directive.key().startsWith("<location")) {
                    read(directive.body(), location, Syntax.concat(outerTests, List.of(directive.plain())));
                } else if (!ApacheAccess.isUnsupported(directive)) {
                    checkExclusion(directive, location);
                    List<String> own = directive.is("RewriteRule") ? List.copyOf(tests) : outerTests;
                    ApacheRoute.of(withoutEndpointTest(directive), location)
                            .ifPresent(route -> found.add(new Found(route, directive, own, location.isPresent())));
                }
            } catch (BadValue e) {
                e.report(directive.origin(), faults);
            }
            if (directive.is("RewriteRule")) {
                tests = new ArrayList<>(outerTests);
            }
        }
    }

    /** Reports what is wrong, once all sections are read. */
    void check() {
        List<Found> proxies = found.stream()
                .filter(each -> each.route().kind() == Kind.PROXY
                        && !each.route().server().matches("(?i)fcgi:.*"))
                .map(this::throughBalancer)
                .filter(this::leadsToUs)
                .toList();
        Optional<Found> whole = proxies.stream().filter(this::passesAllOn).findFirst();
        proxies.forEach(proxy -> checkProxy(proxy, whole));
        boolean proxyComesFirst =
                proxies.stream().anyMatch(each -> each.directive().key().startsWith("proxypass"));
        for (Found each : found) {
            // ProxyPass takes a request before the server's own Redirect sees it.
            boolean idle = proxyComesFirst
                    && each.directive().key().startsWith("redirect")
                    && !each.inLocation()
                    && each.tests().isEmpty();
            if (each.route().kind() == Kind.DIVERT
                    && !idle
                    && isOurs(each.route().paths())) {
                checkDiversion(each);
            }
        }
    }

    private void checkProxy(Found proxy, Optional<Found> whole) {
        ApacheRoute route = proxy.route();
        String where = basePath + "/";
        if (!route.maps(basePath, contextPath)) {
            refuse(
                    proxy,
                    "Apache passes " + route.source() + " on as "
                            + (route.target().isEmpty() ? "/" : route.target())
                            + ", so the application's own paths are not those that the rules name.",
                    route.takesAllOf(basePath)
                            ? "Deploy at the target's path, and set baseUrl to the address at which browsers see it. Or"
                                    + " write each <Location> with the path that the application itself has."
                                    + THEN_WRAP
                            : "If another application serves this path, list it in otherPaths. Otherwise write the"
                                    + " rules in a <Location> with the application's own path." + THEN_WRAP);
        } else if (whole.isEmpty()) {
            refuse(
                    proxy,
                    "Apache passes on only some requests for " + where + ", but the application would now answer all.",
                    "If another application serves this path, list it in otherPaths. Otherwise protect the rest, with"
                            + " MellonEnable auth in <Location " + where + "> or in web.xml." + THEN_WRAP);
        } else if (!route.takesAllOf(basePath)
                && isOtherServer(route, whole.get().route())) {
            refuse(
                    proxy,
                    "Apache sends these requests to another server, but the application would now answer them.",
                    "List the path in otherPaths.");
        }
    }

    /** WebSockets reach the same application at another port, where the rest goes by AJP. */
    private static boolean isOtherServer(ApacheRoute route, ApacheRoute whole) {
        String port = route.server().matches("(?i)wss?:.*") && whole.server().matches("(?i)ajp:.*") ? "|:[0-9]+$" : "";
        return !whole.server().isEmpty()
                && !route.server().isEmpty()
                && !host(route.server(), port).equalsIgnoreCase(host(whole.server(), port));
    }

    private static String host(String server, String ignored) {
        return server.replaceAll("^.*//" + ignored, "").replaceFirst("^(?:127\\.0\\.0\\.1|\\[::1])", "localhost");
    }

    private void checkDiversion(Found diversion) {
        ApacheRoute route = diversion.route();
        boolean onDisk = diversion.tests().stream().anyMatch(test -> test.matches("<(?:directory|files).*"));
        if (diversion.dependsOnVisitor()) {
            refuse(
                    diversion,
                    "Apache turns some visitors away here, whom the application would now serve.",
                    "Say it with MellonCond or in web.xml. " + ApacheAccess.LEAVE_TO_APACHE);
        } else if (onDisk || isUpgrade(diversion) || isFrontPage(route)) {
            faults.notice(
                    diversion.directive().origin(), "This holds only for requests that still pass through Apache.");
        } else if (!route.server().isEmpty() || !route.maps("", "")) {
            refuse(
                    diversion,
                    "Apache sends these requests elsewhere, but the application would now answer them.",
                    "See that the application has nothing at these paths, or protect them in a <Location>."
                            + THEN_WRAP);
        }
    }

    /** A redirect to the same page at https or at the site's proper name hides nothing. */
    private boolean isUpgrade(Found diversion) {
        ApacheRoute route = diversion.route();
        boolean anyPath = diversion.tests().stream().noneMatch(test -> test.matches(".*request_(?:uri|filename).*"));
        String name = route.server().replaceAll("^.*//|:[0-9]+$", "");
        return !route.server().isEmpty()
                && route.maps("", "")
                && ((anyPath && route.takesAllOf(basePath))
                        || name.startsWith("%{")
                        || named("ServerName")
                                .anyMatch(each ->
                                        each.plain().matches("(?i).*[ /]" + Pattern.quote(name) + "(?::[0-9]+)?")));
    }

    private boolean isFrontPage(ApacheRoute route) {
        return route.paths().regex() != null
                && route.paths().regex().pattern().matches("\\^(?:" + Pattern.quote(basePath) + ")?(?:/\\??)?\\\\z");
    }

    private boolean passesAllOn(Found proxy) {
        boolean mayBeSkipped = proxy.directive().is("RewriteRule")
                && found.stream()
                        .takeWhile(each -> !each.directive().equals(proxy.directive()))
                        .anyMatch(each -> each.route().kind() == Kind.STOP
                                && each.directive().plain().matches(".*[\\[,](?:l|last|end|pt|c|s=.*|skip=.*)[,\\]].*")
                                && isOurs(each.route().paths()));
        return proxy.route().takesAllOf(basePath) && proxy.tests().isEmpty() && !mayBeSkipped;
    }

    private boolean leadsToUs(Found proxy) {
        ApacheRoute route = proxy.route();
        return isOurs(route.paths())
                || (!route.paths().touches(basePath)
                        && !isOthers(route.paths())
                        && UrlSyntax.isWithin(route.target(), contextPath)
                        && found.stream()
                                .noneMatch(each -> each.route().kind() == Kind.PROXY
                                        && each.route().takesAllOf(basePath)));
    }

    private Found throughBalancer(Found proxy) {
        String path = named("<Proxy")
                .filter(section -> UrlSyntax.withoutFinalSlash(section.plain())
                        .equalsIgnoreCase("<proxy " + proxy.route().server()))
                .flatMap(section -> section.body().stream().filter(each -> each.is("BalancerMember")))
                .map(member -> member.arguments().replaceAll("[\"']|\\s.*", "").replaceFirst("^.*?//[^/]*", ""))
                .filter(each -> each.length() > 1)
                .findFirst()
                .orElse("");
        return new Found(proxy.route().beneath(path), proxy.directive(), proxy.tests(), proxy.inLocation());
    }

    /** A path that Apache did not pass on was hidden by that. */
    private void checkExclusion(Directive directive, Optional<PathPattern> location) throws BadValue {
        boolean hides;
        if (EXCLUSION.matcher(directive.plain()).matches()) {
            List<String> words = directive.words(1, Integer.MAX_VALUE, "[PATH] VALUE");
            hides = isOurs(
                    words.size() == 1 || words.get(0).equals("!")
                            ? location.orElse(PathPattern.prefix(basePath))
                            : directive.is("ProxyPassMatch")
                                    ? PathPattern.regex("", words.get(0))
                                    : PathPattern.apache(words.get(0)));
        } else if (directive.is("SetHandler") && !ApacheRoute.passesOn(directive)) {
            hides = location.filter(this::isOurs).isPresent()
                    && named("SetHandler").anyMatch(ApacheRoute::passesOn);
        } else {
            hides = directive.plain().matches("jkmountfile .*|(?:setenv|rewriterule).*[ \\[,=]no-(?:jk|proxy)\\b.*")
                    && location.map(this::isOurs).orElse(true)
                    && endpoints.stream().noneMatch(directive.arguments()::contains);
        }
        if (hides) {
            faults.error(
                    directive.origin(),
                    "Apache keeps requests from the application here, which would now answer them.",
                    "Protect their paths in a <Location> or in web.xml." + THEN_WRAP);
        }
    }

    /** Tells whether some of the paths are the application's. Where mod_auth_mellon answered, we still do. */
    private boolean isOurs(PathPattern paths) {
        return paths.touches(basePath)
                && !isOthers(paths)
                && endpoints.stream()
                        .noneMatch(endpoint -> UrlSyntax.isWithin(paths.stem(), endpoint)
                                || paths.stem().contains(endpoint + "/"));
    }

    private boolean isOthers(PathPattern paths) {
        return otherPaths.stream().anyMatch(other -> UrlSyntax.isWithin(paths.stem(), other));
    }

    private boolean sparesEndpoints(Directive test) {
        return endpoints.stream()
                .anyMatch(endpoint -> test.plain()
                        .matches("(?i)rewritecond %\\{request_uri} !\\^" + Pattern.quote(endpoint)
                                + "/?(?:\\.\\*|\\(\\.\\*\\))?\\$?(?: \\[nc])?"));
    }

    /** Takes {@code (?!mellon)} out of a pattern. */
    private Directive withoutEndpointTest(Directive directive) {
        String arguments = directive.arguments();
        for (String endpoint : endpoints) {
            arguments =
                    arguments.replaceAll("\\(\\?!/?" + Pattern.quote(endpoint.replaceFirst(".*/", "")) + "/?\\)", "");
        }
        return new Directive(directive.name(), arguments, directive.origin(), directive.files(), directive.body());
    }

    private Stream<Directive> named(String name) {
        return host.stream().flatMap(Directive::flattened).filter(each -> each.is(name));
    }

    private void refuse(Found route, String problem, String fix) {
        faults.error(route.directive().origin(), route.directive().name() + ": " + problem, fix);
    }
}
