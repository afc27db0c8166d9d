package org.mellon.it.gate.app;

import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.core.Application;
import java.net.URI;
import java.util.Set;

/** REST resources with no annotation that guards them, and a router of the application's own. */
@ApplicationPath("rest")
public class SecretsApplication extends Application {

    @Override
    public Set<Class<?>> getClasses() {
        return Set.of(Secrets.class, WithoutVersion.class);
    }

    /** The first is guarded by a location, the second by a constraint. */
    @Path("/")
    public static class Secrets {
        @GET
        @Path("members/list")
        public String members() {
            return "SECRET";
        }

        @GET
        @Path("ledger")
        public String ledger() {
            return "SECRET";
        }

        @GET
        @Path("news/{title}")
        public String news() {
            return "PUBLIC";
        }
    }

    /** Takes {@code /v1/x} for {@code /x}, a habit that nobody could know in advance. */
    @PreMatching
    public static class WithoutVersion implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            String uri = request.getUriInfo().getRequestUri().toString();
            if (uri.contains("/v1/")) {
                request.setRequestUri(URI.create(uri.replace("/v1/", "/")));
            }
        }
    }
}
