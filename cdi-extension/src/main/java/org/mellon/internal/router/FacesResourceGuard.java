package org.mellon.internal.router;

import jakarta.faces.FactoryFinder;
import jakarta.faces.application.Application;
import jakarta.faces.application.ApplicationFactory;
import jakarta.faces.application.Resource;
import jakarta.faces.application.ResourceHandler;
import jakarta.faces.application.ResourceHandlerWrapper;
import jakarta.faces.context.FacesContext;
import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.runtime.GuardedRequest;

/** Holds a request for {@code /jakarta.faces.resource} to any location that is written for the file behind it. */
public final class FacesResourceGuard extends ResourceHandlerWrapper {

    private FacesResourceGuard(ResourceHandler wrapped) {
        super(wrapped);
    }

    public static void install() {
        Application faces =
                ((ApplicationFactory) FactoryFinder.getFactory(FactoryFinder.APPLICATION_FACTORY)).getApplication();
        faces.setResourceHandler(new FacesResourceGuard(faces.getResourceHandler()));
    }

    @Override
    public @Nullable Resource createResource(String name) {
        return ifAdmitted(super.createResource(name));
    }

    @Override
    public @Nullable Resource createResource(String name, String library) {
        return ifAdmitted(super.createResource(name, library));
    }

    private @Nullable Resource ifAdmitted(@Nullable Resource resource) {
        FacesContext faces = FacesContext.getCurrentInstance();
        if (resource == null || faces == null || !isResourceRequest(faces)) {
            return resource;
        }
        return RoutedRequest.of(faces.getExternalContext().getRequestMap()::get)
                        .map(request -> admits(request.guarded(), resource))
                        .orElse(true)
                ? resource
                : null;
    }

    /** Faces tells only the file's URL, some end of which is its path in the WAR. */
    private static boolean admits(GuardedRequest request, Resource resource) {
        URL url = resource.getURL();
        String file = url == null ? "" : url.getPath();
        List<String> ends = new ArrayList<>();
        for (int slash = file.indexOf('/'); slash >= 0; slash = file.indexOf('/', slash + 1)) {
            ends.add(file.substring(slash));
        }
        return request.admitsFile(ends);
    }
}
