package org.mellon.testidp;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/**
 * Mints a {@code Response}, good or bad. By default it is unsolicited, names {@code alice}, has no attributes and is
 * valid for five minutes; both it and its assertion are signed. Null leaves a field out.
 *
 * <pre>{@code
 * SamlMessage expired = idp.response(entityId, consumerUrl)
 *         .inResponseTo(requestId)
 *         .attribute("groups", "staff", "admin")
 *         .at(Instant.now().minusSeconds(3600))
 *         .build();
 * }</pre>
 */
public final class ResponseBuilder extends MessageBuilder<ResponseBuilder> {
    static final String PASSWORD = "urn:oasis:names:tc:SAML:2.0:ac:classes:PasswordProtectedTransport";
    private static final Duration LIFETIME = Duration.ofMinutes(5);

    private final Map<String, Encryption> encryptedAttributes = new HashMap<>();
    private final List<Consumer<Document>> afterSigningAssertion = new ArrayList<>();
    private Status status = Status.SUCCESS;
    private boolean hasAssertion = true;
    private @Nullable Signing assertionSigning;
    private @Nullable Encryption assertionEncryption;

    // The assertion's content.
    private final NameIdFields nameId = new NameIdFields();
    private final List<Map.Entry<String, List<String>>> attributes = new ArrayList<>();
    private @Nullable String assertionId = Xml.newId();
    private @Nullable String assertionIssuer;
    private @Nullable Instant assertionIssueInstant;
    private @Nullable String recipient;
    private @Nullable String confirmationInResponseTo;
    private @Nullable String address;
    private @Nullable Instant confirmationNotOnOrAfter;
    private @Nullable Instant notBefore;
    private @Nullable Instant notOnOrAfter;
    private List<String> audiences;
    private @Nullable Instant authnInstant;
    private @Nullable String authnContext = PASSWORD;
    private @Nullable String sessionIndex = Xml.newId();
    private @Nullable Instant sessionNotOnOrAfter;

    ResponseBuilder(Author author, String audience, String consumerUrl) {
        super("samlp:Response", author, consumerUrl);
        assertionSigning = author.signing();
        assertionIssuer = author.entityId();
        issueAt(author.now());
        audiences = List.of(audience);
        recipient = consumerUrl;
        nameId.value = "alice";
    }

    /** Sets every time as if the response were issued at that instant. */
    public ResponseBuilder at(Instant now) {
        issueAt(now);
        return issueInstant(now);
    }

    /** The request's ID, on both the response and the subject confirmation. */
    public ResponseBuilder inResponseTo(@Nullable String requestId) {
        confirmationInResponseTo = requestId;
        return rootAttribute("InResponseTo", requestId);
    }

    /** The request's ID on the subject confirmation alone. */
    public ResponseBuilder confirmationInResponseTo(@Nullable String requestId) {
        confirmationInResponseTo = requestId;
        return this;
    }

    /** Sets the status and keeps the assertion. Codes are URIs, or short names such as {@code Responder}. */
    public ResponseBuilder status(String code, @Nullable String subCode, @Nullable String message) {
        status = new Status(code, subCode, message);
        return this;
    }

    /** Makes this an error with no assertion, such as {@code error("Responder", "NoPassive")}. */
    public ResponseBuilder error(String code, @Nullable String subCode) {
        hasAssertion = false;
        return status(code, subCode, null);
    }

    /** The assertion's {@code ID}; random by default. */
    public ResponseBuilder assertionId(@Nullable String id) {
        assertionId = id;
        return this;
    }

    /** The assertion's {@code Issuer}. */
    public ResponseBuilder assertionIssuer(@Nullable String entityId) {
        assertionIssuer = entityId;
        return this;
    }

    /** Takes the NameID and all attributes from a user. */
    public ResponseBuilder user(TestUser user) {
        attributes.clear();
        user.attributes().forEach((name, values) -> attributes.add(Map.entry(name, values)));
        return nameId(user.name());
    }

    /** The text of the NameID. */
    public ResponseBuilder nameId(@Nullable String value) {
        nameId.value = value;
        return this;
    }

    /** The URI of the NameID's format; persistent by default. */
    public ResponseBuilder nameIdFormat(@Nullable String uri) {
        nameId.format = uri;
        return this;
    }

    /** The NameID's qualifiers; none by default. */
    public ResponseBuilder nameIdQualifiers(@Nullable String nameQualifier, @Nullable String spNameQualifier) {
        nameId.nameQualifier = nameQualifier;
        nameId.spNameQualifier = spNameQualifier;
        return this;
    }

    /** Adds an {@code Attribute} element, even if one of that name is there. */
    public ResponseBuilder attribute(String name, String... values) {
        attributes.add(Map.entry(name, List.of(values)));
        return this;
    }

    /** The subject confirmation's {@code Recipient}. */
    public ResponseBuilder recipient(@Nullable String url) {
        recipient = url;
        return this;
    }

    /** The subject confirmation's {@code Address}; none by default. */
    public ResponseBuilder address(@Nullable String address) {
        this.address = address;
        return this;
    }

    /** The subject confirmation's expiry. */
    public ResponseBuilder confirmationNotOnOrAfter(@Nullable Instant instant) {
        confirmationNotOnOrAfter = instant;
        return this;
    }

    /** The start of the {@code Conditions}. */
    public ResponseBuilder notBefore(@Nullable Instant instant) {
        notBefore = instant;
        return this;
    }

    /** The end of the {@code Conditions}. */
    public ResponseBuilder notOnOrAfter(@Nullable Instant instant) {
        notOnOrAfter = instant;
        return this;
    }

    /** Replaces the audiences; with none there is no {@code AudienceRestriction}. */
    public ResponseBuilder audiences(String... entityIds) {
        audiences = List.of(entityIds);
        return this;
    }

    /** When the user logged in. */
    public ResponseBuilder authnInstant(@Nullable Instant instant) {
        authnInstant = instant;
        return this;
    }

    /** The URI of the authentication context class; {@code PasswordProtectedTransport} by default. */
    public ResponseBuilder authnContext(@Nullable String uri) {
        authnContext = uri;
        return this;
    }

    /** The {@code SessionIndex}; random by default. */
    public ResponseBuilder sessionIndex(@Nullable String index) {
        sessionIndex = index;
        return this;
    }

    /** When the session must end; not stated by default. */
    public ResponseBuilder sessionNotOnOrAfter(@Nullable Instant instant) {
        sessionNotOnOrAfter = instant;
        return this;
    }

    /** How to sign the assertion; null leaves it unsigned. {@link #sign} does the same for the response. */
    public ResponseBuilder signAssertion(@Nullable Signing how) {
        assertionSigning = how;
        return this;
    }

    /** Edits the message once the assertion is signed, before it is encrypted and the response is signed. */
    public ResponseBuilder afterSigningAssertion(Consumer<Document> edit) {
        afterSigningAssertion.add(edit);
        return this;
    }

    /** Encrypts the assertion, after signing it. */
    public ResponseBuilder encryptAssertion(@Nullable Encryption how) {
        assertionEncryption = how;
        return this;
    }

    /** Encrypts the NameID. */
    public ResponseBuilder encryptNameId(@Nullable Encryption how) {
        nameId.encryption = how;
        return this;
    }

    /** Encrypts each attribute of that name. */
    public ResponseBuilder encryptAttribute(String name, Encryption how) {
        encryptedAttributes.put(name, how);
        return this;
    }

    /** Returns what the assertion tells a service provider, which a later logout must repeat. */
    IdpSession.Participant participant(String spEntityId) {
        return new IdpSession.Participant(spEntityId, nameId.value, nameId.format, sessionIndex);
    }

    @Override
    void fill(Element root) {
        status.addTo(root);
        if (hasAssertion) {
            addAssertion(root);
        }
    }

    @Override
    void protect(Element root) {
        Xml.descendants(root, "Subject").forEach(nameId::encryptIn);
        for (Element attribute : Xml.descendants(root, "Attribute")) {
            Encryption how = encryptedAttributes.get(attribute.getAttribute("Name"));
            if (how != null) {
                how.encrypt(attribute, "EncryptedAttribute");
            }
        }
        if (assertionSigning != null) {
            for (Element element : Xml.children(root, "Assertion")) {
                assertionSigning.sign(Xml.declare(element));
            }
        }
        afterSigningAssertion.forEach(edit -> edit.accept(root.getOwnerDocument()));
        if (assertionEncryption != null) {
            for (Element element : Xml.children(root, "Assertion")) {
                assertionEncryption.encrypt(element, "EncryptedAssertion");
            }
        }
    }

    private void issueAt(Instant now) {
        assertionIssueInstant = now;
        notBefore = now;
        authnInstant = now;
        notOnOrAfter = now.plus(LIFETIME);
        confirmationNotOnOrAfter = notOnOrAfter;
    }

    private void addAssertion(Element response) {
        Element assertion = Xml.add(response, "saml:Assertion");
        Xml.set(assertion, "ID", assertionId);
        Xml.set(assertion, "Version", "2.0");
        Xml.set(assertion, "IssueInstant", assertionIssueInstant);
        Xml.add(assertion, "saml:Issuer", assertionIssuer);
        addSubject(Xml.add(assertion, "saml:Subject"));
        addConditions(Xml.add(assertion, "saml:Conditions"));
        addAuthentication(Xml.add(assertion, "saml:AuthnStatement"));
        if (!attributes.isEmpty()) {
            addAttributes(Xml.add(assertion, "saml:AttributeStatement"));
        }
    }

    private void addSubject(Element subject) {
        nameId.addTo(subject);
        Element confirmation = Xml.add(subject, "saml:SubjectConfirmation");
        Xml.set(confirmation, "Method", "urn:oasis:names:tc:SAML:2.0:cm:bearer");
        Element data = Xml.add(confirmation, "saml:SubjectConfirmationData");
        Xml.set(data, "Recipient", recipient);
        Xml.set(data, "InResponseTo", confirmationInResponseTo);
        Xml.set(data, "Address", address);
        Xml.set(data, "NotOnOrAfter", confirmationNotOnOrAfter);
    }

    private void addConditions(Element conditions) {
        Xml.set(conditions, "NotBefore", notBefore);
        Xml.set(conditions, "NotOnOrAfter", notOnOrAfter);
        if (!audiences.isEmpty()) {
            Element restriction = Xml.add(conditions, "saml:AudienceRestriction");
            audiences.forEach(audience -> Xml.add(restriction, "saml:Audience", audience));
        }
    }

    private void addAuthentication(Element statement) {
        Xml.set(statement, "AuthnInstant", authnInstant);
        Xml.set(statement, "SessionIndex", sessionIndex);
        Xml.set(statement, "SessionNotOnOrAfter", sessionNotOnOrAfter);
        Xml.add(Xml.add(statement, "saml:AuthnContext"), "saml:AuthnContextClassRef", authnContext);
    }

    private void addAttributes(Element statement) {
        for (Map.Entry<String, List<String>> entry : attributes) {
            Element attribute = Xml.add(statement, "saml:Attribute");
            Xml.set(attribute, "Name", entry.getKey());
            entry.getValue().forEach(value -> Xml.add(attribute, "saml:AttributeValue", value));
        }
    }
}
