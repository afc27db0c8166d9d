/**
 * The key-value contract that each session store implements, the store in memory, and the choice between stores. It
 * may use {@code config} and {@code diagnostics}, and knows nothing of what the values mean.
 */
@NullMarked
package org.mellon.internal.session.store;

import org.jspecify.annotations.NullMarked;
