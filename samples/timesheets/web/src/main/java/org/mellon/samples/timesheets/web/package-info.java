/** The pages' beans. Only {@link org.mellon.samples.timesheets.web.SingleSignOn} was written for single sign-on. */
package org.mellon.samples.timesheets.web;
