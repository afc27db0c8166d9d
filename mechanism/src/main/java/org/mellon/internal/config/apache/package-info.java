/**
 * Reads a mod_auth_mellon configuration, in Apache's syntax.
 *
 * <p>May use {@code config} and {@code diagnostics}.
 */
@NullMarked
package org.mellon.internal.config.apache;

import org.jspecify.annotations.NullMarked;
