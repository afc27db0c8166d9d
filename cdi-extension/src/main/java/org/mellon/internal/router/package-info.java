/**
 * Checks access again where Faces and Jakarta REST have resolved their target.
 *
 * <p>May use {@code runtime}.
 */
@NullMarked
package org.mellon.internal.router;

import org.jspecify.annotations.NullMarked;
