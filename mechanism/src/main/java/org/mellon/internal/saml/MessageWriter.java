package org.mellon.internal.saml;

import static org.mellon.internal.xml.Namespaces.DSIG;

import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.cert.CertificateEncodingException;
import java.time.Clock;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import javax.xml.namespace.QName;
import org.apache.xml.security.c14n.Canonicalizer;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.config.SpSettings;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.saml.idp.Binding;
import org.mellon.internal.saml.idp.Endpoint;
import org.mellon.internal.saml.keys.SpKey;
import org.mellon.internal.xml.Elements;
import org.mellon.internal.xml.SafeXml;
import org.mellon.internal.xml.SignatureAlgorithm;
import org.opensaml.core.xml.XMLObject;
import org.opensaml.core.xml.config.XMLObjectProviderRegistrySupport;
import org.opensaml.core.xml.io.MarshallingException;
import org.opensaml.saml.common.SAMLObjectContentReference;
import org.opensaml.saml.common.SignableSAMLObject;
import org.opensaml.saml.saml2.core.Issuer;
import org.opensaml.saml.saml2.core.RequestAbstractType;
import org.opensaml.saml.saml2.core.StatusResponseType;
import org.opensaml.security.credential.BasicCredential;
import org.opensaml.xmlsec.keyinfo.KeyInfoSupport;
import org.opensaml.xmlsec.signature.KeyInfo;
import org.opensaml.xmlsec.signature.Signature;
import org.opensaml.xmlsec.signature.support.SignatureException;
import org.opensaml.xmlsec.signature.support.impl.provider.ApacheSantuarioSignerProviderImpl;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** Signs our messages, once each and only if there is a key, and encodes them for a binding. */
record MessageWriter(Clock clock) {
    /** Returns the first of these browser bindings that the IdP offers. */
    static Optional<Endpoint> choose(List<Endpoint> endpoints, Binding first, Binding second) {
        return Endpoint.first(endpoints, first).or(() -> Endpoint.first(endpoints, second));
    }

    static String newId() {
        return "_" + (UUID.randomUUID().toString() + UUID.randomUUID()).replace("-", "");
    }

    <T extends RequestAbstractType> T request(Class<T> type, QName name, String id, SpContext context) {
        T request = OpenSaml.build(type, name);
        request.setID(id);
        request.setIssueInstant(clock.instant());
        request.setIssuer(issuer(context));
        return request;
    }

    <T extends StatusResponseType> T response(Class<T> type, QName name, String inResponseTo, SpContext context) {
        T response = OpenSaml.build(type, name);
        response.setID(newId());
        response.setInResponseTo(inResponseTo);
        response.setIssueInstant(clock.instant());
        response.setIssuer(issuer(context));
        return response;
    }

    /** Encodes a message for the Redirect or the POST binding. */
    Outbound viaBrowser(
            SignableSAMLObject message, String binding, String url, @Nullable String relayState, SpContext context)
            throws Refusal {
        String field = message instanceof RequestAbstractType ? "SAMLRequest" : "SAMLResponse";
        String state = relayState == null || relayState.isEmpty() ? null : relayState;
        if (binding.equals(Binding.POST.uri())) {
            Map<String, String> fields = new LinkedHashMap<>();
            fields.put(field, Encodings.toBase64(SafeXml.serialize(signed(message, context))));
            if (state != null) {
                fields.put("RelayState", state);
            }
            return new Outbound.Form(url, Collections.unmodifiableMap(fields));
        }
        Element element = marshal(message);
        context.trace().message(element.getLocalName(), element);
        String query = RedirectQuery.unsigned(field, SafeXml.serialize(element), state);
        if (!context.sp().keys().isEmpty()) {
            PrivateKey key = context.sp().keys().get(0).privateKey();
            try {
                query = RedirectQuery.sign(query, key, algorithm(key, context));
            } catch (GeneralSecurityException e) {
                throw cannotSign(e);
            }
        }
        return new Outbound.Redirect(url + (url.contains("?") ? "&" : "?") + query);
    }

    byte[] viaSoap(SignableSAMLObject message, SpContext context) throws Refusal {
        Document document = signed(message, context);
        SoapEnvelope.wrap(document);
        return SafeXml.serialize(document);
    }

    /** Returns the message as a document, with an XML signature if we have a key. */
    Document signed(SignableSAMLObject message, SpContext context) throws Refusal {
        Element element;
        if (context.sp().keys().isEmpty()) {
            element = marshal(message);
        } else {
            try {
                element = sign(message, context.sp().keys().get(0), context);
            } catch (CertificateEncodingException | SignatureException e) {
                throw cannotSign(e);
            }
        }
        context.trace().message(element.getLocalName(), element);
        return element.getOwnerDocument();
    }

    private Element sign(SignableSAMLObject message, SpKey key, SpContext context)
            throws CertificateEncodingException, SignatureException {
        SignatureAlgorithm algorithm = algorithm(key.privateKey(), context);
        KeyInfo keyInfo = OpenSaml.build(KeyInfo.class, KeyInfo.DEFAULT_ELEMENT_NAME);
        KeyInfoSupport.addCertificate(keyInfo, key.certificate());
        Signature signature = OpenSaml.build(Signature.class, Signature.DEFAULT_ELEMENT_NAME);
        signature.setSigningCredential(new BasicCredential(key.certificate().getPublicKey(), key.privateKey()));
        signature.setSignatureAlgorithm(algorithm.uri);
        signature.setCanonicalizationAlgorithm(Canonicalizer.ALGO_ID_C14N_EXCL_OMIT_COMMENTS);
        signature.setKeyInfo(keyInfo);
        message.setSignature(signature);
        ((SAMLObjectContentReference) signature.getContentReferences().get(0)).setDigestAlgorithm(algorithm.digest.uri);
        Element element = marshal(message);
        new ApacheSantuarioSignerProviderImpl().signObject(signature);
        // Santuario wraps base64 with carriage returns, whose escapes some IdPs cannot read.
        Elements.child(OpenSaml.dom(signature), DSIG, "SignatureValue")
                .ifPresent(value -> value.setTextContent(value.getTextContent().replaceAll("\\s", "")));
        return element;
    }

    private Element marshal(XMLObject message) {
        try {
            return Objects.requireNonNull(XMLObjectProviderRegistrySupport.getMarshallerFactory()
                            .getMarshaller(message))
                    .marshall(message, SafeXml.MESSAGES.newDocument());
        } catch (MarshallingException e) {
            throw new IllegalStateException("Cannot write a " + message.getElementQName(), e);
        }
    }

    private static Issuer issuer(SpContext context) {
        Issuer issuer = OpenSaml.build(Issuer.class, Issuer.DEFAULT_ELEMENT_NAME);
        issuer.setValue(context.sp().entityId());
        return issuer;
    }

    private static SignatureAlgorithm algorithm(PrivateKey key, SpContext context) {
        return SignatureAlgorithm.forSigning(key, context.settings().get(SpSettings.SIGNATURE_METHOD));
    }

    private static Refusal cannotSign(Exception cause) {
        return SamlReason.SIGNING_FAILED.refusal("a key that suits signatureMethod", cause.toString(), cause);
    }
}
