package org.mellon.internal.gate;

import jakarta.servlet.http.HttpServletRequest;
import java.net.MalformedURLException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.mellon.Mode;
import org.mellon.internal.config.AccessSettings;
import org.mellon.internal.config.Configuration;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.http.PathSpellings;

/**
 * The public path of a request, as the container resolves it.
 *
 * <p>Routers start again from the raw URI, each in its own way. So a URI is refused if the ways of reading it lead to
 * different locations.
 *
 * @param aliases other names for the same resource, whose rules hold as well: its directory or welcome file, and the
 *     path with or without a final slash
 */
public record ResolvedPath(String path, List<String> aliases) {
    public static ResolvedPath of(
            HttpServletRequest request, Configuration configuration, Supplier<List<String>> welcomeFiles)
            throws Refusal {
        String basePath = configuration.basePath();
        String info = request.getPathInfo();
        String inContext =
                PathSpellings.resolve(info == null ? request.getServletPath() : request.getServletPath() + info);
        String path = basePath + inContext;
        Set<String> readings = new LinkedHashSet<>(List.of(inContext));
        readings.addAll(PathSpellings.readingsOf(
                request.getRequestURI(), request.getServletContext().getContextPath()));
        Set<String> aliases = new LinkedHashSet<>();
        for (String reading : readings) {
            boolean directory = reading.endsWith("/");
            if (directory && inContext.startsWith(reading)) {
                // The container may already have put a welcome file in the directory's place.
                aliases.add(basePath + reading);
            } else if (!reading.equals(inContext)
                    && !configuration.at(basePath + reading).equals(configuration.at(path))) {
                throw PathSpellings.ambiguous(request.getRequestURI());
            }
            String twin = basePath + (directory ? reading.substring(0, reading.length() - 1) : reading + "/");
            if (reading.length() > 1 && hasOwnRule(configuration, twin, basePath + reading)) {
                aliases.add(twin);
            }
            for (String file : directory ? welcomeFiles.get() : List.<String>of()) {
                if (exists(request, reading + file)) {
                    aliases.add(basePath + reading + file);
                }
            }
        }
        aliases.remove(path);
        return new ResolvedPath(path, List.copyOf(aliases));
    }

    /** Only a rule written for the alias counts: /public/ stays open although /public is not. */
    public static boolean hasOwnRule(Configuration configuration, String alias, String requested) {
        return configuration.hasMoreLocations(alias, requested)
                && configuration.at(alias).get(AccessSettings.MODE) != Mode.OFF;
    }

    public static boolean exists(HttpServletRequest request, String path) {
        try {
            return request.getServletContext().getResource(path) != null;
        } catch (MalformedURLException | IllegalArgumentException e) {
            return false;
        }
    }
}
