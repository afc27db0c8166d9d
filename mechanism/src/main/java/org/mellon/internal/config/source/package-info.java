/**
 * Reads the annotation, the properties and the Apache file into one configuration, and checks it.
 *
 * <p>May use {@code config.apache}, {@code config} and {@code diagnostics}.
 */
@NullMarked
package org.mellon.internal.config.source;

import org.jspecify.annotations.NullMarked;
