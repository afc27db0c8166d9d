/**
 * What Payara and GlassFish need beyond the standards.
 *
 * <p>May use {@code gate}.
 */
@NullMarked
package org.mellon.internal.payara;

import org.jspecify.annotations.NullMarked;
