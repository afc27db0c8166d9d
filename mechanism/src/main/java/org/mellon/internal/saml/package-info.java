/**
 * Writes and verifies SAML messages, in every binding. It is the only OpenSAML code.
 *
 * <p>May use {@code saml.sp}, {@code saml.idp}, {@code saml.idp.source}, {@code saml.keys}, {@code identity},
 * {@code config}, {@code xml} and {@code diagnostics}.
 */
@NullMarked
package org.mellon.internal.saml;

import org.jspecify.annotations.NullMarked;
