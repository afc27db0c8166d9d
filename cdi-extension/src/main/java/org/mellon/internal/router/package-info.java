/** Checks access again where Faces and Jakarta REST have resolved their target. It may use the gate. */
@NullMarked
package org.mellon.internal.router;

import org.jspecify.annotations.NullMarked;
