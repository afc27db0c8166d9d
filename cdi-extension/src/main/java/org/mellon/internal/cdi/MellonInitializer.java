package org.mellon.internal.cdi;

import jakarta.annotation.security.RolesAllowed;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.annotation.HandlesTypes;
import java.lang.reflect.AnnotatedElement;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mellon.MellonAuthentication;
import org.mellon.internal.config.ConfigurationException;
import org.mellon.internal.config.Faults;

/** Has the servlet container look for the annotation too, so that one which CDI overlooks leaves nothing open. */
@HandlesTypes({MellonAuthentication.class, RolesAllowed.class})
public class MellonInitializer implements ServletContainerInitializer {

    @Override
    public void onStartup(@Nullable Set<Class<?>> found, ServletContext context) {
        Set<Class<?>> classes = found == null ? Set.of() : found;
        Optional<WebModule> module = MellonExtension.current();
        if (module.isEmpty()) {
            refuseOverlookedAnnotations(classes);
            return;
        }
        module.get().activate(context);
        FilterRegistration.Dynamic guard = context.addFilter(MechanismGuard.NAME, new MechanismGuard());
        guard.setAsyncSupported(true);
        guard.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), false, "/*");
        context.addListener(new HttpSessionEvents());
        HeaderSupport.guardErrorPages(context);
        context.addListener(new StartCheck());
        // Payara makes a group a role only if that is declared, and does not take JAX-RS's annotation as a declaration.
        context.declareRoles(rolesNamedIn(classes));
    }

    private static void refuseOverlookedAnnotations(Set<Class<?>> classes) {
        Faults faults = new Faults();
        for (Class<?> type : classes) {
            if (type.isAnnotationPresent(MellonAuthentication.class)) {
                faults.error(
                        Startup.ANNOTATION + " on " + type.getName(),
                        "CDI does not see this class, so nobody would be asked to sign in.",
                        "Make it @ApplicationScoped. Remove @Vetoed, and any bean-discovery-mode=\"none\" or"
                                + " exclusion in beans.xml.");
            }
        }
        faults.throwIfAny();
    }

    private static String[] rolesNamedIn(Set<Class<?>> classes) {
        return classes.stream()
                .<AnnotatedElement>flatMap(type -> Stream.concat(Stream.of(type), Stream.of(type.getMethods())))
                .map(element -> element.getAnnotation(RolesAllowed.class))
                .filter(Objects::nonNull)
                .flatMap(allowed -> Stream.of(allowed.value()))
                // Declaring ** would end its meaning of any caller.
                .filter(role -> !role.matches("\\**"))
                .distinct()
                .toArray(String[]::new);
    }

    /** Runs after CDI's own listener, which should have started the runtime. */
    private static final class StartCheck implements ServletContextListener {

        @Override
        public void contextInitialized(ServletContextEvent event) {
            ServletContext context = event.getServletContext();
            if (WebModule.of(context).isEmpty()) {
                throw new ConfigurationException(List.of(Startup.ANNOTATION + ": Mellon EE did not start for "
                        + context.getContextPath()
                        + ". Put the annotated class into the WEB-INF/classes of each WAR that needs a login."
                        + " In an EAR, give each such class a name of its own."));
            }
            IdentityStoreCheck.warn(Startup.beanManager());
        }
    }
}
