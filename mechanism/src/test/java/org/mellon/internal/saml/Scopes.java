package org.mellon.internal.saml;

import java.util.List;
import java.util.Map;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.diagnostics.Trace;
import org.mellon.internal.saml.idp.IdentityProvider;

/** Lets the tests of metadata sources apply the verifier's scope check. */
public final class Scopes {
    private Scopes() {}

    public static Map<String, List<String>> check(IdentityProvider idp, Map<String, List<String>> attributes)
            throws Refusal {
        return ScopeFilter.check(idp, attributes, Trace.OFF);
    }
}
