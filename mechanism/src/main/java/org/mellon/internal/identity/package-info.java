/**
 * What an identity provider said about a user, free of any library.
 *
 * <p>May use no other package.
 */
@NullMarked
package org.mellon.internal.identity;

import org.jspecify.annotations.NullMarked;
