package org.mellon.benchmarks.app;

import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.mellon.MellonContext;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.identity.Identity;
import org.mellon.internal.identity.NameId;
import org.mellon.internal.session.Session;
import org.mellon.internal.session.Sessions;

/** Copies one session for many users and prints their cookies, since 100,000 real logins would take minutes. */
@WebServlet("/copy")
public class CopySessionServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        try {
            BeanManager beans = CDI.current().getBeanManager();
            Sessions sessions = sessionsIn(instance(beans, beans.resolve(beans.getBeans(MellonContext.class))));
            Session model =
                    sessions.find(request.getParameter("cookie")).orElseThrow().session();
            for (int i = Integer.parseInt(request.getParameter("count")); i > 0; i--) {
                response.getWriter().println(sessions.create(copy(model, "G-" + UUID.randomUUID())));
            }
        } catch (Refusal | IllegalAccessException e) {
            throw new ServletException(e);
        }
    }

    private static Session copy(Session model, String name) {
        Identity old = model.identity();
        NameId nameId = new NameId(name, old.nameId().format(), null, null, null);
        Identity identity = new Identity(
                old.idp(), name, nameId, name, old.authenticatedAt(), old.authnContext(), old.attributes());
        return new Session(
                identity,
                name,
                model.groups(),
                model.origin(),
                model.createdAt(),
                model.expiresAt(),
                model.idleTimeout(),
                null,
                Set.of());
    }

    private static <T> T instance(BeanManager beans, Bean<T> bean) {
        return beans.getContext(bean.getScope()).get(bean, beans.createCreationalContext(bean));
    }

    // The product rightly offers no way to make a session, so its store is found among its fields.
    private static Sessions sessionsIn(Object start) throws IllegalAccessException {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Object> open = new ArrayDeque<>(List.of(start));
        while (!(open.element() instanceof Sessions sessions)) {
            Object holder = open.remove();
            for (Field field : holder.getClass().getDeclaredFields()) {
                Object value =
                        !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible() ? field.get(holder) : null;
                if (value != null && value.getClass().getName().startsWith("org.mellon.") && seen.add(value)) {
                    open.add(value);
                }
            }
        }
        return sessions;
    }
}
