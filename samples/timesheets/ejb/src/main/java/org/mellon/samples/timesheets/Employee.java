package org.mellon.samples.timesheets;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

/** A row of the application's own table of users. */
@Entity
public class Employee {

    @Id
    private String login = "";

    private String mail = "";
    private boolean manager;
    private boolean closed;
    private int bookedHours;

    protected Employee() {}

    Employee(String login, String mail, boolean manager) {
        this.login = login;
        this.mail = mail;
        this.manager = manager;
    }

    public String getLogin() {
        return login;
    }

    public String getMail() {
        return mail;
    }

    public boolean isManager() {
        return manager;
    }

    public boolean isClosed() {
        return closed;
    }

    public int getBookedHours() {
        return bookedHours;
    }

    void book(int hours) {
        bookedHours += hours;
    }

    void close() {
        closed = true;
    }
}
