package org.mellon.it.gate.app;

import jakarta.enterprise.inject.spi.CDI;
import jakarta.inject.Inject;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.SecurityContext;
import jakarta.security.enterprise.authentication.mechanism.http.AuthenticationParameters;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import org.mellon.MellonContext;

/** Does what its path says, and then tells whom it saw and what the HttpSession holds. */
@WebServlet(
        urlPatterns = {"/do/*", "/members/do/*", "/off/do/*", "/bank/do/*", "/second/do/*"},
        asyncSupported = true)
public class ActionServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    @Inject
    private SecurityContext security;

    @Inject
    private HttpServletRequest injected;

    @Inject
    private Wallet wallet;

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        response.setContentType("text/plain;charset=UTF-8");
        String value = request.getParameter("value");
        switch (request.getPathInfo()) {
            case "/forward" -> request.getRequestDispatcher(value).forward(request, response);
            case "/include" -> request.getRequestDispatcher(value).include(request, response);
            case "/authenticate" -> {
                if (request.authenticate(response)) {
                    report(request, response, value);
                }
            }
            case "/anew" -> {
                AuthenticationParameters anew =
                        AuthenticationParameters.withParams().newAuthentication(true);
                if (security.authenticate(request, response, anew) == AuthenticationStatus.SUCCESS) {
                    report(request, response, value);
                }
            }
            case "/cache" -> response.setHeader("Cache-Control", value);
            case "/fill" -> {
                request.getSession().setAttribute("basket", "full");
                wallet.setCoins(7);
                report(request, response, value);
            }
            case "/variable" -> {
                AsyncContext async = request.startAsync();
                report(
                        request,
                        response,
                        injected.getAttribute(value) + "," + async.getRequest().getAttribute(value));
                async.complete();
            }
            case "/revokeFrom" ->
                report(
                        request,
                        response,
                        CDI.current().select(MellonContext.class).get().revokeSessionsFrom(value));
            default -> report(request, response, value);
        }
    }

    private void report(HttpServletRequest request, HttpServletResponse response, Object value) throws IOException {
        HttpSession session = request.getSession(false);
        response.getWriter()
                .print("caller=" + request.getRemoteUser() + " value=" + value + " basket="
                        + (session == null ? "null/0" : session.getAttribute("basket") + "/" + wallet.getCoins()));
    }
}
