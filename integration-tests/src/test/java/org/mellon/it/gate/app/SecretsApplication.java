package org.mellon.it.gate.app;

import jakarta.annotation.Priority;
import jakarta.annotation.security.PermitAll;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.SecurityContext;
import jakarta.security.enterprise.authentication.mechanism.http.AuthenticationParameters;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.core.Application;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.util.Set;

/** REST resources with no annotation that guards them, and a router of the application's own. */
@ApplicationPath("rest")
public class SecretsApplication extends Application {

    @Override
    public Set<Class<?>> getClasses() {
        return Set.of(Secrets.class, WithoutVersion.class, FreshLogin.class);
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
        @Path("transfer")
        @PermitAll
        public String transfer() {
            return "SECRET";
        }

        @GET
        @Path("news/{title}")
        public String news() {
            return "PUBLIC";
        }
    }

    /** Demands a fresh login for a transfer. */
    @Priority(Priorities.AUTHENTICATION)
    public static class FreshLogin implements ContainerRequestFilter {
        @Context
        private HttpServletRequest request;

        @Context
        private HttpServletResponse response;

        @Override
        public void filter(ContainerRequestContext call) {
            if (!call.getUriInfo().getPath().endsWith("transfer")) {
                return;
            }
            SecurityContext security =
                    CDI.current().select(SecurityContext.class).get();
            AuthenticationParameters anew =
                    AuthenticationParameters.withParams().newAuthentication(true);
            if (security.authenticate(request, response, anew) != AuthenticationStatus.SUCCESS) {
                call.abortWith(Response.status(response.getStatus()).build());
            }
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
