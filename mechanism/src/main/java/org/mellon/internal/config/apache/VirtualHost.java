package org.mellon.internal.config.apache;

import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mellon.internal.config.BadValue;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.PublicAddress;
import org.mellon.internal.config.Syntax;
import org.mellon.internal.config.UrlSyntax;
import org.mellon.internal.config.apache.ApacheSource.ServerName;

/** A {@code <VirtualHost>}, with the main server's directives that it inherits. */
record VirtualHost(List<Directive> main, Optional<Directive> section) {
    private static final Pattern SERVER_NAME = Pattern.compile("(?i)(?:(https?)://)?(\\[.*]|[^:/]+)(?::([0-9]+))?/?");
    private static final Pattern PORT = Pattern.compile(":([0-9]{1,5})(?: |$)");

    /** Picks the host that serves the application: the one that {@code baseUrl} names, else the one with the rules. */
    static VirtualHost choose(List<Directive> file, Optional<URI> baseUrl, Faults faults) {
        List<Directive> main =
                file.stream().filter(each -> !each.is("<VirtualHost")).toList();
        List<VirtualHost> all = file.stream()
                .filter(each -> each.is("<VirtualHost"))
                .map(section -> new VirtualHost(main, Optional.of(section)))
                .toList();
        List<VirtualHost> hosts =
                prefer(all, host -> baseUrl.filter(host::mayServe).isPresent());
        hosts = prefer(
                hosts,
                host -> host.holds(Directive::isMellon) || (hasMellon(main) && host.holds(ApacheAccess::restricts)));
        hosts = prefer(
                hosts,
                host -> baseUrl.filter(host::mayServe)
                        .filter(host::listensOnPortOf)
                        .isPresent());
        if (hosts.size() > 1 && hosts.stream().anyMatch(host -> host.holds(ApacheAccess::concernsAccess))) {
            faults.error(
                    hosts.get(0).origin(),
                    "Several virtual hosts could be this application's: "
                            + hosts.stream().map(VirtualHost::origin).collect(Collectors.joining(", ")) + ".",
                    "Set baseUrl to the name and port of one, or keep only that one in the file.");
            return hosts.get(0);
        }
        hosts = prefer(hosts, VirtualHost::usesTls);
        VirtualHost chosen = hosts.size() == 1 ? hosts.get(0) : new VirtualHost(main, Optional.empty());
        for (VirtualHost host : all) {
            if (!host.origin().equals(chosen.origin())) {
                host.skipFor(chosen, baseUrl, faults);
            }
        }
        return chosen;
    }

    private void skipFor(VirtualHost chosen, Optional<URI> baseUrl, Faults faults) {
        boolean otherSite = holds(each -> each.is("ServerName"))
                && baseUrl.filter(url -> chosen.mayServe(url) && !answersTo(url))
                        .isPresent();
        boolean otherPort =
                baseUrl.filter(chosen::mayServe).filter(chosen::listensOnPortOf).isPresent();
        if (holds(Directive::isMellon) && holds(ApacheAccess::restricts) && !otherSite && !otherPort) {
            faults.error(
                    origin(),
                    "This virtual host restricts access, and it is not certain that " + chosen.origin() + " is ours.",
                    "Set baseUrl to the name and port of one, or keep only that one in the file.");
        } else if (holds(ApacheAccess::concernsAccess)) {
            faults.notice(origin(), "This virtual host is skipped for " + chosen.origin() + ".");
        }
    }

    /** Returns all that applies, in the order in which Apache merges it. */
    List<Directive> directives() {
        return Syntax.concat(main, section.map(Directive::body).orElse(List.of()));
    }

    Optional<ServerName> serverName(Faults faults) {
        Optional<Directive> directive = last("ServerName");
        try {
            return directive.isEmpty() ? Optional.empty() : Optional.of(readServerName(directive.get()));
        } catch (BadValue e) {
            e.report(directive.orElseThrow().origin(), faults);
            return Optional.empty();
        }
    }

    private ServerName readServerName(Directive directive) throws BadValue {
        String written = directive.word("https://HOST[:PORT]");
        Matcher name = SERVER_NAME.matcher(written);
        if (!name.matches()) {
            throw BadValue.isNot(written, "a server name", "Write one like https://sp.example.com.");
        }
        boolean explicit = name.group(1) != null;
        // A name with a scheme is that of a proxy in front, whose port is not the one that Apache listens on.
        String port = name.group(3) != null
                ? name.group(3)
                : explicit ? "" : ports().findFirst().orElse("");
        boolean tls = usesTls() || port.equals("443");
        String scheme = explicit ? name.group(1) : tls ? "https" : "http";
        URI uri = UrlSyntax.baseUrl(scheme + "://" + name.group(2) + (port.isEmpty() ? "" : ":" + port));
        return new ServerName(uri, explicit || tls, directive.origin());
    }

    private String origin() {
        return section.map(Directive::origin).orElse("the main server");
    }

    private boolean holds(Predicate<Directive> test) {
        return section.stream().flatMap(Directive::flattened).anyMatch(test);
    }

    /** A host without a name of its own takes whatever arrives at its port. */
    private boolean mayServe(URI url) {
        return answersTo(url) || (!holds(each -> each.is("ServerName")) && listensOnPortOf(url));
    }

    private boolean answersTo(URI url) {
        return Stream.concat(last("ServerName").stream(), directives().stream().filter(each -> each.is("ServerAlias")))
                .flatMap(directive -> Stream.of(directive.plain().split(" ")).skip(1))
                .map(SERVER_NAME::matcher)
                .filter(Matcher::matches)
                .map(name ->
                        Pattern.quote(name.group(2)).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"))
                .anyMatch(String.valueOf(url.getHost())::matches);
    }

    private boolean listensOnPortOf(URI url) {
        String port = Integer.toString(PublicAddress.of(url).port());
        return ports().anyMatch(port::equals)
                || last("ServerName")
                        .filter(name -> name.plain().endsWith(":" + port))
                        .isPresent();
    }

    private boolean usesTls() {
        return last("SSLEngine")
                        .filter(engine -> engine.plain().endsWith(" on"))
                        .isPresent()
                || ports().anyMatch("443"::equals);
    }

    private Stream<String> ports() {
        return section.stream()
                .flatMap(host -> PORT.matcher(host.plain()).results())
                .map(port -> port.group(1));
    }

    private Optional<Directive> last(String name) {
        return directives().stream().filter(each -> each.is(name)).reduce((earlier, later) -> later);
    }

    private static boolean hasMellon(List<Directive> directives) {
        return directives.stream().flatMap(Directive::flattened).anyMatch(Directive::isMellon);
    }

    private static List<VirtualHost> prefer(List<VirtualHost> hosts, Predicate<VirtualHost> test) {
        List<VirtualHost> preferred = hosts.stream().filter(test).toList();
        return preferred.isEmpty() ? hosts : preferred;
    }
}
