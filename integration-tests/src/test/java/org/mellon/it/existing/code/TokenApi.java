package org.mellon.it.existing.code;

import jakarta.annotation.security.RolesAllowed;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Application;
import org.eclipse.microprofile.auth.LoginConfig;
import org.eclipse.microprofile.jwt.JsonWebToken;

/** A REST API that takes MicroProfile JWT's bearer tokens. */
@LoginConfig(authMethod = "MP-JWT")
@ApplicationPath("api")
@ApplicationScoped
public class TokenApi extends Application {

    /** Names the token's user. */
    @Path("me")
    @RequestScoped
    public static class Me {
        @Inject
        private JsonWebToken token;

        @GET
        @RolesAllowed("user")
        public String name() {
            return token.getName();
        }
    }
}
