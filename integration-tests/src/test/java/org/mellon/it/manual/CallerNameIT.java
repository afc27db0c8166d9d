package org.mellon.it.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.it.manual.App.IDP;

import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Server;
import org.mellon.testidp.Browser;
import org.mellon.testidp.TestUser;

/** access.adoc, "The caller's name". */
class CallerNameIT extends ManualSection {

    private static final String MAIL_OID = "urn:oid:0.9.2342.19200300.100.1.3";

    static void configure(Locations intranet) {
        intranet.add("by-mail", "userAttribute=mail")
                .add("by-capitals", "userAttribute=MAIL")
                .add("by-rename", "userAttribute=address", "exports=address mail");
    }

    @OnEachServer
    void byDefaultItIsTheNameId(Server server) {
        Browser browser =
                signedIn(server, TestUser.named("u1").with("uid", "other").with("NAME_ID", "root"));

        assertCallerAt(browser, server, "members", "u1");
    }

    @OnEachServer
    void idpsOwnNameInAnyCaseGivesTheLastValueAndARenameTheFirst(Server server) {
        Browser browser = signedIn(server, TestUser.named("u1").with("mail", "first", "last"));

        assertCallerAt(browser, server, "by-mail", "last");
        assertCallerAt(browser, server, "by-capitals", "last");
        assertCallerAt(browser, server, "by-rename", "first");
    }

    @OnEachServer
    void aliasGivesTheFirstValue(Server server) {
        assertCallerAt(
                signedIn(server, TestUser.named("u1").with(MAIL_OID, "first", "last")), server, "by-mail", "first");
    }

    @OnEachServer
    void aliasMayHaveAnyCase(Server server) {
        assertCallerAt(
                signedIn(server, TestUser.named("u1").with(MAIL_OID, "first", "last")), server, "by-capitals", "first");
    }

    @OnEachServer
    void loginWithoutAUsableValueIsRefused(Server server) {
        TestUser user = TestUser.named("u1");

        assertLoginRefused(server, user, "caller-name-missing");
        assertLoginRefused(server, user.with("mail", ""), "caller-name-missing");
        assertLoginRefused(server, user.with("mail", "ann\nroot"), "caller-name-invalid");
    }

    private static void assertLoginRefused(Server server, TestUser user, String reason) {
        IDP.addUser(user);
        Browser browser = new Browser();

        assertRefused(
                browser.open(url(server, "/by-mail/page.xhtml")).logIn(user.name(), user.password()), 403, reason);
        assertThat(browser.cookies()).doesNotContainKey(COOKIE);
    }
}
