package org.mellon.internal.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mellon.internal.config.source.Loaded;
import org.mellon.internal.identity.Identity;
import org.mellon.internal.xml.SafeXml;

class VariablesTest {
    private static final Identity CALLER = Callers.with("mail=j@x.org", "groups=a", "groups=", "groups=b", "phone=");

    @TempDir
    Path folder;

    @Test
    void byDefaultEachValueIsNumberedAndEmptyOnesAreLeftOut() {
        assertThat(variables("MellonEnable info", CALLER))
                .containsExactly(
                        "MELLON_NAME_ID=u1",
                        "MELLON_NAME_ID_0=u1",
                        "MELLON_ASSERTION_ID=_a1",
                        "MELLON_ASSERTION_ID_0=_a1",
                        "MELLON_mail=j@x.org",
                        "MELLON_mail_0=j@x.org",
                        "MELLON_groups=a",
                        "MELLON_groups_0=a",
                        "MELLON_groups_1=b");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            MellonEnvVarsIndexStart 1                          | groups  | MELLON_groups=a MELLON_groups_1=a MELLON_groups_2=b
            MellonEnvVarsSetCount On                           | mail    | MELLON_mail=j@x.org MELLON_mail_0=j@x.org MELLON_mail_N=1
            MellonMergeEnvVars On                              | groups  | MELLON_groups=a;b
            MellonMergeEnvVars On ":" & MellonEnvVarsSetCount On | groups | MELLON_groups=a:b MELLON_groups_N=2
            MellonEnvPrefix X_                                 | groups  | X_groups=a X_groups_0=a X_groups_1=b
            MellonSetEnv old mail & MellonSetEnv e-mail mail   | j@      | MELLON_e-mail=j@x.org MELLON_e-mail_0=j@x.org
            MellonSetEnvNoPrefix REMOTE_USER NAME_ID           | u1      | REMOTE_USER=u1 REMOTE_USER_0=u1
            MellonSetEnv x mail & MellonSetEnv x groups        | _x      | MELLON_x=j@x.org MELLON_x_0=j@x.org MELLON_x_1=a MELLON_x_2=b
            MellonIdP IDP & MellonMergeEnvVars On              | IDP     | MELLON_IDP=https://idp.example/
            MellonSamlResponseDump On & MellonEnvPrefix X_     | SAML    | MELLON_SAML_RESPONSE=as-received
            """)
    void settingsShapeTheVariables(String lines, String about, String expected) {
        assertThat(variables(lines, CALLER))
                .filteredOn(variable -> variable.contains(about))
                .containsExactly(expected.split(" "));
    }

    @Test
    void noAttributeCanPoseAsABuiltInVariable() {
        Identity poser = Callers.with("NAME_ID=x", "NAME_ID_0=x", "IDP=x", "IDP_1=x", "SESSION=x", "SAML_RESPONSE=x");

        assertThat(variables("MellonIdP IDP", poser)).hasSize(6).noneMatch(variable -> variable.endsWith("=x"));
    }

    @Test
    void withoutAPrefixNoAttributeCanSteerTheServer() {
        Identity poser = Callers.with("REMOTE_USER=x", "jakarta.servlet.include.servlet_path=x", "uid=j");
        String lines = "MellonEnvPrefix \"\" & MellonSetEnvNoPrefix REMOTE_USER NAME_ID & MellonMergeEnvVars On";

        assertThat(variables(lines, poser)).containsExactly("REMOTE_USER=u1", "ASSERTION_ID=_a1", "uid=j");
    }

    @Test
    void theSessionDumpIsXmlInWhichTextStaysText() throws Exception {
        String dump = rules("MellonSessionDump On")
                .variables(Callers.with("o=R&D <Lab>"), Instant.EPOCH.plusSeconds(60), null)
                .get("MELLON_SESSION");

        org.w3c.dom.Element session =
                new SafeXml().parse(Base64.getDecoder().decode(dump)).getDocumentElement();
        assertThat(Stream.of("Version", "IdP", "AssertionID", "SessionIndex", "AuthnInstant", "NotOnOrAfter"))
                .map(session::getAttribute)
                .containsExactly("1", Callers.IDP, "_a1", "_s1", "1970-01-01T00:00:00Z", "1970-01-01T00:01:00Z");
        assertThat(session.getElementsByTagName("Attribute")
                        .item(0)
                        .getAttributes()
                        .getNamedItem("Name")
                        .getNodeValue())
                .isEqualTo("o");
        assertThat(session.getElementsByTagName("NameID").item(0).getTextContent())
                .isEqualTo("u1");
        assertThat(session.getElementsByTagName("Value").item(0).getTextContent())
                .isEqualTo("R&D <Lab>");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "ISO-8859-1"})
    void aShibbolethAttributeMapRenamesWithoutAPrefix(String encoding) throws IOException {
        Files.writeString(folder.resolve("attribute-map.xml"), """
                <?xml version="1.0" encoding="ISO-8859-1"?>
                <Attributes xmlns="urn:mace:shibboleth:2.0:attribute-map">
                  <Attribute name="mail" id="adresse-é"><AttributeDecoder caseSensitive="false"/></Attribute>
                  <Attribute name="groups" id="overridden"/>
                  <!-- <Attribute name="NAME_ID" id="unused"/> -->
                </Attributes>
                """, Charset.forName(encoding));
        String lines = "MellonSetting attributeMap attribute-map.xml & MellonSetEnv g groups & MellonMergeEnvVars On";

        assertThat(variables(lines, CALLER))
                .containsExactly("MELLON_NAME_ID=u1", "MELLON_ASSERTION_ID=_a1", "adresse-é=j@x.org", "MELLON_g=a;b");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <html/>                                                                           | not an attribute map
            <!DOCTYPE a [<!ENTITY b "c">]><a/>                                                | not well-formed
            <Attributes xmlns="urn:mace:shibboleth:2.0:attribute-map"><Attribute/></Attributes> | lacks its name or id
            """)
    void anotherFileIsNoAttributeMap(String content, String expected) {
        Path file = Loaded.write(folder.resolve("map.xml"), content);

        assertThat(Loaded.properties("", "attributeMap=" + file).faults().errors())
                .singleElement()
                .asString()
                .contains(expected);
    }

    private List<String> variables(String lines, Identity caller) {
        return rules(lines).variables(caller, Instant.EPOCH, "as-received").entrySet().stream()
                .map(variable -> variable.getKey() + "=" + variable.getValue())
                .toList();
    }

    private AccessRules rules(String lines) {
        return AccessRules.of(
                Loaded.file(folder, "", lines.replace(" & ", "\n")).root());
    }
}
