package org.mellon.it.existing.code;

import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.inject.Inject;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.concurrent.ExecutionException;
import org.mellon.LoginOptions;
import org.mellon.MellonContext;
import org.mellon.MellonPrincipal;

/** Uses the API in the places where an application's code runs. */
@WebServlet("/code/*")
public class CodeServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    @Inject
    private MellonContext mellon;

    @Inject
    private Background background;

    @Resource
    private ManagedExecutorService executor;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        try {
            request.setCharacterEncoding("UTF-8");
            response.setContentType("text/plain;charset=UTF-8");
            response.getWriter().print(answer(request));
        } catch (InterruptedException | ExecutionException e) {
            throw new ServletException(e);
        }
    }

    private String answer(HttpServletRequest request) throws InterruptedException, ExecutionException {
        return switch (request.getPathInfo()) {
            case "/executor" ->
                executor.submit(() -> mellon.principal().map(Principal::getName).orElse("anonymous"))
                        .get();
            case "/ejb" -> background.caller().get();
            case "/keep" -> {
                request.getSession().setAttribute("user", mellon.principal().orElseThrow());
                yield "kept";
            }
            case "/kept" ->
                ((MellonPrincipal) request.getSession().getAttribute("user"))
                        .attribute("mail")
                        .orElseThrow();
            case "/forced" -> loginUrl(request, new LoginOptions().forced());
            case "/passive" -> loginUrl(request, new LoginOptions().passive());
            case "/hinted" -> loginUrl(request, new LoginOptions().hint(request.getParameter("hint")));
            case "/at" -> loginUrl(request, new LoginOptions().idp(request.getParameter("idp")));
            default -> throw new IllegalArgumentException(request.getPathInfo());
        };
    }

    private String loginUrl(HttpServletRequest request, LoginOptions options) {
        return mellon.loginUrl(request.getContextPath() + "/open/", options);
    }
}
