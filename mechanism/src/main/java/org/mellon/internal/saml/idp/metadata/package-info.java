/**
 * Parses IdPs' metadata of any size in one pass, and verifies its signature.
 *
 * <p>May use {@code saml.idp}, {@code saml.keys}, {@code config}, {@code xml} and {@code diagnostics}.
 */
@NullMarked
package org.mellon.internal.saml.idp.metadata;

import org.jspecify.annotations.NullMarked;
