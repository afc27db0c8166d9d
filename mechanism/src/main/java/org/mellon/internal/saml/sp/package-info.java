/**
 * Who we are: our entity ID, keys and metadata at each location.
 *
 * <p>May use {@code saml.idp}, {@code saml.idp.source}, {@code saml.idp.metadata}, {@code saml.keys}, {@code identity},
 * {@code config}, {@code xml} and {@code diagnostics}.
 */
@NullMarked
package org.mellon.internal.saml.sp;

import org.jspecify.annotations.NullMarked;
