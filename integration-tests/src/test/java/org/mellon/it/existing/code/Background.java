package org.mellon.it.existing.code;

import jakarta.ejb.AsyncResult;
import jakarta.ejb.Asynchronous;
import jakarta.ejb.Stateless;
import jakarta.inject.Inject;
import java.security.Principal;
import java.util.concurrent.Future;
import org.mellon.MellonContext;

/** Asks for the caller on a thread of the EJB container. */
@Stateless
public class Background {
    @Inject
    private MellonContext mellon;

    @Asynchronous
    public Future<String> caller() {
        return new AsyncResult<>(mellon.principal().map(Principal::getName).orElse("anonymous"));
    }
}
