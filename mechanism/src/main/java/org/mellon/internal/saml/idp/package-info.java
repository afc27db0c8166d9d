/**
 * Whom we trust: an identity provider, with its endpoints and signing keys.
 *
 * <p>May use {@code diagnostics}.
 */
@NullMarked
package org.mellon.internal.saml.idp;

import org.jspecify.annotations.NullMarked;
