package org.mellon.internal.cdi;

import jakarta.enterprise.inject.AmbiguousResolutionException;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.security.enterprise.authentication.mechanism.http.HttpAuthenticationMechanism;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.mellon.internal.config.AccessSettings;
import org.mellon.internal.config.Configuration;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.Settings;

/**
 * The application's own authentication mechanisms. A server calls only one, so a second can only be our delegate.
 *
 * @param servesNoOtherWar false for a mechanism that another WAR of the EAR may be using
 */
record OwnMechanisms(BeanManager beans, Predicate<Bean<?>> servesNoOtherWar) {

    /** Returns the mechanism for locations that delegate, and records a fault if any mechanism would never run. */
    Optional<HttpAuthenticationMechanism> delegate(Configuration configuration, Faults faults) {
        Set<Bean<?>> all = beans.getBeans(HttpAuthenticationMechanism.class);
        Set<Bean<?>> own = all.stream().filter(bean -> !isOurs(bean)).collect(Collectors.toSet());
        Optional<Settings> delegating = configuration.all().stream()
                .filter(settings -> settings.get(AccessSettings.DELEGATE))
                .findFirst();

        if (all.size() - own.size() > 1) {
            faults.error(
                    Startup.ANNOTATION,
                    "The server cannot tell this WAR's annotated class from that of another WAR in the EAR.",
                    "Give each a name of its own.");
        } else if (winner(all).filter(OwnMechanisms::isOurs).isEmpty()) {
            faults.error(
                    Startup.ANNOTATION,
                    "The server would not choose Mellon EE over the mechanism " + names(own) + ".",
                    "Give that alternative a lower @Priority.");
        } else if (delegating.isEmpty() && own.stream().anyMatch(servesNoOtherWar)) {
            faults.error(
                    Startup.ANNOTATION,
                    "The application has a second authentication mechanism, which would never run: " + names(own) + ".",
                    "Remove it, or set delegate for the locations that it should handle.");
        } else if (delegating.isPresent() && winner(own).isEmpty()) {
            faults.error(
                    delegating.get().origin(AccessSettings.DELEGATE),
                    "This needs exactly one HttpAuthenticationMechanism of the application's own, but it has "
                            + (own.isEmpty() ? "none" : names(own)) + ".",
                    "Provide one as a CDI bean, or remove the setting.");
        }
        return winner(own).map(bean -> (HttpAuthenticationMechanism)
                beans.getReference(bean, HttpAuthenticationMechanism.class, beans.createCreationalContext(bean)));
    }

    private Optional<Bean<?>> winner(Set<Bean<?>> candidates) {
        try {
            return Optional.ofNullable(beans.resolve(candidates));
        } catch (AmbiguousResolutionException e) {
            return Optional.empty();
        }
    }

    static boolean isOurs(Bean<?> bean) {
        return bean instanceof LibraryBean;
    }

    private static String names(Set<Bean<?>> mechanisms) {
        return mechanisms.stream().map(OwnMechanisms::name).sorted().collect(Collectors.joining(", "));
    }

    /** The beans that a server's Jakarta Security adds have no telling class. */
    static boolean isBuiltIn(Bean<?> bean) {
        Class<?> type = bean.getBeanClass();
        return type == Object.class || type.getName().matches("org\\.(glassfish|wildfly)\\..*");
    }

    private static String name(Bean<?> bean) {
        return isBuiltIn(bean)
                ? "one from an @...AuthenticationMechanismDefinition or web.xml's login-config"
                : bean.getBeanClass().getName();
    }
}
