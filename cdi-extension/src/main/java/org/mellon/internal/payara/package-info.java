/** What Payara and GlassFish need beyond the standard. */
@NullMarked
package org.mellon.internal.payara;

import org.jspecify.annotations.NullMarked;
