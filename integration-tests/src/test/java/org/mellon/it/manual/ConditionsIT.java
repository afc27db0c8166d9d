package org.mellon.it.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mellon.it.manual.App.CAMPUS;
import static org.mellon.it.manual.App.IDP;
import static org.mellon.it.manual.App.OTHER_IDP;

import java.util.List;
import java.util.Map;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.mellon.it.harness.DeploymentFailure;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Parallel;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.War;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.Page;
import org.mellon.testidp.TestUser;

/** access.adoc, "Conditions". A user is written as attributes, such as {@code a=1,2 b=3}. */
class ConditionsIT extends ManualSection {

    /** Conditions as a property has them, with users whom they admit and users whom they refuse. */
    private record Rule(String location, String conditions, List<String> admitted, List<String> refused) {}

    private static final List<Rule> RULES = List.of(
            new Rule("equal", "a one two", List.of("a=x,two"), List.of("a=One,ones", "b=one")),
            new Rule("or", "a 1 [OR], b 1, c 1", List.of("a=1 c=1", "b=1 c=1"), List.of("a=1 b=1", "c=1")),
            new Rule("nc", "a kiné [NC]", List.of("a=KINé"), List.of("a=kinÉ,\u212Ainé")),
            new Rule("sub", "a n.e [SUB]", List.of("a=on.ey"), List.of("a=once")),
            new Rule("reg", "a n[[:digit:]]+e [REG]", List.of("a=on42ey"), List.of("a=one")),
            new Rule("not", "a banned [NOT]", List.of("a=fine", "b=banned"), List.of("a=fine,banned")),
            new Rule(
                    "ref",
                    "a ^(.+)@(.+)$ [REG,REF], b %2/%1/%0",
                    List.of("a=u@d b=d/u/u@d"),
                    List.of("a=u@d b=d/v/u@d")),
            new Rule(
                    "twelfth",
                    "a " + "(.)".repeat(12) + " [REG,REF], b %{12}",
                    List.of("a=abcdefghijkl b=l"),
                    List.of("a=abcdefghijkl b=a2")),
            new Rule("literal", "a (.+) [REG,REF], b ^%1$ [REG]", List.of("a=.* b=.*"), List.of("a=.* b=x")),
            new Rule("nothing-reg", "a x(.*) [REG,REF], b ^%1 [REG]", List.of("a=xy b=yes"), List.of("a=x b=yes")),
            new Rule("nothing-not", "a x(.*) [REG,REF], b %1 [SUB,NOT]", List.of("a=xy b=no"), List.of("a=x b=no")),
            new Rule("percent", "a 100%%", List.of("a=100%"), List.of("a=100%%,100")),
            new Rule("steps", "a (.*a){25}b [REG,NOT]", List.of("a=a"), List.of("a=" + "a".repeat(60))),
            new Rule("stack", "a ^(x|y)+$ [REG]", List.of("a=xy"), List.of("a=" + "xy".repeat(50_000))));

    static void configure(Locations intranet, Locations campus) {
        RULES.forEach(rule -> intranet.add(rule.location(), "conditions=" + rule.conditions()));
        intranet.add("map-new", "exports=team a", "conditions=team 1 [MAP]")
                .add("map-old", "exports=team a", "conditions=a 1 [MAP]")
                .add("switched-off", "mode=off", "conditions=a 1")
                .add("env", "conditions=a %{ENV:PATH}")
                .add("built-in", "conditions=NAME_ID chosen [OR], ASSERTION_ID ^_chosen [REG]");
        campus.add("from-idp", "idpAttribute=IDP", "conditions=IDP " + IDP.entityId());
        campus.war()
                .file("payroll/page.xhtml", Locations.FACES_PAGE)
                .file("apache/page.xhtml", Locations.FACES_PAGE)
                .set("config", "classpath:mellon.conf")
                .resource("mellon.conf", """
                        <Location /campus/apache>
                          MellonEnable auth
                          MellonRequire groups hr finance
                          MellonCond mail @example[.]com$ [REG,NC]
                        </Location>
                        <Location /campus/apache-percent>
                          MellonEnable auth
                          MellonRequire a 1%%
                          MellonCond b 1%x2
                        </Location>
                        """);
    }

    @OnEachServer
    void examplesOfTheAnnotationAndTheApacheFileAgree(Server server) {
        Map<String, Integer> statuses = Map.of(
                "groups=it,finance mail=ann@EXAMPLE.com", 200,
                "groups=it mail=ann@example.com", 403,
                "groups=hr mail=ann@example.com.test", 403);

        statuses.forEach((user, status) -> {
            Browser browser = new Browser();
            Page payroll = logInOnCampus(browser, server, IDP, user(user), "/payroll/page.xhtml");
            Page apache = browser.open(CAMPUS.url(server, "/apache/page.xhtml"));

            assertThat(List.of(payroll.status(), apache.status())).as(user).containsOnly(status);
        });
    }

    @OnEachServer
    void mellonCondDropsAStrayPercentFormAndMellonRequireSubstitutesNothing(Server server) {
        assertThat(List.of("a=1%% b=12", "a=1% b=12", "a=1%% b=1%x2"))
                .map(user -> logInOnCampus(new Browser(), server, IDP, user(user), "/apache-percent/probe")
                        .status())
                .containsExactly(200, 403, 403);
    }

    @OnEachServer
    void flagsAndSubstitutions(Server server) {
        for (Rule rule : RULES) {
            rule.admitted()
                    .forEach(user -> assertCallerAt(signedIn(server, user(user)), server, rule.location(), "u1"));
            rule.refused().forEach(user -> assertKeptFrom(signedIn(server, user(user)), server, rule.location()));
        }
    }

    @OnEachServer
    void withMapARenamedAttributeIsKnownOnlyByItsNewName(Server server) {
        Browser browser = signedIn(server, user("a=1"));

        assertCallerAt(browser, server, "map-new", "u1");
        assertKeptFrom(browser, server, "map-old");
    }

    /** The server inherits this JVM's PATH. */
    @OnEachServer
    void envIsTheRequestAttributeElseTheEnvironmentVariableOnEveryRequest(Server server) {
        Browser byVariable = signedIn(server, TestUser.named("u1").with("a", System.getenv("PATH")));
        Browser byAttribute = signedIn(server, user("a=sales"));

        for (String path : resources("env")) {
            BrowserRequest plain = BrowserRequest.get(url(server, path));
            BrowserRequest withAttribute = plain.header("Set-Attribute", "PATH=sales");

            assertThat(caller(byVariable.send(plain))).isEqualTo("u1");
            assertRefused(byVariable.send(withAttribute), 403, "conditions-not-met");
            assertThat(caller(byAttribute.send(withAttribute))).isEqualTo("u1");
            assertRefused(byAttribute.send(plain), 403, "conditions-not-met");
        }
    }

    @OnEachServer
    void facesPostbackAndAjaxMeetTheConditionsToo(Server server) {
        Browser browser = signedIn(server, user("a=sales"));
        Page page =
                browser.send(BrowserRequest.get(url(server, "/env/page.xhtml")).header("Set-Attribute", "PATH=sales"));
        BrowserRequest ajax = FacesAjax.press(page, "saveInPlace", "tea");

        assertThat(browser.send(ajax.header("Set-Attribute", "PATH=sales")).body())
                .contains("u1 saved tea");
        assertRefused(browser.send(ajax), 403, "conditions-not-met");
        assertRefused(page.click("Save"), 403, "conditions-not-met");
    }

    @OnEachServer
    void nameIdAndAssertionIdCanBeTestedAndNoAttributePosesAsThem(Server server) {
        assertKeptFrom(signedIn(server, user("NAME_ID=chosen ASSERTION_ID=_chosen")), server, "built-in");
        assertCallerAt(signedIn(server, TestUser.named("chosen")), server, "built-in", "chosen");
        IDP.editResponses(response -> response.assertionId("_chosen"));
        assertCallerAt(signedIn(server, "bob"), server, "built-in", "bob");
    }

    @OnEachServer
    void idpAttributeCanBeTestedAndNoAttributePosesAsIt(Server server) {
        TestUser user = TestUser.named("u1").with("IDP", IDP.entityId());

        assertThat(caller(logInOnCampus(new Browser(), server, IDP, user, "/from-idp/page.xhtml")))
                .isEqualTo("u1");
        assertRefused(
                logInOnCampus(new Browser(), server, OTHER_IDP, user, "/from-idp/page.xhtml"),
                403,
                "conditions-not-met");
    }

    @OnEachServer
    void offBesideConditionsSwitchesThemOff(Server server) {
        assertCallerAt(signedIn(server, user("a=2")), server, "switched-off", ANONYMOUS);
    }

    @Test
    void conditionsOrDelegationThatCannotWorkFailTheDeployment() {
        WebArchive archive = War.named("unworkable")
                .idpMetadata(IDP.metadata())
                .location("/no-mode", "conditions", "a 1")
                .location("/off/beneath", "conditions", "a 1")
                .location("/off", "mode", "off")
                .location("/delegated", "conditions", "a 1")
                .location("/delegated", "delegate", true)
                .location("/percent", "conditions", "a 5%x")
                .location("/recursion", "conditions", "a (x(?R)) [REG]")
                .location("/conditional", "conditions", "a (x)(?(1)y) [REG]")
                .location("/keep", "conditions", "a x\\Ky [REG]")
                .build();
        String[] faults = {
            "l0.conditions: In the default mode",
            "l1.conditions: This is never checked",
            "l3.conditions: Conditions test SAML attributes",
            "needs exactly one HttpAuthenticationMechanism",
            "l4.conditions: \"5%x\" has a % that begins no substitution",
            "l5.conditions: \"(x(?R))\" is not a regular expression",
            "l6.conditions: \"(x)(?(1)y)\" is not a regular expression",
            "Ky\" is not a regular expression"
        };

        Parallel.forEach(
                Server.selected(),
                server -> assertThatThrownBy(() -> server.deploy(archive))
                        .isInstanceOf(DeploymentFailure.class)
                        .hasMessageContainingAll(faults));
    }

    private static TestUser user(String attributes) {
        TestUser user = TestUser.named("u1");
        for (String attribute : attributes.split(" ", -1)) {
            String[] pair = attribute.split("=", 2);
            user = user.with(pair[0], pair[1].split(",", -1));
        }
        return user;
    }

    private static void assertKeptFrom(Browser browser, Server server, String location) {
        resources(location).forEach(path -> assertRefused(browser.open(url(server, path)), 403, "conditions-not-met"));
    }
}
