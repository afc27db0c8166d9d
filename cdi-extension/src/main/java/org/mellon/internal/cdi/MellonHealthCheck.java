package org.mellon.internal.cdi;

import java.util.function.Supplier;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.mellon.internal.runtime.Readiness;

/** Tells MicroProfile Health whether logins can succeed now. */
record MellonHealthCheck(Supplier<Readiness> state) implements HealthCheck {

    @Override
    public HealthCheckResponse call() {
        Readiness readiness = state.get();
        HealthCheckResponseBuilder response =
                HealthCheckResponse.named("mellon").status(readiness.ready());
        readiness.details().forEach(response::withData);
        return response.build();
    }
}
