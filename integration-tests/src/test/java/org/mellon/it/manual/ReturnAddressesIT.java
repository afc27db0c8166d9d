package org.mellon.it.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.it.manual.App.CAMPUS;

import java.util.List;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Server;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;

/** login-flows.adoc, "Return addresses". No redirect is followed here. */
class ReturnAddressesIT extends ManualSection {

    static void configure(Locations intranet) {
        intranet.addProvider("partners", "redirectDomains=*.partner.test");
    }

    @OnEachServer
    void pathOrUrlOnOurOwnHostIsAccepted(Server server) {
        assertThat(afterLogout(server, "", "/intranet/a?b=c")).isEqualTo(url(server, "/a?b=c"));
        assertThat(afterLogout(server, "", url(server, "/a"))).isEqualTo(url(server, "/a"));
        assertThat(afterLogout(server, "", "https://127.0.0.1/")).isEqualTo("https://127.0.0.1/");
        assertThat(afterLogout(server, "", "/intranet/<é\">")).isEqualTo(url(server, "/%3C%C3%A9%22%3E"));
    }

    @OnEachServer
    void redirectDomainsNamesTheOtherHosts(Server server) {
        assertThat(afterLogout(server, "/partners", "https://shop.partner.test/a"))
                .isEqualTo("https://shop.partner.test/a");
        for (String address : List.of(
                "https://partner.test.other.test/",
                "https://shop.pärtner.test/",
                "https://ü.partner.test/",
                url(server, "/"))) {
            assertRefusedAt(server, "/partners/mellon/logout?ReturnTo=", address);
        }
    }

    @OnEachServer
    void everyEndpointRefusesAnyOtherAddress(Server server) {
        List<String> addresses = List.of(
                "https://other.test/",
                "//other.test/",
                "https:other.test",
                "javascript:alert(1)",
                "ftp://127.0.0.1/",
                "http://user@127.0.0.1/",
                "http://127.0.0.1@other.test/",
                "http://127。0.0.1/",
                "/\\other.test",
                "/\t/other.test",
                "/a\r\nSet-Cookie: a=b",
                " //other.test");
        for (String endpoint : List.of(
                "/mellon/login?",
                "/mellon/auth?",
                "/mellon/logout?",
                "/mellon/repost?id=x&",
                "/invalidating/mellon/invalidate?")) {
            addresses.forEach(address -> assertRefusedAt(server, endpoint + "ReturnTo=", address));
        }
    }

    @OnEachServer
    void addressHasALimit(Server server) {
        String longest = "/" + "a".repeat(7_000 - server.url("/").length());
        String logout = url(server, "/mellon/logout?ReturnTo=");

        assertThat(redirect(new Browser(), logout + longest)).isEqualTo(server.url(longest));
        assertRefused(new Browser().oneHop().open(logout + longest + "a"), 400, "return-address-refused");
    }

    /** Wrapped in a login or discovery URL, each of these characters takes three or five. */
    @OnEachServer
    void longLinkNeverOverflowsAHeader(Server server) {
        BrowserRequest link =
                BrowserRequest.get(CAMPUS.url(server, "/discovered/probe?" + "/".repeat(100) + "%2F".repeat(2_000)));

        assertRefused(new Browser().oneHop().send(link), 400, "return-address-refused");
        assertRefused(new Browser().oneHop().send(link.header("Sec-Fetch-Mode", "cors")), 401, "login-required");
    }

    private static String afterLogout(Server server, String location, String address) {
        return redirect(new Browser(), url(server, location + "/mellon/logout?ReturnTo=" + encode(address)));
    }

    private static void assertRefusedAt(Server server, String endpoint, String address) {
        assertRefused(
                new Browser().oneHop().open(url(server, endpoint + encode(address))), 400, "return-address-refused");
    }
}
