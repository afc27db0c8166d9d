package org.mellon.internal.config.source;

import static org.mellon.internal.config.SpSettings.BASE_URL;
import static org.mellon.internal.config.SpSettings.ENDPOINT_PATH;

import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.mellon.internal.config.BadValue;
import org.mellon.internal.config.Configuration;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.FileSettings;
import org.mellon.internal.config.PathPattern;
import org.mellon.internal.config.Section;
import org.mellon.internal.config.Settings;
import org.mellon.internal.config.Sources;
import org.mellon.internal.config.SpSettings;
import org.mellon.internal.config.UrlSyntax;
import org.mellon.internal.config.apache.ApacheSource;
import org.mellon.internal.config.apache.ApacheSource.ServerName;

/** Reads the annotation, the Apache file and the properties into one configuration. */
public final class ConfigurationLoader {

    private ConfigurationLoader() {}

    /** Records every fault and still returns, so that later stages can add theirs to the same list. */
    public static Configuration load(Sources sources, Faults faults) {
        AnnotationSource annotation = new AnnotationSource(sources, faults);
        PropertySource properties = new PropertySource(sources, faults);
        ApacheSource file = new ApacheSource(sources, annotation.root().overriddenBy(properties.root()), faults);
        Settings global = annotation.root().overriddenBy(file.root()).overriddenBy(properties.root());

        String contextPath = UrlSyntax.withoutFinalSlash(sources.contextPath());
        String basePath = global.get(BASE_URL).map(URI::getPath).orElse(contextPath);
        List<List<Section>> sections = List.of(
                annotation.sections(basePath),
                file.sections(basePath, otherPaths(global, basePath, faults)),
                properties.sections(basePath));

        Settings defaults = Settings.DEFAULTS.with(ENDPOINT_PATH, basePath + ENDPOINT_PATH.defaultValue());
        Configuration configuration = new Configuration(defaults, sections, basePath, file.headerRules());
        Optional<ServerName> serverName = global.get(BASE_URL).isEmpty() ? file.serverName() : Optional.empty();
        // A name without a scheme says less than our own metadata does.
        if (serverName.isPresent()
                && (serverName.get().schemeKnown()
                        || configuration.root().get(SpSettings.SP_METADATA).isEmpty())) {
            configuration = new Configuration(
                    withBaseUrl(defaults, serverName.get(), basePath, faults), sections, basePath, file.headerRules());
        }
        String advice = properties.adviceIfShared(BASE_URL);
        if (!basePath.equals(contextPath) && !(contextPath.isEmpty() && advice.isEmpty())) {
            faults.notice(
                    global.origin(BASE_URL),
                    "A proxy is expected to map " + basePath + "/ to the context " + contextPath + "/." + advice);
        }
        file.checkHeaderVariables(configuration);
        new ConsistencyCheck(configuration, faults)
                .check(sections.stream().flatMap(List::stream).toList());
        return configuration;
    }

    private static Settings withBaseUrl(Settings settings, ServerName name, String basePath, Faults faults) {
        try {
            URI baseUrl = UrlSyntax.baseUrl(name.uri() + basePath);
            if (!name.schemeKnown()) {
                faults.notice(
                        name.origin(),
                        "The public address is taken to be " + baseUrl
                                + ". Behind TLS, begin ServerName with https://.");
            }
            return settings.with(BASE_URL, Optional.of(baseUrl), name.origin());
        } catch (BadValue e) {
            e.report(name.origin(), faults);
            return settings;
        }
    }

    private static List<String> otherPaths(Settings global, String basePath, Faults faults) {
        List<String> paths = global.get(FileSettings.OTHER_PATHS);
        for (String path : paths) {
            if (PathPattern.prefix(path).covers(basePath)) {
                faults.error(
                        global.origin(FileSettings.OTHER_PATHS),
                        path + " holds this application, whose own rules would be skipped.",
                        "List only the paths of other applications.");
            }
        }
        return paths;
    }
}
