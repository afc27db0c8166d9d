package org.mellon.samples.timesheets.web;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.RequestScoped;
import jakarta.faces.context.ExternalContext;
import jakarta.faces.context.FacesContext;
import jakarta.inject.Named;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.mellon.samples.timesheets.Employee;
import org.mellon.samples.timesheets.Timesheets;

/** Backs the pages, as it did when users had passwords here. */
@Named("sheet")
@RequestScoped
@SuppressWarnings("NullAway.Init") // The container injects the field.
public class TimesheetPage {

    @EJB
    private Timesheets timesheets;

    private int hours = 8;

    public Employee getCaller() {
        return timesheets.caller();
    }

    public List<Employee> getEmployees() {
        return timesheets.employees();
    }

    public int getHours() {
        return hours;
    }

    public void setHours(int hours) {
        this.hours = hours;
    }

    public String book() {
        timesheets.book(hours);
        return "hours?faces-redirect=true";
    }

    public String close(String login) {
        timesheets.close(login);
        return "employees?faces-redirect=true";
    }

    public String logOut() throws ServletException {
        ExternalContext context = FacesContext.getCurrentInstance().getExternalContext();
        ((HttpServletRequest) context.getRequest()).logout();
        context.invalidateSession();
        return "/index?faces-redirect=true";
    }
}
