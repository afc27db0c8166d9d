/**
 * Reads requests and writes replies: cookies, bodies, paths and URLs. It does not decide who may enter.
 *
 * <p>May use {@code config} and {@code diagnostics}.
 */
@NullMarked
package org.mellon.internal.http;

import org.jspecify.annotations.NullMarked;
