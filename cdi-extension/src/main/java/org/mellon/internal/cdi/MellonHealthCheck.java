package org.mellon.internal.cdi;

import jakarta.enterprise.inject.spi.Bean;
import java.util.function.Supplier;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.mellon.internal.runtime.Readiness;

/** Tells MicroProfile Health whether logins can succeed now. */
record MellonHealthCheck(Supplier<Readiness> state) implements HealthCheck {

    static Bean<?> bean(Class<?> home, Supplier<Readiness> state) {
        return new LibraryBean<>(home, HealthCheck.class, () -> new MellonHealthCheck(state))
                .qualified(org.eclipse.microprofile.health.Readiness.Literal.INSTANCE);
    }

    @Override
    public HealthCheckResponse call() {
        Readiness readiness = state.get();
        HealthCheckResponseBuilder response =
                HealthCheckResponse.named("mellon").status(readiness.ready());
        readiness.details().forEach(response::withData);
        return response.build();
    }
}
