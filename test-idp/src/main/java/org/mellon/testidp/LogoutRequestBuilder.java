package org.mellon.testidp;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/**
 * Mints a {@code LogoutRequest}. By default it has no session index, and so means all sessions of the user.
 *
 * <pre>{@code
 * byte[] envelope = idp.logoutRequest(logoutUrl, "alice").sessionIndexes(index).build().soap();
 * }</pre>
 */
public final class LogoutRequestBuilder extends MessageBuilder<LogoutRequestBuilder> {
    private final NameIdFields nameId = new NameIdFields();
    private List<String> sessionIndexes = List.of();

    LogoutRequestBuilder(Author author, String destination, @Nullable String subject) {
        super("samlp:LogoutRequest", author, destination);
        nameId.value = subject;
    }

    /** The URI of the NameID's format; persistent by default. */
    public LogoutRequestBuilder nameIdFormat(@Nullable String uri) {
        nameId.format = uri;
        return this;
    }

    /** The NameID's qualifiers; none by default. */
    public LogoutRequestBuilder nameIdQualifiers(@Nullable String nameQualifier, @Nullable String spNameQualifier) {
        nameId.nameQualifier = nameQualifier;
        nameId.spNameQualifier = spNameQualifier;
        return this;
    }

    /** Encrypts the NameID. */
    public LogoutRequestBuilder encryptNameId(@Nullable Encryption how) {
        nameId.encryption = how;
        return this;
    }

    /** The sessions to end. */
    public LogoutRequestBuilder sessionIndexes(String... indexes) {
        sessionIndexes = List.of(indexes);
        return this;
    }

    /** When the request expires; not stated by default. */
    public LogoutRequestBuilder notOnOrAfter(@Nullable Instant instant) {
        return rootAttribute("NotOnOrAfter", instant);
    }

    @Override
    void fill(Element root) {
        nameId.addTo(root);
        sessionIndexes.forEach(index -> Xml.add(root, "samlp:SessionIndex", index));
    }

    @Override
    void protect(Element root) {
        nameId.encryptIn(root);
    }
}
