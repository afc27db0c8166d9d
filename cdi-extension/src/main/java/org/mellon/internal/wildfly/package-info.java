/**
 * What WildFly needs beyond the standards.
 *
 * <p>May use {@code cdi}, {@code gate} and {@code config}.
 */
@NullMarked
package org.mellon.internal.wildfly;

import org.jspecify.annotations.NullMarked;
