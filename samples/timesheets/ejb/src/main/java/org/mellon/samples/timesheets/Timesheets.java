package org.mellon.samples.timesheets;

import jakarta.annotation.Resource;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.SessionContext;
import jakarta.ejb.Stateless;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import org.mellon.MellonContext;

/** Knows its caller and their roles as any EJB does. */
@Stateless
@RolesAllowed("employee")
@SuppressWarnings("NullAway.Init") // The container injects the fields.
public class Timesheets {

    @PersistenceContext
    private EntityManager database;

    @Resource
    private SessionContext context;

    @Inject
    private MellonContext mellon;

    public Employee caller() {
        return database.find(Employee.class, context.getCallerPrincipal().getName());
    }

    public void book(int hours) {
        caller().book(hours);
    }

    @RolesAllowed("manager")
    public List<Employee> employees() {
        return database.createQuery("select e from Employee e order by e.login", Employee.class)
                .getResultList();
    }

    @RolesAllowed("manager")
    public void close(String login) {
        database.find(Employee.class, login).close();
        // The table is read only at login, so end the logins that exist.
        mellon.revokeSessions(login);
    }
}
