/**
 * The session stores that Infinispan keeps: in a directory, in an embedded cluster, in the server's cache container
 * and on a Hot Rod server. The only Infinispan code. It may use {@code session.store}, {@code config} and {@code
 * diagnostics}.
 */
@NullMarked
package org.mellon.internal.infinispan;

import org.jspecify.annotations.NullMarked;
