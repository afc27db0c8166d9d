package org.mellon.samples.timesheets;

import jakarta.annotation.security.PermitAll;
import jakarta.ejb.Stateless;
import jakarta.enterprise.event.Observes;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import org.mellon.BeforeLoginEvent;
import org.mellon.MellonPrincipal;

/** Joins each login to the table of users. It permits all, because nobody is signed in yet when it runs. */
@Stateless
@PermitAll
@SuppressWarnings("NullAway.Init") // The container injects the field.
public class Admission {

    @PersistenceContext
    private EntityManager database;

    public void admit(@Observes BeforeLoginEvent login) {
        Employee employee = findOrCreate(login.principal());
        if (employee.isClosed()) {
            login.refuse("Your account is closed.");
        } else if (employee.isManager()) {
            login.addGroups("employee", "manager");
        } else {
            login.addGroups("employee");
        }
    }

    /** The IdP decides only who starts as a manager. After that, the table does. */
    private Employee findOrCreate(MellonPrincipal caller) {
        Employee employee = database.find(Employee.class, caller.getName());
        if (employee == null) {
            employee = new Employee(
                    caller.getName(),
                    caller.attribute("mail").orElse(""),
                    caller.attributes().getOrDefault("groups", List.of()).contains("admin"));
            database.persist(employee);
        }
        return employee;
    }
}
