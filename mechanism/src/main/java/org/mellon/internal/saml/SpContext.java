package org.mellon.internal.saml;

import org.mellon.internal.config.Settings;
import org.mellon.internal.diagnostics.Trace;
import org.mellon.internal.saml.sp.ServiceProvider;

/**
 * Who we are for one message.
 *
 * @param endpointUrl the public URL of the endpoint path, ending in a slash
 * @param urlIsOurs false if only a request's Host header suggests that URL, so that we must not sign it
 */
public record SpContext(ServiceProvider sp, Settings settings, String endpointUrl, boolean urlIsOurs, Trace trace) {
    public SpContext(ServiceProvider sp, Settings settings, String endpointUrl, Trace trace) {
        this(sp, settings, endpointUrl, true, trace);
    }

    public SpContext with(Settings other) {
        return new SpContext(sp, other, endpointUrl, urlIsOurs, trace);
    }

    Checks checks() {
        return new Checks(trace);
    }
}
