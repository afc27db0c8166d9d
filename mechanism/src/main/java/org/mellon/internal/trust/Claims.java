package org.mellon.internal.trust;

import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * The entities that a document lists, each with its scopes as far as they could be read. They outlast the document's
 * use, so that nobody else takes an IdP's name or domains while it has expired or is faulty.
 *
 * @param withdrawnFrom when the document ends trust in an entity: at its own validUntil, or always if it has no key
 */
record Claims(Map<String, List<IdentityProvider.Scope>> scopesByEntity, Map<String, Instant> withdrawnFrom) {
    static final Claims NONE = new Claims(Map.of(), Map.of());

    boolean lists(String entityId) {
        return scopesByEntity.containsKey(entityId);
    }
}
