package org.mellon.it.manual.app;

import org.mellon.Condition;
import org.mellon.Condition.Flag;
import org.mellon.Location;
import org.mellon.MellonAuthentication;
import org.mellon.Mode;
import org.mellon.Role;

/** The examples of access.adoc. */
@MellonAuthentication(
        groupsAttributes = "memberOf",
        roles =
                @Role(
                        name = "admin",
                        groups = {"cn=hr-admins,dc=example,dc=com", "cn=it,dc=example,dc=com"}),
        locations =
                @Location(
                        path = "/payroll",
                        mode = Mode.AUTH,
                        conditions = {
                            @Condition(
                                    attribute = "groups",
                                    value = {"hr", "finance"}),
                            @Condition(
                                    attribute = "mail",
                                    value = "@example[.]com$",
                                    flags = {Flag.REG, Flag.NC})
                        }))
public class CampusApplication {}
