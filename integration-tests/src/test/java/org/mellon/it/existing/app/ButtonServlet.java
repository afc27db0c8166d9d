package org.mellon.it.existing.app;

import jakarta.inject.Inject;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** The ways in which old applications end an HttpSession. It takes the steps that its path lists, in their order. */
@WebServlet({"/do/*", "/members/do/*", "/off/do/*", "/timed/do/*"})
public class ButtonServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;
    private static final Map<String, HttpSession> BY_USER = new ConcurrentHashMap<>();

    @Inject
    private Cart cart;

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        HttpSession held = null;
        StringBuilder seen = new StringBuilder();
        for (String step : request.getPathInfo().substring(1).split("/")) {
            switch (step) {
                case "hold" -> held = request.getSession();
                case "invalidateHeld" -> held.invalidate();
                case "readHeld" -> {
                    for (String name : Collections.list(held.getAttributeNames())) {
                        seen.append(name)
                                .append('=')
                                .append(held.getAttribute(name))
                                .append(' ');
                    }
                }
                case "invalidate" -> request.getSession().invalidate();
                case "clear" ->
                    Collections.list(request.getSession().getAttributeNames())
                            .forEach(request.getSession()::removeAttribute);
                case "logout" -> request.logout();
                case "create" -> request.getSession(true);
                case "rotate" -> request.changeSessionId();
                case "shorten" -> request.getSession().setMaxInactiveInterval(1);
                case "farewell" -> request.getSession().setAttribute("note", "farewell");
                case "fill" -> {
                    request.getSession().setAttribute("note", request.getRemoteUser());
                    cart.setOwner(request.getRemoteUser());
                    BY_USER.put(request.getRemoteUser(), request.getSession());
                }
                case "cart" -> seen.append("cart=").append(cart.getOwner()).append(' ');
                case "kick" -> BY_USER.get(request.getParameter("user")).invalidate();
                case "kickLater" ->
                    CompletableFuture.runAsync(BY_USER.get(request.getParameter("user"))::invalidate)
                            .join();
                case "renewOnce" -> {
                    if (request.getSession().getAttribute("note") == null) {
                        request.getSession().invalidate();
                        request.getSession(true).setAttribute("note", request.getRemoteUser());
                    }
                }
                case "again" -> response.sendRedirect(request.getRequestURI());
                case "redirect" -> response.sendRedirect(request.getContextPath() + request.getParameter("to"));
                case "see" -> {
                    HttpSession session = request.getSession(false);
                    seen.append("caller=" + request.getRemoteUser() + " note="
                            + (session == null ? null : session.getAttribute("note")));
                }
                default -> throw new ServletException("No such step: " + step);
            }
        }
        if (!response.isCommitted()) {
            response.setContentType("text/plain;charset=UTF-8");
            response.getWriter().print(seen);
        }
    }
}
