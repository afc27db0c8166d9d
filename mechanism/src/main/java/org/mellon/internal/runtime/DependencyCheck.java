package org.mellon.internal.runtime;

import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.annotation.HandlesTypes;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mellon.MellonAuthentication;
import org.mellon.internal.config.ConfigurationException;

/** Fails the deployment of an application that has the annotation but not the jar that acts on it. */
@HandlesTypes(MellonAuthentication.class)
public class DependencyCheck implements ServletContainerInitializer {

    private static final String EXTENSION = "org.mellon.internal.cdi.MellonExtension";

    @Override
    public void onStartup(@Nullable Set<Class<?>> annotated, ServletContext context) {
        if (annotated == null
                || annotated.stream().noneMatch(type -> type.isAnnotationPresent(MellonAuthentication.class))) {
            return;
        }
        try {
            Class.forName(EXTENSION, false, context.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new ConfigurationException(List.of("@MellonAuthentication: The application has only mellon-mechanism,"
                    + " so nobody would be asked to sign in. Depend on org.mellon:mellon-cdi-extension."));
        }
    }
}
