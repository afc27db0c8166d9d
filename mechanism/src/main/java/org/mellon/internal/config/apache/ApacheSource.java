package org.mellon.internal.config.apache;

import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.mellon.internal.config.AccessSettings;
import org.mellon.internal.config.AttributeCondition;
import org.mellon.internal.config.BadValue;
import org.mellon.internal.config.Configuration;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.FileBase;
import org.mellon.internal.config.FileSettings;
import org.mellon.internal.config.HeaderRule;
import org.mellon.internal.config.Layer;
import org.mellon.internal.config.PathPattern;
import org.mellon.internal.config.Resource;
import org.mellon.internal.config.Section;
import org.mellon.internal.config.Settings;
import org.mellon.internal.config.Sources;
import org.mellon.internal.config.SpSettings;
import org.mellon.internal.config.UrlSyntax;

/** Reads the file in Apache syntax, whose paths are as the browser sees them. */
public final class ApacheSource {
    /**
     * The address that {@code ServerName} gives.
     *
     * @param schemeKnown false if only Apache's default makes it http
     */
    public record ServerName(URI uri, boolean schemeKnown, String origin) {}

    private final Sources sources;
    private final Faults faults;
    private final MellonDirectives mellon;
    private final ApacheAccess access;
    private final ApacheRequestHeaders headers;
    private final VirtualHost host;
    private final Settings root;

    /** Reads the file that the other sources name, if they name one. */
    public ApacheSource(Sources sources, Settings others, Faults faults) {
        this.sources = sources;
        this.faults = faults;
        this.mellon = new MellonDirectives(faults);
        this.access = new ApacheAccess(faults);
        this.headers = new ApacheRequestHeaders(faults);
        int faultsBefore = faults.errors().size();
        this.host = VirtualHost.choose(access.withoutOpenings(parse(others)), others.get(SpSettings.BASE_URL), faults);
        this.root = read(
                host.directives().stream().filter(each -> !isLocation(each)).toList(), Layer.root(faults));
        if (others.get(FileSettings.CONFIG).isPresent()
                && faults.errors().size() == faultsBefore
                && all().noneMatch(Directive::isMellon)) {
            faults.error(
                    others.origin(FileSettings.CONFIG),
                    others.get(FileSettings.CONFIG).get()
                            + " holds no Mellon directive that applies to this application.",
                    "Name the file that does, and see that baseUrl names the right virtual host.");
        }
    }

    public Settings root() {
        return root;
    }

    public Optional<ServerName> serverName() {
        return host.serverName(faults);
    }

    public List<Section> sections(String basePath, List<String> otherPaths) {
        List<Section> sections = new ArrayList<>(List.of(new Section(PathPattern.prefix(basePath), root, "the file")));
        ApacheRouting routing =
                new ApacheRouting(host.directives(), basePath, sources.contextPath(), otherPaths, faults);
        routing.read(host.directives(), Optional.empty());
        headers.read(host.directives(), PathPattern.prefix(basePath), false);
        for (Directive location :
                host.directives().stream().filter(ApacheSource::isLocation).toList()) {
            try {
                PathPattern paths = paths(location);
                if (isOurs(location, paths, basePath, otherPaths)) {
                    routing.read(location.body(), Optional.of(paths));
                    headers.read(location.body(), paths, true);
                    sections.add(new Section(paths, read(location.body(), Layer.location(faults)), location.origin()));
                }
            } catch (BadValue e) {
                if (location.flattened()
                        .anyMatch(each -> ApacheAccess.concernsAccess(each)
                                || each.key().matches("requestheader|proxypass(?:match)?|redirect.*|rewriterule"))) {
                    e.report(location.origin(), faults);
                }
            }
        }
        routing.check();
        sections.stream()
                .flatMap(section -> section.settings().get(AccessSettings.CONDITIONS).stream())
                .flatMap(AttributeCondition::variables)
                .forEach(this::checkConditionVariable);
        return sections;
    }

    /** Returns the rules that {@link #sections} came across. */
    public List<HeaderRule> headerRules() {
        return headers.rules();
    }

    public void checkHeaderVariables(Configuration configuration) {
        headers.checkVariables(configuration, variable -> all().anyMatch(each -> each.setsVariable(variable)));
    }

    /** A condition must not quietly see nothing where Apache would have set a variable for it. */
    private void checkConditionVariable(String variable) {
        for (Directive setter :
                all().filter(each -> each.setsVariable(variable)).toList()) {
            faults.error(
                    setter.origin(),
                    "A condition uses " + variable + ", but " + setter.name() + " does not run here.",
                    "Set it as a request attribute or in the environment, and wrap this line in <IfModule !"
                            + ApacheConditionals.OWN_MODULE + ">.");
        }
    }

    private List<Directive> parse(Settings others) {
        Optional<Resource.Local> file = others.get(FileSettings.CONFIG);
        if (file.isEmpty()) {
            return List.of();
        }
        try {
            FileBase files = FileBase.of(sources.loader()).beside(file.get());
            return new ApacheParser(files, this::environment, faults).parse(file.get());
        } catch (BadValue e) {
            e.report(others.origin(FileSettings.CONFIG), faults);
            return List.of();
        }
    }

    private Optional<String> environment(String name) {
        return Optional.ofNullable(System.getenv(name))
                .or(() -> sources.properties().apply(name));
    }

    private Settings read(List<Directive> directives, Layer layer) {
        directives.stream().filter(Directive::isMellon).forEach(directive -> mellon.read(directive, layer));
        access.read(directives, layer);
        return layer.settings();
    }

    private boolean isOurs(Directive location, PathPattern paths, String basePath, List<String> otherPaths)
            throws BadValue {
        if (isServedElsewhere(location, paths, basePath, otherPaths)) {
            return false;
        }
        boolean restricts = location.flattened().anyMatch(ApacheAccess::restricts);
        String where = basePath.isEmpty() ? "/" : basePath;
        if (!paths.touches(basePath)) {
            if (restricts) {
                throw new BadValue(
                        "This section restricts " + location.arguments() + ", which lies outside the application at "
                                + where + ".",
                        "Write paths as the browser sees them (" + basePath + paths.stem()
                                + "). If another application serves this one, list it in otherPaths.");
            }
            if (location.flattened().anyMatch(Directive::isMellon)) {
                faults.notice(location.origin(), "This section lies outside " + where + ", and is skipped.");
            }
            return false;
        }
        String contextPath = sources.contextPath();
        if (restricts
                && !UrlSyntax.isWithin(basePath, contextPath)
                && PathPattern.isWrittenWith(location.arguments(), contextPath)) {
            throw new BadValue(
                    "By baseUrl, browsers see the context " + contextPath + " as " + where
                            + ", so this would not match.",
                    "Add " + contextPath + " to baseUrl, or write the path as the browser sees it.");
        }
        return true;
    }

    private static boolean isServedElsewhere(
            Directive location, PathPattern paths, String basePath, List<String> otherPaths) {
        return location.body().stream().anyMatch(each -> each.plain().matches("sethandler server-(status|info)"))
                || otherPaths.stream()
                        .map(UrlSyntax::withoutFinalSlash)
                        .anyMatch(other -> paths.liesWithin(other)
                                || (!paths.touches(basePath) && paths.regex() != null && paths.touches(other)));
    }

    private Stream<Directive> all() {
        return host.directives().stream().flatMap(Directive::flattened);
    }

    private static boolean isLocation(Directive directive) {
        return directive.is("<Location") || directive.is("<LocationMatch");
    }

    private static PathPattern paths(Directive location) throws BadValue {
        if (location.is("<LocationMatch")) {
            return PathPattern.regex("", location.word("PATTERN"));
        }
        return location.arguments().matches("~\\s.*")
                ? PathPattern.regex("", location.words(2, 2, "~ PATTERN").get(1))
                : PathPattern.apache(location.word("PATH"));
    }
}
