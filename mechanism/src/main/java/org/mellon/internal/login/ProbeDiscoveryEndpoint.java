package org.mellon.internal.login;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.mellon.internal.config.LoginSettings;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.gate.ResolvedLocation;
import org.mellon.internal.gate.SpEndpoint;
import org.mellon.internal.gate.SpExchange;
import org.mellon.internal.http.HttpReason;
import org.mellon.internal.http.Parameters;
import org.mellon.internal.http.Replies;
import org.mellon.internal.http.Urls;
import org.mellon.internal.saml.sp.ServiceProviders;

/** {@code probeDisco}: a discovery service that picks the first IdP that answers. */
public record ProbeDiscoveryEndpoint(ServiceProviders providers) implements SpEndpoint {
    /** Anyone can call this endpoint, so a federation's worth of IdPs is never probed. */
    static final int MAX_UNLISTED = 10;

    @Override
    public void handle(SpExchange exchange) throws Refusal, IOException {
        Duration timeout = exchange.location()
                .get(LoginSettings.PROBE_TIMEOUT)
                .orElseThrow(() -> HttpReason.ENDPOINT_DISABLED.refusal(LoginSettings.PROBE_TIMEOUT.name(), "none"));
        Parameters query = exchange.query();
        String back = exchange.returnAddress(query.required("return"));
        String parameter = query.required("returnIDParam");
        Replies.redirect(exchange, Urls.withParameter(back, parameter, choose(exchange, timeout)));
    }

    private String choose(SpExchange exchange, Duration timeout) throws Refusal {
        ResolvedLocation location = exchange.location();
        List<LoginSettings.Probe> listed = location.get(LoginSettings.PROBE_IDPS);
        List<LoginSettings.Probe> candidates = listed.isEmpty()
                ? location.sp().idps().all().stream()
                        .limit(MAX_UNLISTED)
                        .map(idp -> new LoginSettings.Probe(idp.entityId(), idp.entityId()))
                        .toList()
                : listed;
        List<String> outcomes = new ArrayList<>();
        for (LoginSettings.Probe probe : candidates) {
            try {
                int status = providers.http(location.settings()).probe(URI.create(probe.url()), timeout);
                if (status == 200) {
                    return probe.entityId();
                }
                outcomes.add(probe.url() + ": " + status);
            } catch (IOException | IllegalArgumentException e) {
                outcomes.add(probe.url() + ": " + e);
            }
        }
        if (listed.isEmpty()) {
            return IdpChoice.byDefault(location).entityId();
        }
        throw HttpReason.PROBE_UNANSWERED.refusal(
                "status 200 within " + timeout.toMillis() + " ms", String.join("; ", outcomes));
    }
}
