package org.mellon.internal.cdi;

import jakarta.decorator.Decorator;
import jakarta.decorator.Delegate;
import jakarta.inject.Inject;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.SecurityContext;
import jakarta.security.enterprise.authentication.mechanism.http.AuthenticationParameters;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.Serializable;
import java.util.Optional;
import org.mellon.internal.runtime.GuardedRequest;

/** Honours {@code newAuthentication} on a server that, like WildFly, asks no mechanism once it has a caller. */
@Decorator
@SuppressWarnings({"NullAway.Init", "serial"}) // CDI injects a serializable delegate.
public abstract class NewAuthenticationDecorator implements SecurityContext, Serializable {

    @Inject
    @Delegate
    private SecurityContext container;

    @Override
    public AuthenticationStatus authenticate(
            HttpServletRequest request, HttpServletResponse response, AuthenticationParameters parameters) {
        Optional<GuardedRequest> before = GuardedRequest.of(request);
        AuthenticationStatus status = container.authenticate(request, response, parameters);
        boolean unasked = before.isPresent() && before.equals(GuardedRequest.of(request));
        return unasked && parameters.isNewAuthentication() && !before.get().admitsAsFreshLogin()
                ? AuthenticationStatus.SEND_CONTINUE
                : status;
    }
}
