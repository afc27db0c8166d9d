package org.mellon.internal.web;

import java.io.IOException;
import org.mellon.internal.config.SpSettings;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.saml.SpContext;

/** {@code metadata}. */
final class MetadataEndpoint implements WebEndpoint {
    @Override
    public void handle(Exchange exchange) throws Refusal, IOException {
        Location location = exchange.location();
        SpContext context = exchange.spContext(location);
        if (!context.urlIsOurs() && location.get(SpSettings.SIGN_METADATA)) {
            throw WebReason.HOST_UNKNOWN.refusal(
                    "the host of " + location.sp().entityId() + ", or loopback",
                    exchange.reportedAddress().host());
        }
        Replies.body(
                exchange, 200, "application/samlmetadata+xml", location.sp().metadata(context.endpointUrl()));
    }
}
