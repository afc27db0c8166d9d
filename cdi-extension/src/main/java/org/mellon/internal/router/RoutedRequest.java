package org.mellon.internal.router;

import jakarta.enterprise.inject.spi.CDI;
import jakarta.security.enterprise.SecurityContext;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.runtime.GuardedRequest;

/** A browser's own request, for which a router has found a target. */
record RoutedRequest(GuardedRequest guarded) {
    private static final List<String> DISPATCHES = List.of(
            RequestDispatcher.FORWARD_REQUEST_URI,
            RequestDispatcher.INCLUDE_REQUEST_URI,
            RequestDispatcher.ERROR_REQUEST_URI,
            AsyncContext.ASYNC_REQUEST_URI);

    /** Is empty for a forward, an include or an error page, whose target the application has chosen. */
    static Optional<RoutedRequest> of(Function<String, @Nullable Object> attributes) {
        return attributes.apply(GuardedRequest.ATTRIBUTE) instanceof GuardedRequest guarded
                        && DISPATCHES.stream().allMatch(name -> attributes.apply(name) == null)
                ? Optional.of(new RoutedRequest(guarded))
                : Optional.empty();
    }

    /** Holds the request to web.xml's constraints on a target's plain paths. If they fail, it has been answered. */
    boolean meetsConstraints(Collection<String> plainPaths) throws IOException {
        HttpServletRequest request = guarded.request();
        for (String path : plainPaths) {
            if (!path.equals(guarded.path()) && !hasAccess(path, request.getMethod())) {
                if (request.getUserPrincipal() != null || !challenged(request)) {
                    guarded.response().sendError(HttpServletResponse.SC_FORBIDDEN);
                }
                return false;
            }
        }
        return true;
    }

    private static boolean hasAccess(String path, String method) {
        // In a permission's name, a colon would begin a list of patterns.
        return CDI.current()
                .select(SecurityContext.class)
                .get()
                .hasAccessToWebResource(path.replace(":", "%3A"), method);
    }

    private boolean challenged(HttpServletRequest request) throws IOException {
        try {
            return !request.authenticate(guarded.response());
        } catch (ServletException noChallenge) {
            return guarded.response().isCommitted();
        }
    }
}
