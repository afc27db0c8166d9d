/**
 * The pages that visitors see: their templates, words and assets, and the application's replacements for them.
 *
 * <p>May use {@code http}, {@code config} and {@code diagnostics}.
 */
@NullMarked
package org.mellon.internal.pages;

import org.jspecify.annotations.NullMarked;
