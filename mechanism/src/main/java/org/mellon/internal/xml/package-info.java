/**
 * The one hardened XML parser and serialiser.
 *
 * <p>May use no other package.
 */
@NullMarked
package org.mellon.internal.xml;

import org.jspecify.annotations.NullMarked;
