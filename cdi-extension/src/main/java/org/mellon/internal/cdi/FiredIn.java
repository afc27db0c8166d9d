package org.mellon.internal.cdi;

import jakarta.enterprise.util.AnnotationLiteral;
import jakarta.inject.Qualifier;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Says which WAR an event is from. CDI would otherwise let one WAR's observer grant roles in another's logins. */
@Qualifier
@Retention(RetentionPolicy.RUNTIME)
public @interface FiredIn {

    int classLoader();

    /** The qualifier of the WAR that has this class loader. */
    final class Literal extends AnnotationLiteral<FiredIn> implements FiredIn {
        private static final long serialVersionUID = 1L;

        private final int classLoader;

        Literal(ClassLoader war) {
            classLoader = System.identityHashCode(war);
        }

        @Override
        public int classLoader() {
            return classLoader;
        }
    }
}
