package org.mellon.internal.login;

import java.util.Optional;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.saml.UnverifiedResponse;
import org.mellon.internal.saml.idp.Binding;

/**
 * A response as it reached us, by any binding.
 *
 * @param digest tells this delivery from every other, so that a repost is recognised
 */
record DeliveredResponse(Binding binding, String digest, Optional<String> relayState, Reader reader) {
    /** Parses or fetches the response. */
    interface Reader {
        UnverifiedResponse read(String loginPath) throws Refusal;
    }
}
