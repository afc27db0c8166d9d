package org.mellon.internal.cdi;

import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import java.lang.annotation.Annotation;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.mellon.MellonAuthentication;

/**
 * The other WARs' copies of the extension. Payara tells extensions apart by name, so where several WARs of an EAR
 * have the library, it notifies only one copy. That one passes the events on.
 */
final class SilencedCopies {

    private final Map<ClassLoader, BiConsumer<Object, BeanManager>> copies = new ConcurrentHashMap<>();

    /** Passes a type on to the copy whose annotation it has. */
    void offer(ProcessAnnotatedType<?> event, BeanManager beans) {
        for (Annotation annotation : event.getAnnotatedType().getAnnotations()) {
            Class<?> type = annotation.annotationType();
            if (type != MellonAuthentication.class && type.getName().equals(MellonAuthentication.class.getName())) {
                copies.computeIfAbsent(type.getClassLoader(), SilencedCopies::in)
                        .accept(event, beans);
            }
        }
    }

    void passOn(Object event, BeanManager beans) {
        copies.values().forEach(copy -> copy.accept(event, beans));
    }

    @SuppressWarnings("unchecked") // Two copies of the library share only the platform's types.
    private static BiConsumer<Object, BeanManager> in(ClassLoader war) {
        try {
            return (BiConsumer<Object, BeanManager>) war.loadClass(MellonExtension.class.getName())
                    .getMethod("standIn")
                    .invoke(null);
        } catch (ReflectiveOperationException olderRelease) {
            // If it is silenced, its own initializer stops the deployment.
            return (event, beans) -> {};
        }
    }
}
