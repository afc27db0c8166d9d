package org.mellon.internal.router;

import jakarta.faces.FactoryFinder;
import jakarta.faces.context.ExternalContext;
import jakarta.faces.context.FacesContext;
import jakarta.faces.event.PhaseEvent;
import jakarta.faces.event.PhaseId;
import jakarta.faces.event.PhaseListener;
import jakarta.faces.lifecycle.Lifecycle;
import jakarta.faces.lifecycle.LifecycleFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Holds a request to the rules of the view that Faces takes it for, however its path was spelt. */
public final class FacesViewGuard {
    private static final String CHECKED = FacesViewGuard.class.getName();

    /** The URL patterns of the FacesServlet. */
    private final List<String> mappings;

    private FacesViewGuard(List<String> mappings) {
        this.mappings = mappings;
    }

    public static void install(List<String> mappings) {
        LifecycleFactory factory = (LifecycleFactory) FactoryFinder.getFactory(FactoryFinder.LIFECYCLE_FACTORY);
        factory.getLifecycleIds().forEachRemaining(id -> {
            // Ours goes first, because a listener that throws keeps Faces from calling those after it.
            Lifecycle lifecycle = factory.getLifecycle(id);
            List<PhaseListener> others = List.of(lifecycle.getPhaseListeners());
            others.forEach(lifecycle::removePhaseListener);
            lifecycle.addPhaseListener(new FacesViewGuard(mappings).asListener());
            others.forEach(lifecycle::addPhaseListener);
        });
    }

    /** A class that implemented the interface would make the server start Faces in every WAR that sees the library. */
    private PhaseListener asListener() {
        return (PhaseListener) Proxy.newProxyInstance(
                FacesViewGuard.class.getClassLoader(),
                new Class<?>[] {PhaseListener.class},
                (proxy, method, arguments) -> switch (method.getName()) {
                    case "getPhaseId" -> PhaseId.RESTORE_VIEW;
                    case "beforePhase" -> {
                        beforePhase((PhaseEvent) arguments[0]);
                        yield null;
                    }
                    case "afterPhase" -> {
                        afterPhase((PhaseEvent) arguments[0]);
                        yield null;
                    }
                    case "equals" -> proxy == arguments[0];
                    default -> method.invoke(this, arguments);
                });
    }

    /** Building a view already runs some of its code, so the one that Faces will derive is checked first. */
    private void beforePhase(PhaseEvent event) {
        FacesContext faces = event.getFacesContext();
        ExternalContext request = faces.getExternalContext();
        String path = Objects.requireNonNullElse(request.getRequestPathInfo(), request.getRequestServletPath());
        check(faces, faces.getApplication().getViewHandler().deriveLogicalViewId(faces, path));
    }

    private void afterPhase(PhaseEvent event) {
        FacesContext faces = event.getFacesContext();
        if (!faces.getResponseComplete() && faces.getViewRoot() != null) {
            check(faces, faces.getViewRoot().getViewId());
        }
    }

    private void check(FacesContext faces, @Nullable String viewId) {
        if (viewId == null || viewId.equals(faces.getAttributes().put(CHECKED, viewId))) {
            return;
        }
        boolean admitted = false;
        try {
            RoutedRequest request = RoutedRequest.of(faces.getExternalContext().getRequestMap()::get)
                    .orElse(null);
            admitted = request == null || admits(request, viewId);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            // Also after an exception, which an application's handler might swallow.
            if (!admitted) {
                faces.responseComplete();
            }
        }
    }

    private boolean admits(RoutedRequest request, String viewId) throws IOException {
        String used = request.guarded().request().getHttpServletMapping().getPattern();
        String target = Objects.requireNonNullElse(
                pathOf(viewId, used), request.guarded().path());
        List<String> names = new ArrayList<>(List.of(viewId));
        mappings.stream()
                .map(mapping -> pathOf(viewId, mapping))
                .filter(Objects::nonNull)
                .forEach(names::add);
        // Where the file's own name is no address of the view, a constraint on it only hides the source.
        boolean servedByName = names.lastIndexOf(viewId) > 0;
        return request.guarded().admitsTarget(target, names)
                && request.meetsConstraints(servedByName ? List.of(target, viewId) : List.of(target));
    }

    /** Returns the plain path of a view under one URL pattern, or null if the pattern is another view's. */
    private static @Nullable String pathOf(String viewId, String pattern) {
        String bare = viewId.replaceFirst("\\.[^./]*$", "");
        if (pattern.endsWith("/*")) {
            return pattern.substring(0, pattern.length() - 2) + viewId;
        }
        if (pattern.startsWith("*.")) {
            return bare + pattern.substring(1);
        }
        return pattern.equals(bare) ? bare : null;
    }
}
