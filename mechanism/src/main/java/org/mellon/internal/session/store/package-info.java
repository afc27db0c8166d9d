/**
 * The key-value contract of a session store, and the store in memory. It knows nothing of what the values mean.
 *
 * <p>May use {@code config} and {@code diagnostics}.
 */
@NullMarked
package org.mellon.internal.session.store;

import org.jspecify.annotations.NullMarked;
