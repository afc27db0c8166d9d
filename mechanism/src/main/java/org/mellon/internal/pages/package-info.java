/**
 * The pages that visitors see, with their style sheet and script.
 *
 * <p>May use {@code http}.
 */
@NullMarked
package org.mellon.internal.pages;

import org.jspecify.annotations.NullMarked;
