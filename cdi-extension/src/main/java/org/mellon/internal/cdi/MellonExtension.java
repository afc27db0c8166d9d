package org.mellon.internal.cdi;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Destroyed;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.AfterTypeDiscovery;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.BeforeShutdown;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.enterprise.inject.spi.ProcessObserverMethod;
import jakarta.enterprise.inject.spi.WithAnnotations;
import jakarta.enterprise.inject.spi.configurator.BeanConfigurator;
import jakarta.enterprise.inject.spi.configurator.ObserverMethodConfigurator;
import jakarta.security.enterprise.authentication.mechanism.http.HttpAuthenticationMechanism;
import jakarta.security.enterprise.identitystore.IdentityStore;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.annotation.Annotation;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mellon.BeforeLoginEvent;
import org.mellon.MellonAuthentication;
import org.mellon.MellonContext;
import org.mellon.internal.runtime.MellonRuntime;
import org.mellon.internal.runtime.Readiness;

/** Finds the annotation, adds the beans, and ties the runtime's life to the web application's. */
public class MellonExtension implements Extension {

    /** The attribute of the one servlet context for which the runtime was started. */
    static final String STARTED = "org.mellon.started";

    // Containers discover types on several threads.
    private final Map<Class<?>, MellonAuthentication> annotations = new ConcurrentHashMap<>();
    private volatile @Nullable MellonRuntime runtime;

    /** Returns whether CDI has found the annotation in the application that is being deployed on this thread. */
    public static boolean isActive() {
        try {
            return CDI.current()
                    .getBeanManager()
                    .getExtension(MellonExtension.class)
                    .hasFoundAnnotation();
        } catch (IllegalStateException | IllegalArgumentException withoutCdi) {
            return false;
        }
    }

    public boolean hasFoundAnnotation() {
        return !annotations.isEmpty();
    }

    void find(@Observes @WithAnnotations(MellonAuthentication.class) ProcessAnnotatedType<?> event) {
        AnnotatedType<?> type = event.getAnnotatedType();
        // It may also stand on a stereotype of the application's own; the class's own one wins.
        Stream<MellonAuthentication> onStereotypes = type.getAnnotations().stream()
                .map(other -> other.annotationType().getAnnotation(MellonAuthentication.class))
                .filter(Objects::nonNull);
        Stream.concat(Stream.ofNullable(type.getAnnotation(MellonAuthentication.class)), onStereotypes)
                .findFirst()
                .ifPresent(annotation -> annotations.put(type.getJavaClass(), annotation));
    }

    void decorateSecurityContext(@Observes AfterTypeDiscovery event) {
        if (hasFoundAnnotation()) {
            event.addAnnotatedType(NewAuthenticationDecorator.class, NewAuthenticationDecorator.class.getName());
            event.getDecorators().add(NewAuthenticationDecorator.class);
        }
    }

    void checkObserver(@Observes ProcessObserverMethod<BeforeLoginEvent, ?> event) {
        Observers.requireSynchronous(event.getObserverMethod());
    }

    void addHealthCheck(@Observes AfterBeanDiscovery event) {
        if (hasFoundAnnotation() && OptionalApi.MICROPROFILE_HEALTH.isPresent()) {
            HealthCheckBean.add(event, annotatedClass(), this::readiness);
        }
    }

    void addBeans(@Observes AfterBeanDiscovery event, BeanManager beans) {
        if (!hasFoundAnnotation()) {
            return;
        }
        // As the first alternative it is the one that the server finds, and the application's own can be its delegate.
        addBean(event, HttpAuthenticationMechanism.class)
                .alternative(true)
                .priority(Integer.MAX_VALUE)
                .createWith(context -> runtime().mechanism());
        addBean(event, IdentityStore.class).createWith(context -> runtime().identityStore());
        addBean(event, MellonContext.class).name("mellon").createWith(context -> {
            HttpServletRequest currentRequest =
                    beans.createInstance().select(HttpServletRequest.class).get();
            return runtime().context(() -> currentRequest);
        });
    }

    void followWebModule(@Observes AfterBeanDiscovery event) {
        if (!hasFoundAnnotation()) {
            return;
        }
        // The runtime outlasts the application's own observers of these events, which may use the beans.
        addObserver(event, Initialized.Literal.APPLICATION)
                .priority(0)
                .notifyWith(started -> start(started.getEvent()));
        addObserver(event, Destroyed.Literal.APPLICATION)
                .priority(Integer.MAX_VALUE)
                .notifyWith(destroyed -> close());
    }

    /** Weld tells only a web module's own classes of its life, so the observer poses as the annotated one. */
    private ObserverMethodConfigurator<ServletContext> addObserver(AfterBeanDiscovery event, Annotation qualifier) {
        return event.<ServletContext>addObserverMethod()
                .beanClass(annotatedClass())
                .observedType(ServletContext.class)
                .qualifiers(qualifier);
    }

    private Class<?> annotatedClass() {
        return annotations.keySet().iterator().next();
    }

    private void start(ServletContext context) {
        runtime = Startup.of(context).start(annotations);
        context.setAttribute(STARTED, true);
    }

    /** A deployment that fails after our start never sees its web module destroyed. */
    void shutDown(@Observes BeforeShutdown event) {
        close();
    }

    private synchronized void close() {
        MellonRuntime running = runtime;
        runtime = null;
        if (running != null) {
            running.close();
        }
    }

    private Readiness readiness() {
        MellonRuntime running = runtime;
        return running == null ? new Readiness(false, Map.of()) : running.readiness();
    }

    private MellonRuntime runtime() {
        MellonRuntime running = runtime;
        if (running == null) {
            throw new IllegalStateException("Mellon EE runs only between the start and the end of the web application."
                    + " To use it at start-up, observe @Initialized(ApplicationScoped.class) ServletContext.");
        }
        return running;
    }

    private static <T> BeanConfigurator<T> addBean(AfterBeanDiscovery event, Class<T> type) {
        return event.<T>addBean()
                .beanClass(MellonExtension.class)
                .id(MellonExtension.class.getName() + "#" + type.getSimpleName())
                .types(type, Object.class)
                .scope(ApplicationScoped.class);
    }
}
