package org.mellon.internal.config.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.config.AccessSettings.MODE;
import static org.mellon.internal.config.SpSettings.BASE_URL;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mellon.Mode;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.Sources;

class ApplicationPrefixTest {

    @ParameterizedTest
    @CsvSource({"/hr,hr", "'',ROOT", "/,ROOT", "/apps/hr,apps/hr", "/hr-1.0,hr-1.0"})
    void anApplicationsOwnPropertyWinsThereAndNowhereElse(String context, String name) {
        String[] properties = {"mode=off", "application." + name + ".mode=auth"};

        Loaded own = Loaded.properties(context, properties);
        Loaded other = Loaded.properties("/pay", properties);

        assertThat(own.root().get(MODE)).isEqualTo(Mode.AUTH);
        assertThat(own.root().origin(MODE)).isEqualTo("property mellon.application." + name + ".mode");
        assertThat(other.root().get(MODE)).isEqualTo(Mode.OFF);
        assertThat(own.faults().notices()).isEmpty();
        assertThat(other.faults().notices()).isEmpty();
    }

    @Test
    void locationsCanBeAnApplicationsOwn() {
        String[] properties = {
            "application.hr.locations=a", "application.hr.location.a.path=/a", "application.hr.location.a.mode=auth"
        };

        assertThat(Loaded.properties("/hr", properties).at("/hr/a").get(MODE)).isEqualTo(Mode.AUTH);
        assertThat(Loaded.properties("/pay", properties).at("/pay/a").get(MODE)).isEqualTo(Mode.INFO);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            application.hr.mode=maybe           | property mellon.application.hr.mode: "maybe"
            application.hr.mdoe=auth            | Did you mean mellon.application.hr.mode?
            application.HR.mode=auth            | Did you mean mellon.application.hr.mode?
            aplication.hr.mode=auth             | Did you mean mellon.application.hr.mode?
            application.hr.base.url=x           | Did you mean mellon.application.hr.baseUrl?
            application.hr.location.a.mode=auth | no setting of a known location
            """)
    void aRuleThatWouldBeLostStopsTheDeployment(String property, String error) {
        assertThat(Loaded.properties("/hr", property).onlyError()).contains(error);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mellon.application.hr2.mode",
                "mellon.application.hr.2.mode",
                "mellon.application.hr-x.location.a.path",
                "%prod.mellon.application.hr2.mode",
                "MELLON_APPLICATION_HR2_MODE",
                "MELLON_APPLICATION_HR_2_MODE"
            })
    void aSimilarlyNamedApplicationsPropertyIsNoMisspelling(String name) {
        Loaded loaded = fromEnvironment("/hr", Map.of(name, "auth"));

        assertThat(loaded.root().get(MODE)).isEqualTo(Mode.INFO);
        assertThat(loaded.faults().notices()).isEmpty();
    }

    @Test
    void anEnvironmentVariableServes() {
        // WildFly lists each variable a second time, in lower case and with dots.
        Loaded loaded = fromEnvironment(
                "/apps/hr-1",
                Map.of(
                        "MELLON_MODE",
                        "off",
                        "mellon.application.apps.hr.1.mode",
                        "auth",
                        "MELLON_APPLICATION_APPS_HR_1_MODE",
                        "auth"));

        assertThat(loaded.root().get(MODE)).isEqualTo(Mode.AUTH);
    }

    @ParameterizedTest
    @CsvSource({"/pay,pay", "'',ROOT"})
    void aGeneralAddressWithAnotherPathNamesThePropertyToSet(String context, String name) {
        String general = "baseUrl=https://example.com/hr";
        String own = "application." + name + ".baseUrl=https://example.com" + context;

        assertThat(Loaded.properties(context, general).faults().notices())
                .singleElement()
                .asString()
                .contains("logins here will fail", "set mellon.application." + name + ".baseUrl");
        assertThat(Loaded.properties("/hr", general).faults().notices()).isEmpty();
        Loaded cured = Loaded.properties(context, general, own);
        assertThat(cured.root().get(BASE_URL).orElseThrow()).hasPath(context);
        assertThat(cured.faults().notices()).isEmpty();
    }

    private static Loaded fromEnvironment(String context, Map<String, String> variables) {
        PropertyLookup lookup = new PropertyLookup(Map.of(), variables, suffix -> List.of());
        Faults faults = new Faults();
        Sources sources =
                new Sources(null, text -> text, lookup::value, Loaded.class.getClassLoader(), context, lookup.names());
        return new Loaded(ConfigurationLoader.load(sources, faults), faults);
    }
}
