package org.mellon.it.ear.app;

import jakarta.annotation.Resource;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.SessionContext;
import jakarta.ejb.Stateless;

/** Lives in the EJB jar, and knows nothing of SAML. */
@Stateless
public class Salaries {

    @Resource
    private SessionContext context;

    @RolesAllowed("admin")
    public String read() {
        return "salaries for " + context.getCallerPrincipal().getName();
    }
}
