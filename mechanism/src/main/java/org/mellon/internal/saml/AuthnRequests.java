package org.mellon.internal.saml;

import java.util.Locale;
import org.mellon.internal.config.LoginSettings;
import org.mellon.internal.config.Settings;
import org.mellon.internal.config.SpSettings;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.saml.idp.Binding;
import org.mellon.internal.saml.idp.Endpoint;
import org.mellon.internal.saml.idp.IdentityProvider;
import org.opensaml.saml.saml2.core.AuthnContextClassRef;
import org.opensaml.saml.saml2.core.AuthnContextComparisonTypeEnumeration;
import org.opensaml.saml.saml2.core.AuthnRequest;
import org.opensaml.saml.saml2.core.NameIDPolicy;
import org.opensaml.saml.saml2.core.RequestedAuthnContext;

/** Asks an IdP to sign a user in. */
public record AuthnRequests(MessageWriter writer) {
    private static final String IMPLICIT_CONSENT = "urn:oasis:names:tc:SAML:2.0:consent:current-implicit";

    /** Returns a request by Redirect, or by POST where the IdP has only that. */
    public Outbound create(
            SpContext context, IdentityProvider idp, String id, String relayState, boolean passive, boolean forced)
            throws Refusal {
        Endpoint endpoint = MessageWriter.choose(idp.signOn(), Binding.REDIRECT, Binding.POST)
                .orElseThrow(() -> SamlReason.SIGN_ON_ENDPOINT_MISSING.refusal(
                        "a SingleSignOnService with HTTP-Redirect or HTTP-POST for " + idp.entityId(),
                        idp.signOn().stream().map(Endpoint::binding).toList().toString()));
        if (idp.wantsSignedRequests() && context.sp().keys().isEmpty()) {
            context.trace()
                    .note("AuthnRequest", "unsigned for want of a privateKey, though the IdP asks for a signature");
        }
        AuthnRequest request = build(context, context.sp().defaultConsumerBinding(), id, forced);
        request.setDestination(endpoint.location());
        request.setIsPassive(passive);
        return writer.viaBrowser(request, endpoint.binding(), endpoint.location(), relayState, context);
    }

    AuthnRequest build(SpContext context, Binding answerBy, String id, boolean forced) throws Refusal {
        AuthnRequest request = writer.request(AuthnRequest.class, AuthnRequest.DEFAULT_ELEMENT_NAME, id, context);
        String consumerUrl = consumerUrl(context, answerBy);
        // Some IdPs trust any URL in a signed request. If we send none, they answer at our registered address.
        request.setAssertionConsumerServiceURL(context.urlIsOurs() ? consumerUrl : null);
        // Without it, some IdPs answer by the binding of the request.
        request.setProtocolBinding(answerBy.uri());
        request.setForceAuthn(forced);
        request.setConsent(IMPLICIT_CONSENT);
        request.setProviderName(
                context.settings().get(SpSettings.ORGANIZATION_DISPLAY_NAME).get(""));

        if (context.settings().get(LoginSettings.SEND_NAME_ID_POLICY)) {
            NameIDPolicy policy = OpenSaml.build(NameIDPolicy.class, NameIDPolicy.DEFAULT_ELEMENT_NAME);
            policy.setAllowCreate(true);
            context.sp().nameIdFormat().ifPresent(policy::setFormat);
            request.setNameIDPolicy(policy);
        }
        if (!context.settings().get(LoginSettings.AUTHN_CONTEXTS).isEmpty()) {
            request.setRequestedAuthnContext(requestedContext(context.settings()));
        }
        return request;
    }

    static String consumerUrl(SpContext context, Binding answerBy) throws Refusal {
        return context.sp()
                .consumerUrl(answerBy, context.endpointUrl())
                .orElseThrow(() -> SamlReason.CONSUMER_ENDPOINT_MISSING.refusal(
                        "an AssertionConsumerService with " + answerBy.uri(), "none in our metadata"));
    }

    private static RequestedAuthnContext requestedContext(Settings settings) {
        RequestedAuthnContext requested =
                OpenSaml.build(RequestedAuthnContext.class, RequestedAuthnContext.DEFAULT_ELEMENT_NAME);
        for (String uri : settings.get(LoginSettings.AUTHN_CONTEXTS)) {
            AuthnContextClassRef reference =
                    OpenSaml.build(AuthnContextClassRef.class, AuthnContextClassRef.DEFAULT_ELEMENT_NAME);
            reference.setURI(uri);
            requested.getAuthnContextClassRefs().add(reference);
        }
        settings.get(LoginSettings.AUTHN_CONTEXT_COMPARISON)
                .map(name -> AuthnContextComparisonTypeEnumeration.valueOf(name.toUpperCase(Locale.ROOT)))
                .ifPresent(requested::setComparison);
        return requested;
    }
}
