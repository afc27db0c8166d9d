package org.mellon.internal.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.config.Catalogue;
import org.mellon.internal.config.Configuration;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.HeaderRule;
import org.mellon.internal.config.IdpSettings;
import org.mellon.internal.config.PublicAddress;
import org.mellon.internal.config.Setting;
import org.mellon.internal.config.Settings;
import org.mellon.internal.config.SpSettings;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.http.PathSpellings;
import org.mellon.internal.saml.sp.ServiceProvider;
import org.mellon.internal.saml.sp.ServiceProviders;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "check",
        description = "Say what a deployment would say about a configuration, its keys and its metadata.",
        footer = {"%nExample:", "  mellon check /etc/mellon/mellon.conf --path /app/admin"})
final class Check extends Subcommand {
    @Parameters(paramLabel = "CONFIG", description = "A file in Apache syntax, or a .properties file.")
    private Path file = Path.of("");

    @Option(
            names = "--path",
            paramLabel = "P",
            description = "Show the settings in force at this path, as the browser sees it.")
    private @Nullable String path;

    @Mixin
    private ConfigFile config = new ConfigFile();

    Check(Terminal terminal) {
        super(terminal);
    }

    @Override
    boolean run() throws Failure {
        Optional<String> location = path == null ? Optional.empty() : Optional.of(decoded(path));
        Faults faults = new Faults();
        Configuration configuration = config.load(file, faults);
        try (ServiceProviders providers = ServiceProviders.start(configuration, terminal.clock(), faults)) {
            if (faults.errors().isEmpty()) {
                providers.status().stream()
                        .filter(status -> !status.usable())
                        .forEach(status -> faults.notice(status.name(), status.detail()));
            }
            location.map(configuration::at).ifPresent(settings -> show(settings, providers.at(settings)));
            location.ifPresent(at -> showHeaders(configuration, at));
        }
        int count = faults.errors().size();
        result.put("valid", count == 0);
        faults.errors().forEach(result.putArray("errors")::add);
        faults.notices().forEach(result.putArray("notices")::add);
        faults.notices().forEach(notice -> say("Notice: " + notice));
        faults.errors().forEach(error -> say("Error: " + error));
        say(count == 0 ? "No faults." : count + (count == 1 ? " fault" : " faults") + " would stop the deployment.");
        return count == 0;
    }

    /** Takes a path or a URL, with or without escapes, to the form in which locations are matched. */
    private static String decoded(String path) throws Failure {
        String raw = PublicAddress.restOf(path).replaceFirst("^[?#].*", "/").replaceFirst("[?#].*", "");
        if (!raw.startsWith("/")) {
            throw Failure.usage("--path must begin with a slash.");
        }
        try {
            // As a browser would send it, since people also type characters beyond ASCII.
            return PathSpellings.pathOf(new String(raw.getBytes(UTF_8), ISO_8859_1));
        } catch (Refusal refusal) {
            throw Failure.usage("The server would refuse this --path: expected " + refusal.expected() + ".");
        }
    }

    private void show(Settings settings, ServiceProvider sp) {
        ObjectNode shown = result.putObject("settings");
        say("Settings at " + path + ":");
        for (Setting<?> setting : Catalogue.all()) {
            String value = text(settings.get(setting));
            String origin = settings.isSet(setting) ? settings.origin(setting) : "default";
            if (setting.equals(SpSettings.ENTITY_ID) && !settings.isSet(setting)) {
                value = sp.entityId();
                origin = "derived";
            }
            if (settings.isSet(setting) || !value.isEmpty()) {
                origin = origin.equals(setting.name()) ? "default" : origin;
                shown.putObject(setting.name()).put("value", value).put("origin", origin);
                say("  " + setting.name() + " = " + value + "  (" + origin + ")");
            }
        }
        say("");
    }

    /** Leaves the values out, since one may be a secret that the application shares with its proxy. */
    private void showHeaders(Configuration configuration, String at) {
        ArrayNode shown = result.putArray("requestHeaders");
        for (HeaderRule rule : configuration.headerRules()) {
            if (rule.appliesAt(at)) {
                shown.addObject()
                        .put("action", text(rule.action()))
                        .put("name", rule.name())
                        .put("origin", rule.origin());
                say("RequestHeader " + text(rule.action()) + " " + rule.name() + "  (" + rule.origin() + ")");
            }
        }
    }

    /** A secret's own text form is masked. */
    private static String text(Object value) {
        if (value instanceof Optional<?> optional) {
            return optional.map(Check::text).orElse("");
        }
        if (value instanceof Collection<?> items) {
            return items.stream().map(Check::text).collect(Collectors.joining(", "));
        }
        if (value instanceof Map<?, ?> map) {
            return map.isEmpty() ? "" : map.toString();
        }
        if (value instanceof IdpSettings.MetadataSource source) {
            return source.resource()
                    + source.certificate().map(file -> " signed-by " + file).orElse("");
        }
        if (value instanceof Duration duration) {
            return duration.toSeconds() + "s";
        }
        return value instanceof Enum<?> constant ? constant.name().toLowerCase(Locale.ROOT) : value.toString();
    }
}
