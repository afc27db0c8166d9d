/**
 * Keeps IdPs' metadata fresh, from files, URLs and MDQ. It makes all of our own HTTP requests.
 *
 * <p>May use {@code saml.idp}, {@code saml.idp.metadata}, {@code saml.keys}, {@code config} and {@code diagnostics}.
 */
@NullMarked
package org.mellon.internal.saml.idp.source;

import org.jspecify.annotations.NullMarked;
