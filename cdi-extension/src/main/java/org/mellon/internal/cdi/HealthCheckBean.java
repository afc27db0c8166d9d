package org.mellon.internal.cdi;

import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.InjectionPoint;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.Set;
import java.util.function.Supplier;
import org.eclipse.microprofile.health.HealthCheck;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.runtime.Readiness;

/**
 * WildFly looks for checks only in the application's own bean archive. Weld puts a configured bean into its
 * extension's archive, but one like this into that of its class.
 */
final class HealthCheckBean implements Bean<HealthCheck> {
    private final Class<?> applicationClass;
    private final Supplier<Readiness> state;

    private HealthCheckBean(Class<?> applicationClass, Supplier<Readiness> state) {
        this.applicationClass = applicationClass;
        this.state = state;
    }

    static void add(AfterBeanDiscovery event, Class<?> applicationClass, Supplier<Readiness> state) {
        event.addBean(new HealthCheckBean(applicationClass, state));
    }

    @Override
    public Class<?> getBeanClass() {
        return applicationClass;
    }

    @Override
    public HealthCheck create(CreationalContext<HealthCheck> context) {
        return new MellonHealthCheck(state);
    }

    @Override
    public void destroy(HealthCheck check, CreationalContext<HealthCheck> context) {
        context.release();
    }

    @Override
    public Set<Type> getTypes() {
        return Set.of(HealthCheck.class, Object.class);
    }

    @Override
    public Set<Annotation> getQualifiers() {
        return Set.of(org.eclipse.microprofile.health.Readiness.Literal.INSTANCE, Any.Literal.INSTANCE);
    }

    @Override
    public Class<? extends Annotation> getScope() {
        return Dependent.class;
    }

    @Override
    public Set<InjectionPoint> getInjectionPoints() {
        return Set.of();
    }

    @Override
    public @Nullable String getName() {
        return null;
    }

    @Override
    public Set<Class<? extends Annotation>> getStereotypes() {
        return Set.of();
    }

    @Override
    public boolean isAlternative() {
        return false;
    }
}
