/**
 * Finds the annotated classes that WildFly overlooks.
 *
 * <p>May use no other package.
 */
@NullMarked
package org.mellon.internal.wildfly.scan;

import org.jspecify.annotations.NullMarked;
