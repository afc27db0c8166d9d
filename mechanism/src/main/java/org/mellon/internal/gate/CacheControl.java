package org.mellon.internal.gate;

import jakarta.servlet.http.HttpServletRequest;
import org.mellon.Mode;
import org.mellon.internal.config.AccessSettings;
import org.mellon.internal.config.SessionSettings;

/** Keeps pages that depend on the visitor out of shared caches. */
public final class CacheControl {
    private static final String HEADER = "Cache-Control";

    private CacheControl() {}

    /** Marks the response as private, unless it is a public file or the container has forbidden storing it at all. */
    public static void protect(SpExchange exchange, boolean askedForCaller) {
        ResolvedLocation location = exchange.location();
        if (location.get(SessionSettings.CACHE_CONTROL)
                && location.get(AccessSettings.MODE) != Mode.OFF
                && (askedForCaller || isRestricted(location) || !isStaticFile(exchange))
                && exchange.response().getHeaders(HEADER).stream().noneMatch(value -> value.contains("no-store"))) {
            exchange.response().setHeader(HEADER, "private, max-age=0, must-revalidate");
        }
    }

    private static boolean isRestricted(ResolvedLocation location) {
        return AccessPolicy.needOf(location.settings()) != RequestFacts.Need.NOTHING;
    }

    /** The file must exist, because frameworks that run as filters get the default servlet's mapping too. */
    private static boolean isStaticFile(SpExchange exchange) {
        HttpServletRequest request = exchange.request();
        String path = request.getServletPath();
        return "default".equals(request.getHttpServletMapping().getServletName())
                && !path.endsWith("/")
                && ResolvedPath.exists(request, path);
    }
}
