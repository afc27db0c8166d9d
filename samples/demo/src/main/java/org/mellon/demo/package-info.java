/** The launcher behind {@code mvn -Pdemo}. Applications need nothing from it. */
@NullMarked
package org.mellon.demo;

import org.jspecify.annotations.NullMarked;
