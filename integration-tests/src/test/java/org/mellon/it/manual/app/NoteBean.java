package org.mellon.it.manual.app;

import jakarta.enterprise.context.RequestScoped;
import jakarta.faces.context.FacesContext;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.SecurityContext;
import jakarta.security.enterprise.authentication.mechanism.http.AuthenticationParameters;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** Backs the Faces page: a form with one field, and buttons that sign in and out. */
@Named("note")
@RequestScoped
public class NoteBean {

    @Inject
    private SecurityContext security;

    private String text = "";
    private String outcome = "";

    public String getText() {
        return text;
    }

    public void setText(String text) {
        this.text = text;
    }

    public String getOutcome() {
        return outcome;
    }

    public void save() {
        outcome = request().getRemoteUser() + " saved " + text;
    }

    public void signIn() {
        FacesContext faces = FacesContext.getCurrentInstance();
        HttpServletResponse response =
                (HttpServletResponse) faces.getExternalContext().getResponse();
        if (security.authenticate(request(), response, AuthenticationParameters.withParams())
                == AuthenticationStatus.SEND_CONTINUE) {
            faces.responseComplete();
        }
    }

    public String signOut() throws ServletException {
        request().logout();
        return "/public/page?faces-redirect=true";
    }

    private static HttpServletRequest request() {
        return (HttpServletRequest)
                FacesContext.getCurrentInstance().getExternalContext().getRequest();
    }
}
