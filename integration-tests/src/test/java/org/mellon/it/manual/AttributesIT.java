package org.mellon.it.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.testidp.Browser;
import org.mellon.testidp.TestUser;

/** access.adoc, "Attributes". */
class AttributesIT extends ManualSection {

    private static final String MAIL_OID = "urn:oid:0.9.2342.19200300.100.1.3";
    private static final String EPPN_OID = "urn:oid:1.3.6.1.4.1.5923.1.1.1.6";

    /** Each line is an alias and a name that it stands for. */
    private static final String BY_OID = """
            uid 0.9.2342.19200300.100.1.1
            mail 0.9.2342.19200300.100.1.3
            mobile 0.9.2342.19200300.100.1.41
            cn 2.5.4.3
            sn 2.5.4.4
            givenName 2.5.4.42
            displayName 2.16.840.1.113730.3.1.241
            o 2.5.4.10
            ou 2.5.4.11
            title 2.5.4.12
            telephoneNumber 2.5.4.20
            departmentNumber 2.16.840.1.113730.3.1.2
            employeeNumber 2.16.840.1.113730.3.1.3
            employeeType 2.16.840.1.113730.3.1.4
            preferredLanguage 2.16.840.1.113730.3.1.39
            isMemberOf 1.3.6.1.4.1.5923.1.5.1.1
            """.replace(" ", " urn:oid:");

    private static final String OTHERS = """
            memberOf urn:oid:1.2.840.113556.1.2.102
            eduPersonPrincipalName urn:oid:1.3.6.1.4.1.5923.1.1.1.6
            eduPersonAffiliation urn:oid:1.3.6.1.4.1.5923.1.1.1.1
            eduPersonPrimaryAffiliation urn:oid:1.3.6.1.4.1.5923.1.1.1.5
            eduPersonScopedAffiliation urn:oid:1.3.6.1.4.1.5923.1.1.1.9
            eduPersonEntitlement urn:oid:1.3.6.1.4.1.5923.1.1.1.7
            eduPersonTargetedID urn:oid:1.3.6.1.4.1.5923.1.1.1.10
            eduPersonAssurance urn:oid:1.3.6.1.4.1.5923.1.1.1.11
            eduPersonUniqueId urn:oid:1.3.6.1.4.1.5923.1.1.1.13
            eduPersonOrcid urn:oid:1.3.6.1.4.1.5923.1.1.1.16
            schacHomeOrganization urn:oid:1.3.6.1.4.1.25178.1.2.9
            subject-id urn:oasis:names:tc:SAML:attribute:subject-id
            pairwise-id urn:oasis:names:tc:SAML:attribute:pairwise-id
            mail http://schemas.xmlsoap.org/ws/2005/05/identity/claims/emailaddress
            mobile http://schemas.xmlsoap.org/ws/2005/05/identity/claims/mobilephone
            cn http://schemas.xmlsoap.org/claims/CommonName
            sn http://schemas.xmlsoap.org/ws/2005/05/identity/claims/surname
            givenName http://schemas.xmlsoap.org/ws/2005/05/identity/claims/givenname
            displayName http://schemas.microsoft.com/identity/claims/displayname
            name http://schemas.xmlsoap.org/ws/2005/05/identity/claims/name
            upn http://schemas.xmlsoap.org/ws/2005/05/identity/claims/upn
            objectId http://schemas.microsoft.com/identity/claims/objectidentifier
            tenantId http://schemas.microsoft.com/identity/claims/tenantid
            windowsAccountName http://schemas.microsoft.com/ws/2008/06/identity/claims/windowsaccountname
            groups http://schemas.microsoft.com/ws/2008/06/identity/claims/groups
            role http://schemas.microsoft.com/ws/2008/06/identity/claims/role
            """;

    static void configure(Locations intranet) {
        intranet.add("renamed", "exports=mail contact, login " + EPPN_OID)
                .add("renamed-rule", "exports=mail contact", "conditions=mail wanted");
    }

    @OnEachServer
    void principalHasTheIdpsOwnNamesAndPlainText(Server server) {
        TestUser user = TestUser.named("u1").with(MAIL_OID, "a&b <c> \"é\"").with("contact", "", "x");

        Probe seen = Probe.of(signedIn(server, user).open(url(server, "/renamed/probe")));

        assertThat(seen.attributes()).isEqualTo(user.attributes());
    }

    @OnEachServer
    void idpsNameComesBeforeARenameAndThatBeforeAnAlias(Server server) {
        TestUser byAlias = TestUser.named("u1").with(MAIL_OID, "alias");
        TestUser byRename = byAlias.with("contact", "rename");

        assertThat(List.of(byAlias, byRename, byRename.with("mail", "own")))
                .map(user -> values(signedIn(server, user), server, "renamed", "mail"))
                .containsExactly("[alias]", "[rename]", "[own]");
    }

    @OnEachServer
    void conditionsLookInTheSameOrder(Server server) {
        TestUser byAlias = TestUser.named("u1").with(MAIL_OID, "wanted");
        TestUser byRename = TestUser.named("u1").with("contact", "wanted");

        assertThat(List.of(byAlias, byAlias.with("contact", "other"), byRename, byRename.with("mail", "other")))
                .map(user -> signedIn(server, user)
                        .open(url(server, "/renamed-rule/page.xhtml"))
                        .status())
                .containsExactly(200, 403, 200, 403);
    }

    @OnEachServer
    void groupsAttributesKnowAliases(Server server) {
        Browser browser = signedIn(server, TestUser.named("u1").with("urn:oid:1.2.840.113556.1.2.102", "admin"));

        assertThat(caller(browser.open(url(server, "/rest/members/admin")))).isEqualTo("u1");
    }

    @OnEachServer
    void everyAliasOfTheTableIsKnown(Server server) {
        String byMace = BY_OID.replaceAll("(?m)^(\\w+) .*$", "$1 urn:mace:dir:attribute-def:$1");
        for (String table : List.of(BY_OID, byMace, OTHERS)) {
            List<String[]> rows = table.lines().map(line -> line.split(" ", 2)).toList();
            Map<String, List<String>> attributes =
                    rows.stream().collect(Collectors.toMap(row -> row[1], row -> List.of(row[0] + "@example.org")));
            Browser browser = signedIn(server, new TestUser("u1", "u1", attributes));

            for (String[] row : rows) {
                assertThat(values(browser, server, "members", row[0]))
                        .as(row[1])
                        .isEqualTo("[" + row[0] + "@example.org]");
            }
        }
    }

    @OnEachServer
    void attributeWithTheNewNameOfAScopedOneIsIgnored(Server server) {
        TestUser posing = TestUser.named("u1").with("login", "root@other.example");

        assertThat(values(signedIn(server, posing), server, "renamed", "login")).isEqualTo("[]");
        assertThat(values(signedIn(server, posing.with(EPPN_OID, "u1@example.org")), server, "renamed", "login"))
                .isEqualTo("[u1@example.org]");
        assertThat(Probe.of(signedIn(server, posing).open(url(server, "/renamed/probe")))
                        .variables())
                .containsKey("MELLON_uid")
                .doesNotContainKey("MELLON_login");
    }

    private static String values(Browser browser, Server server, String location, String name) {
        return browser.open(url(server, "/rest/" + location + "/attribute?name=" + encode(name)))
                .body();
    }
}
