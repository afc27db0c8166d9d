/**
 * What WildFly needs beyond the standards.
 *
 * <p>May use {@code cdi}, {@code router}, {@code gate} and {@code config}.
 */
@NullMarked
package org.mellon.internal.wildfly;

import org.jspecify.annotations.NullMarked;
