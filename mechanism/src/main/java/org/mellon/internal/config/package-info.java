/**
 * The immutable settings, each declared once, and the syntax of their values.
 *
 * <p>May use {@code xml} and {@code diagnostics}.
 */
@NullMarked
package org.mellon.internal.config;

import org.jspecify.annotations.NullMarked;
