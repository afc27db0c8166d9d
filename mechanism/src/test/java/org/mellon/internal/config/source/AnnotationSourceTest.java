package org.mellon.internal.config.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.config.AccessSettings.MODE;

import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mellon.AdditionalKey;
import org.mellon.Condition;
import org.mellon.Condition.Flag;
import org.mellon.Contact;
import org.mellon.Export;
import org.mellon.Location;
import org.mellon.MellonAuthentication;
import org.mellon.Metadata;
import org.mellon.Mode;
import org.mellon.Probe;
import org.mellon.Role;
import org.mellon.Text;
import org.mellon.Variables;
import org.mellon.internal.config.AccessSettings;
import org.mellon.internal.config.Catalogue;
import org.mellon.internal.config.IdpSettings;
import org.mellon.internal.config.LoginSettings;
import org.mellon.internal.config.Resource;
import org.mellon.internal.config.Secret;
import org.mellon.internal.config.SessionSettings;
import org.mellon.internal.config.Setting;
import org.mellon.internal.config.Settings;
import org.mellon.internal.config.SpSettings;
import org.mellon.internal.config.StoreSettings;
import org.mellon.internal.config.VariableSettings;

class AnnotationSourceTest {

    @MellonAuthentication(
            baseUrl = "https://hr.example.com/app",
            idpMetadata = {"classpath:a.xml", "https://idp.example/md?ids=a,b"},
            additionalKeys = @AdditionalKey(privateKey = "/next.p12", password = "secret"),
            probeIdps = @Probe(entityId = "https://idp.example/"),
            roles =
                    @Role(
                            name = "admin",
                            groups = {"a", "b"}),
            clusterMembers = "a:1,b:2",
            sessionLength = "8h",
            postReplay = true,
            metadata =
                    @Metadata(
                            organizationName = {@Text("R&D"), @Text(lang = "de", value = "F&E")},
                            contacts = @Contact(name = "Ops", email = "ops@example.com")),
            variables =
                    @Variables(envPrefix = "", exports = @Export(name = "USER", attribute = "uid", prefixed = false)),
            locations =
                    @Location(
                            path = "/admin",
                            mode = Mode.AUTH,
                            postReplay = false,
                            conditions =
                                    @Condition(
                                            attribute = "groups",
                                            value = {"a b", "c"},
                                            flags = {Flag.NC, Flag.SUB})))
    private static final class Full {}

    @MellonAuthentication(userAttribute = "${settings.user}")
    private static final class WithExpression {}

    @MellonAuthentication(clusterSecret = "hunter2${")
    private static final class WithSecret {}

    @MellonAuthentication(
            clockSkew = "1h",
            locations =
                    @Location(
                            path = "admin",
                            mode = {Mode.AUTH, Mode.OFF},
                            conditions =
                                    @Condition(
                                            attribute = "a",
                                            value = {})))
    private static final class Wrong {}

    @Test
    void readsTypedAndNestedMembers() {
        Settings root = Loaded.of(on(Full.class), "/app").root();

        assertThat(root.get(IdpSettings.IDP_METADATA))
                .extracting(source -> source.resource().toString())
                .containsExactly("classpath:a.xml", "https://idp.example/md?ids=a,b");
        assertThat(root.get(SpSettings.ADDITIONAL_KEYS))
                .containsExactly(new SpSettings.KeyFiles(
                        new Resource.File(Path.of("/next.p12")), Optional.empty(), Optional.of(new Secret("secret"))));
        assertThat(root.get(LoginSettings.PROBE_IDPS).get(0).url()).isEqualTo("https://idp.example/");
        assertThat(root.get(AccessSettings.ROLES).get(0).groups()).containsExactly("a", "b");
        assertThat(root.get(StoreSettings.CLUSTER_MEMBERS)).containsExactly("a:1", "b:2");
        assertThat(root.get(SpSettings.ORGANIZATION_NAME)).isEqualTo(Map.of("", "R&D", "de", "F&E"));
        assertThat(root.get(SpSettings.CONTACTS).get(0).type()).isEqualTo("technical");
        assertThat(root.get(VariableSettings.ENV_PREFIX)).isEmpty();
        assertThat(root.get(VariableSettings.EXPORTS))
                .containsExactly(new VariableSettings.Rename("USER", "uid", false));
    }

    @Test
    void aLocationInheritsWhatItLeavesEmptyAndCanReturnToADefault() {
        Settings admin = Loaded.of(on(Full.class), "/app").at("/app/admin/x");

        assertThat(admin.get(SessionSettings.SESSION_LENGTH)).hasHours(8);
        assertThat(admin.get(LoginSettings.POST_REPLAY)).isFalse();
        assertThat(admin.get(AccessSettings.CONDITIONS)).hasToString("[groups \"a b\" \"c\" [NC,SUB]]");
    }

    @Test
    void theFileOverridesTheAnnotationAndPropertiesOverrideBoth(@TempDir Path folder) {
        String file = "<Location />\nMellonSessionLength 60\nMellonPostReplay Off\n</Location>";

        Settings root = Loaded.of(on(Full.class), "/app", Loaded.withFile(folder, file, "sessionLength=30"))
                .root();

        assertThat(root.get(LoginSettings.POST_REPLAY)).isFalse();
        assertThat(root.get(SessionSettings.SESSION_LENGTH)).hasSeconds(30);
    }

    @Test
    void onlyALocationOfALaterSourceUndoesALocation(@TempDir Path folder) {
        String file = """
                <Location />
                MellonEnable info
                </Location>
                <Location /app/admin/help>
                MellonEnable info
                </Location>
                """;

        Loaded loaded = Loaded.of(on(Full.class), "/app", Loaded.withFile(folder, file, "mode=off"));

        assertThat(loaded.at("/app/x").get(MODE)).isEqualTo(Mode.OFF);
        assertThat(loaded.at("/app/admin").get(MODE)).isEqualTo(Mode.AUTH);
        assertThat(loaded.at("/app/admin/help").get(MODE)).isEqualTo(Mode.INFO);
    }

    @Test
    void evaluatesExpressions() {
        Loaded loaded = Loaded.of(on(WithExpression.class), text -> text.replace("${settings.user}", "uid"), "");

        assertThat(loaded.root().get(AccessSettings.USER_ATTRIBUTE)).isEqualTo("uid");
    }

    @Test
    void anExpressionThatFailsOrGivesNothingIsAFault() {
        UnaryOperator<String> failing = text -> {
            throw new IllegalStateException("no bean named settings");
        };

        assertThat(Loaded.of(on(WithExpression.class), failing, "").onlyError())
                .startsWith("@MellonAuthentication.userAttribute: ")
                .contains("no bean named settings");
        assertThat(Loaded.of(on(WithExpression.class), text -> "", "").onlyError())
                .contains("gives nothing");
    }

    @Test
    void aFailingExpressionDoesNotRevealASecret() {
        UnaryOperator<String> failing = text -> {
            throw new IllegalArgumentException("Cannot parse " + text);
        };

        assertThat(Loaded.of(on(WithSecret.class), failing, "").onlyError()).doesNotContain("hunter2");
    }

    @Test
    void faultsNameTheMember() {
        assertThat(Loaded.of(on(Wrong.class), "").faults().errors())
                .extracting(error -> error.split(": ")[0])
                .containsExactlyInAnyOrder(
                        "@MellonAuthentication.clockSkew",
                        "@Location(\"admin\")",
                        "@Location(\"admin\").mode",
                        "@Location(\"admin\").conditions");
    }

    @Test
    void everySettingIsAMemberAndEveryMemberASetting() {
        assertThat(members(MellonAuthentication.class).map(Method::getName).filter(name -> !name.equals("locations")))
                .containsExactlyInAnyOrderElementsOf(Catalogue.names());
        assertThat(members(Location.class).map(Method::getName).filter(name -> !name.matches("path|pattern")))
                .containsExactlyInAnyOrderElementsOf(Catalogue.all().stream()
                        .filter(Setting::perLocation)
                        .map(Setting::name)
                        .toList());
    }

    @Test
    void aMembersDefaultIsEmptyOrTheSettings() {
        assertThat(members(MellonAuthentication.class)
                        .filter(member -> member.getReturnType().isPrimitive()
                                || member.getReturnType().isEnum()))
                .isNotEmpty()
                .allSatisfy(member -> {
                    Object expected =
                            Catalogue.named(member.getName()).orElseThrow().defaultValue();
                    assertThat(member.getDefaultValue()).isEqualTo(expected instanceof Optional ? 0 : expected);
                });
    }

    private static Stream<Method> members(Class<?> annotation) {
        return Stream.of(annotation.getDeclaredMethods())
                .flatMap(member ->
                        member.getReturnType().isAnnotation() ? members(member.getReturnType()) : Stream.of(member));
    }

    private static MellonAuthentication on(Class<?> type) {
        return type.getAnnotation(MellonAuthentication.class);
    }
}
