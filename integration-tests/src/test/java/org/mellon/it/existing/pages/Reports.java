package org.mellon.it.existing.pages;

import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.core.Application;
import java.net.URI;
import java.util.Set;

/** A REST resource, at {@code /rest/report}. */
@ApplicationPath("rest")
public class Reports extends Application {
    @Override
    public Set<Class<?>> getClasses() {
        return Set.of(Report.class, Versions.class);
    }

    /** Leads {@code /rest/v1/report} there too, which only the check after routing can see. */
    @PreMatching
    public static class Versions implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext call) {
            call.setRequestUri(
                    URI.create(call.getUriInfo().getRequestUri().toString().replace("/v1/", "/")));
        }
    }

    /** Only staff may read it. */
    @Path("report")
    public static class Report {
        @GET
        public String read() {
            return "SECRET";
        }
    }
}
