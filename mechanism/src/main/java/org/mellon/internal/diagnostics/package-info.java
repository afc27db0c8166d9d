/**
 * Reasons for refusals, the trace and the counters.
 *
 * <p>May use no other package.
 */
@NullMarked
package org.mellon.internal.diagnostics;

import org.jspecify.annotations.NullMarked;
