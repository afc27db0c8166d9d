package org.mellon.it.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.it.manual.App.IDP;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Probe;
import org.mellon.it.harness.Server;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.SamlMessage;
import org.mellon.testidp.TestUser;

/** access.adoc, "Variables". */
class VariablesIT extends ManualSection {

    private static final TestUser USER =
            TestUser.named("u1").with("groups", "a", "", "b").with("empty", "");

    /** A row of the manual's table: a setting, and all variables that then hold the groups. */
    private record Row(String location, String setting, String variables) {}

    private static final List<Row> ROWS = List.of(
            new Row("start", "envIndexStart=1", "MELLON_groups=a MELLON_groups_1=a MELLON_groups_2=b"),
            new Row("separator", "envSeparator=;", "MELLON_groups=a;b"),
            new Row("count", "envCount=true", "MELLON_groups=a MELLON_groups_0=a MELLON_groups_1=b MELLON_groups_N=2"),
            new Row("prefix", "envPrefix=X_", "X_groups=a X_groups_0=a X_groups_1=b"),
            new Row("export", "exports=teams groups", "MELLON_teams=a MELLON_teams_0=a MELLON_teams_1=b"),
            new Row("bare", "exports=TEAMS groups noPrefix", "TEAMS=a TEAMS_0=a TEAMS_1=b"),
            new Row("map", "attributeMap=classpath:attribute-map.xml", "teamIds=a teamIds_0=a teamIds_1=b"));

    static void configure(Locations intranet) {
        ROWS.forEach(row -> intranet.add(row.location(), row.setting()));
        intranet.add("map-and-export", "attributeMap=classpath:attribute-map.xml", "exports=teams groups")
                .add("dumps", "idpAttribute=IDP", "samlResponseDump=true", "sessionDump=true")
                .add("no-prefix", "envPrefix=[none]", "exports=org.renamed org.original");
        intranet.war().resource("attribute-map.xml", """
                <Attributes xmlns="urn:mace:shibboleth:2.0:attribute-map" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
                  <Attribute name="groups" id="teamIds"><AttributeDecoder xsi:type="ScopedAttributeDecoder"/></Attribute>
                </Attributes>
                """);
    }

    @OnEachServer
    void attributesBecomeRequestAttributesWithoutEmptyValues(Server server) {
        IDP.editResponses(response -> response.assertionId("_a1"));
        Browser browser = signedIn(server, USER);

        assertThat(variables(browser, server, "members"))
                .filteredOn(variable -> variable.startsWith("MELLON_"))
                .containsExactlyInAnyOrder(
                        "MELLON_NAME_ID=u1",
                        "MELLON_NAME_ID_0=u1",
                        "MELLON_ASSERTION_ID=_a1",
                        "MELLON_ASSERTION_ID_0=_a1",
                        "MELLON_uid=u1",
                        "MELLON_uid_0=u1",
                        "MELLON_groups=a",
                        "MELLON_groups_0=a",
                        "MELLON_groups_1=b");
        assertThat(browser.open(url(server, "/members/page.xhtml")).text()).contains("uid=u1");
    }

    @OnEachServer
    void variablesAreNeverHeaders(Server server) {
        Browser browser = signedIn(server, USER);
        BrowserRequest own = BrowserRequest.get(url(server, "/public/probe")).header("MELLON_uid", "root");

        assertThat(browser.open(url(server, "/rest/members/headers")).body())
                .containsIgnoringCase("cookie")
                .doesNotContainIgnoringCase("MELLON_");
        assertThat(Probe.of(browser.send(own)).variables()).containsEntry("MELLON_uid", "u1");
        assertThat(Probe.of(new Browser().send(own)).variables()).doesNotContainKey("MELLON_uid");
    }

    @OnEachServer
    void settingsShapeTheNames(Server server) {
        Browser browser = signedIn(server, USER);

        for (Row row : ROWS) {
            assertThat(groupVariables(browser, server, row.location()))
                    .as(row.setting())
                    .isEqualTo(row.variables());
        }
        assertThat(groupVariables(browser, server, "map-and-export"))
                .isEqualTo("MELLON_teams=a MELLON_teams_0=a MELLON_teams_1=b");
    }

    @OnEachServer
    void idpAndDumpsAreExportedWhereAskedFor(Server server) {
        IDP.addUser(USER);
        IDP.editResponses(response -> response.sessionIndex("_s1"));
        Browser browser = new Browser();
        BrowserRequest response = heldResponse(browser, server, "u1");
        browser.send(response);

        Map<String, String> variables =
                Probe.of(browser.open(url(server, "/dumps/probe"))).variables();
        SamlMessage session = SamlMessage.fromPost(variables.get("MELLON_SESSION"));

        assertThat(variables)
                .containsEntry("MELLON_IDP", IDP.entityId())
                .containsEntry("MELLON_SAML_RESPONSE", response.fields().get("SAMLResponse"));
        assertThat(session.type()).isEqualTo("Session");
        assertThat(List.of("Version", "IdP", "AssertionID", "SessionIndex"))
                .map(name -> session.attribute(name).orElse("absent"))
                .containsExactly("1", IDP.entityId(), variables.get("MELLON_ASSERTION_ID"), "_s1");
        assertThat(List.of("AuthnContext", "AuthnInstant", "NotOnOrAfter"))
                .allMatch(name -> session.attribute(name).isPresent());
        assertThat(session.texts("NameID")).containsExactly("u1");
        assertThat(session.texts("Value")).containsSubsequence("a", "b");
    }

    @OnEachServer
    void withoutAPrefixNamesThatServersActOnAreNotExportedUnlessRenamed(Server server) {
        TestUser user = TestUser.named("u1").with("org.original", "renamed");
        for (String name : List.of(
                "jakarta.servlet.include.servlet_path", "javax.a", "java.a", "org.a", "com.a", "io.a", "fish.a")) {
            user = user.with(name, "/planted.xhtml");
        }
        Browser browser = signedIn(server, user);

        assertThat(variables(browser, server, "no-prefix"))
                .contains("uid=u1", "org.renamed=renamed")
                .noneMatch(variable -> variable.contains("planted"));
        assertCallerAt(browser, server, "no-prefix", "u1");
    }

    private static List<String> variables(Browser browser, Server server, String location) {
        return Probe.of(browser.open(url(server, "/" + location + "/probe"))).variables().entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .map(variable -> variable.getKey() + "=" + variable.getValue())
                .toList();
    }

    private static String groupVariables(Browser browser, Server server, String location) {
        return variables(browser, server, location).stream()
                .filter(variable -> variable.matches("(?i)\\w*(groups|team)\\w*=.*"))
                .collect(Collectors.joining(" "));
    }
}
