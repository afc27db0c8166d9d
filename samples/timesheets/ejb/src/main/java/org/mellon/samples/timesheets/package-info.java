/** The business layer. Only {@link org.mellon.samples.timesheets.Admission} was written for single sign-on. */
package org.mellon.samples.timesheets;
