package org.mellon.it.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.it.manual.App.CAMPUS;
import static org.mellon.it.manual.App.IDP;
import static org.mellon.it.manual.App.INTRANET;
import static org.mellon.it.manual.App.OTHER_IDP;

import java.util.List;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.testidp.Browser;
import org.mellon.testidp.Page;
import org.mellon.testidp.TestIdp;
import org.mellon.testidp.TestUser;

/** access.adoc, "Groups and roles". RolesIT has each way to check a role, and Payara's need for declared roles. */
class GroupsIT extends ManualSection {

    private static final String MICROSOFT = "http://schemas.microsoft.com/ws/2008/06/identity/claims/";
    private static final String IT = "cn=it,dc=example,dc=com";

    static void configure(Locations intranet, Locations campus) {
        intranet.addProvider("two-idps", "idpMetadata=" + App.BOTH_IDPS, "defaultIdp=" + IDP.entityId());
        campus.war().set("groupIdps", IDP.entityId());
    }

    @OnEachServer
    void eachValueOfTheDefaultAttributesIsAGroupAndARole(Server server) {
        for (String attribute :
                List.of("groups", "Role", "roles", "memberOf", MICROSOFT + "groups", MICROSOFT + "role")) {
            Browser browser = signedIn(server, TestUser.named("u1").with(attribute, "staff", "admin"));

            assertThat(groups(browser, INTRANET, server)).as(attribute).containsExactlyInAnyOrder("staff", "admin");
            assertAdministrator(browser, INTRANET, server, "members", true);
        }
        assertAdministrator(
                signedIn(server, TestUser.named("u1").with("title", "admin")), INTRANET, server, "members", false);
    }

    @OnEachServer
    void mappedRoleComesFromItsGroupsAndOthersPassUnchanged(Server server) {
        Browser browser = onCampus(
                server, IDP, TestUser.named("u1").with("memberOf", IT, "user").with("roles", "unread"));

        assertThat(groups(browser, CAMPUS, server)).containsExactlyInAnyOrder(IT, "user", "admin");
        assertAdministrator(browser, CAMPUS, server, "members", true);
        assertAdministrator(browser, CAMPUS, server, "public", true);
    }

    @OnEachServer
    void groupThatIsCalledLikeAMappedRoleDoesNotConferIt(Server server) {
        Browser browser = onCampus(server, IDP, TestUser.named("u1").with("memberOf", "admin", "user"));

        assertThat(groups(browser, CAMPUS, server)).containsExactly("user");
        assertAdministrator(browser, CAMPUS, server, "members", false);
    }

    /** The application's store makes the caller carol an administrator. */
    @OnEachServer
    void applicationsStoreIsAskedForTheNameAtEachLocation(Server server) {
        Browser carolByMail = signedIn(server, TestUser.named("u1").with("mail", "carol"));
        Browser carolByNameId = signedIn(server, TestUser.named("carol").with("mail", "c@example.org"));

        assertAdministrator(carolByMail, INTRANET, server, "by-mail", true);
        assertAdministrator(carolByMail, INTRANET, server, "members", false);
        assertAdministrator(carolByNameId, INTRANET, server, "members", true);
        assertAdministrator(carolByNameId, INTRANET, server, "by-mail", false);
    }

    @OnEachServer
    void withSeveralIdpsNoneGrantsGroupsByDefault(Server server) {
        Browser browser = new Browser();
        Probe alice = Probe.of(browser.open(url(server, "/two-idps/probe")).logIn("alice", "alice"));

        assertThat(alice.attributes().get("groups")).contains("admin");
        assertThat(alice.groups()).isEmpty();
        assertAdministrator(browser, INTRANET, server, "two-idps", false);
    }

    @OnEachServer
    void idpThatGroupIdpsDoesNotNameGrantsNone(Server server) {
        Browser browser = onCampus(server, OTHER_IDP, TestUser.named("u1").with("memberOf", IT, "user"));

        assertThat(groups(browser, CAMPUS, server)).isEmpty();
        assertAdministrator(browser, CAMPUS, server, "members", false);
    }

    private static Browser onCampus(Server server, TestIdp idp, TestUser user) {
        Browser browser = new Browser();
        logInOnCampus(browser, server, idp, user, "/members/probe");
        return browser;
    }

    private static List<String> groups(Browser browser, App app, Server server) {
        return Probe.of(browser.open(app.url(server, "/members/probe"))).groups();
    }

    private static void assertAdministrator(
            Browser browser, App app, Server server, String location, boolean expected) {
        Page servlet = browser.open(app.url(server, "/" + location + "/probe"));
        Page faces = browser.open(app.url(server, "/" + location + "/page.xhtml"));
        Page rest = browser.open(app.url(server, "/rest/" + location + "/admin"));

        assertThat(Probe.of(servlet).roles().contains("admin")).as(location).isEqualTo(expected);
        assertThat(faces.text()).contains("admin=" + expected);
        assertThat(rest.status()).as("%s", rest).isEqualTo(expected ? 200 : 403);
    }
}
