/**
 * The session stores that Infinispan keeps: in a directory, in an embedded cluster, in the server's cache container and
 * on a Hot Rod server. It is the only Infinispan code.
 *
 * <p>May use {@code session.store}, {@code config} and {@code diagnostics}.
 */
@NullMarked
package org.mellon.internal.infinispan;

import org.jspecify.annotations.NullMarked;
