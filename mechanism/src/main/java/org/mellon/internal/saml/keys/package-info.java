/**
 * Reads keys and certificates in the formats that people have them in.
 *
 * <p>May use {@code config} and {@code diagnostics}.
 */
@NullMarked
package org.mellon.internal.saml.keys;

import org.jspecify.annotations.NullMarked;
