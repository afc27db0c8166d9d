package org.mellon.it.manual.app;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import jakarta.annotation.security.RolesAllowed;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.SecurityContext;
import java.security.Principal;
import org.mellon.MellonContext;

/** The REST resource of every location. */
@Path("{location}")
@Produces("text/plain;charset=UTF-8")
@RequestScoped
public class CallerResource {

    @Inject
    private MellonContext mellon;

    @GET
    @Path("caller")
    public String caller(@Context SecurityContext security) {
        Principal caller = security.getUserPrincipal();
        return "caller=[" + (caller == null ? "" : caller.getName()) + "]";
    }

    /** Produces any type, since Jakarta REST answers 406 before it checks roles. */
    @GET
    @Path("admin")
    @Produces({"text/plain;charset=UTF-8", "*/*"})
    @RolesAllowed("admin")
    public String admin(@Context SecurityContext security) {
        return caller(security);
    }

    @GET
    @Path("report")
    @RolesAllowed("admin")
    public String report() {
        return "plain text only";
    }

    @GET
    @Path("attribute")
    public String attribute(@QueryParam("name") String name) {
        return mellon.principal().orElseThrow().attributeValues(name).toString();
    }

    @GET
    @Path("uniqueId")
    public String uniqueId() {
        return mellon.principal().orElseThrow().uniqueId();
    }

    @GET
    @Path("headers")
    public String headers(@Context HttpHeaders headers) {
        return headers.getRequestHeaders().keySet().toString();
    }

    @POST
    @Path("echo")
    public String echo(byte[] body) {
        return new String(body, ISO_8859_1);
    }
}
