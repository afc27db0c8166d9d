package org.mellon.samples.timesheets.web;

import org.mellon.MellonAuthentication;

/**
 * Turns single sign-on on for this WAR. Roles come from the table of users alone, so no attribute gives groups. The
 * address and the IdP come from outside the EAR, as {@code mellon.application.timesheets.baseUrl} and {@code
 * mellon.application.timesheets.idpMetadata}.
 */
@MellonAuthentication(userAttribute = "uid", groupsAttributes = "[none]")
public class SingleSignOn {}
