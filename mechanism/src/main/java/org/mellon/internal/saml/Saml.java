package org.mellon.internal.saml;

import java.time.Clock;

/** The SAML protocol, without HTTP or storage. One instance serves all threads of an application. */
public record Saml(Responses responses, AuthnRequests authnRequests, Logouts logouts, Artifacts artifacts, Ecp ecp) {
    public Saml(Clock clock) {
        this(clock, new MessageWriter(clock));
    }

    private Saml(Clock clock, MessageWriter writer) {
        this(
                new Responses(clock),
                new AuthnRequests(writer),
                new Logouts(new LogoutVerifier(clock), writer),
                new Artifacts(writer),
                new Ecp(writer, new AuthnRequests(writer)));
        OpenSaml.initialize();
    }
}
