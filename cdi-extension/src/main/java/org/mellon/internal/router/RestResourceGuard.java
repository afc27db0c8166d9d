package org.mellon.internal.router;

import jakarta.annotation.Priority;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.PathSegment;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;

/** Holds a request to the rules of the path that Jakarta REST has matched, before any other filter of the resource. */
@Priority(7_201) // Of the services with one priority, RESTEasy keeps only the first.
public class RestResourceGuard implements DynamicFeature {

    @Override
    public void configure(ResourceInfo resource, FeatureContext context) {
        if (!context.getConfiguration().isRegistered(Filter.class)) {
            context.register(new Filter());
        }
    }

    /** A request's properties are its servlet attributes. */
    @Priority(1)
    public static final class Filter implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext call) throws IOException {
            RoutedRequest request = RoutedRequest.of(call::getProperty).orElse(null);
            if (request == null) {
                return;
            }
            String plain = plainPath(
                    call.getUriInfo(),
                    request.guarded().request().getServletContext().getContextPath());
            // A final slash makes no other resource, but a rule may be written with it or without.
            String target = request.guarded().path().endsWith("/") ? plain + "/" : plain;
            if (!request.guarded().admitsTarget(target, List.of(plain))
                    || !request.meetsConstraints(plain.isEmpty() ? List.of() : List.of(plain))) {
                call.abortWith(Response.status(request.guarded().response().getStatus())
                        .build());
            }
        }

        private static String plainPath(UriInfo uri, String contextPath) {
            String base = uri.getBaseUri().getPath();
            String path = (base.startsWith(contextPath + "/") ? base.substring(contextPath.length()) : base) + "/"
                    + uri.getPathSegments().stream().map(PathSegment::getPath).collect(Collectors.joining("/"));
            return path.replaceAll(";[^/]*", "").replaceAll("/+", "/").replaceFirst("/$", "");
        }
    }
}
