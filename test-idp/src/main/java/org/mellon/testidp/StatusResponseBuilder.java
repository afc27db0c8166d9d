package org.mellon.testidp;

import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/**
 * Mints a {@code LogoutResponse} or an {@code ArtifactResponse}, by default a successful one.
 *
 * <pre>{@code
 * String query = idp.logoutResponse(logoutUrl, requestId).status("Success", "PartialLogout", null).redirectQuery(state);
 * }</pre>
 */
public final class StatusResponseBuilder extends MessageBuilder<StatusResponseBuilder> {
    private final @Nullable SamlMessage content;
    private Status status = Status.SUCCESS;

    StatusResponseBuilder(String rootName, Author author, @Nullable String destination, @Nullable SamlMessage content) {
        super(rootName, author, destination);
        this.content = content;
    }

    /** The ID of the request that this answers. */
    public StatusResponseBuilder inResponseTo(@Nullable String requestId) {
        return rootAttribute("InResponseTo", requestId);
    }

    /** Codes are URIs, or short names such as {@code Responder}. */
    public StatusResponseBuilder status(String code, @Nullable String subCode, @Nullable String message) {
        status = new Status(code, subCode, message);
        return this;
    }

    @Override
    void fill(Element root) {
        status.addTo(root);
        if (content != null) {
            root.appendChild(
                    root.getOwnerDocument().importNode(content.document().getDocumentElement(), true));
        }
    }
}
