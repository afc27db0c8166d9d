package org.mellon.it.existing.pages;

import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;

/** Counts how often it ran behind a condition. With {@code ?careless}, it asks for a login and ignores the answer. */
@WebServlet({"/staff/vault", "/lounge/vault", "/open/vault"})
public class Vault extends HttpServlet {
    private static final long serialVersionUID = 1L;
    private static final AtomicInteger OPENED = new AtomicInteger();

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        if (request.getServletPath().startsWith("/open")) {
            request.getSession().setAttribute("basket", "SECRET");
            response.getWriter().print(OPENED.get());
            return;
        }
        if (request.getParameter("careless") == null) {
            OPENED.incrementAndGet();
        } else {
            request.authenticate(response);
        }
        response.getWriter().print("SECRET ".repeat(20_000));
        response.flushBuffer();
    }
}
