/**
 * Works out from a user's attributes whether conditions hold, and their name, groups and variables.
 *
 * <p>May use {@code identity}, {@code config}, {@code xml} and {@code diagnostics}.
 */
@NullMarked
package org.mellon.internal.access;

import org.jspecify.annotations.NullMarked;
