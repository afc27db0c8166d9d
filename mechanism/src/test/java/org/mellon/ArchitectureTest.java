package org.mellon;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter().importPath("target/classes");

    @ParameterizedTest(name = "only {1} use {0}")
    @CsvSource({
        "jakarta.servlet.., web",
        "org.mellon.internal.session.store.., session",
        "org.opensaml.., saml",
        "org.mellon.internal.web.., web",
        "org.mellon.internal.monitoring.., monitoring web",
        "org.mellon.internal.access.., access web",
        "org.mellon.internal.session.., session monitoring web",
        "org.mellon.internal.saml.., saml web",
        "org.mellon.internal.trust.., trust saml monitoring web"
    })
    void dependenciesPointOneWay(String used, String users) {
        String[] allowed = Stream.of(users.split(" "))
                .map(name -> "org.mellon.internal." + name + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideOutsideOfPackages(allowed)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(used)
                .check(CLASSES);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("org.mellon.internal.(*)..").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void apiShowsNothingInternal() {
        noClasses()
                .that()
                .resideInAPackage("org.mellon")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.mellon.internal..")
                .check(CLASSES);
    }

    @Test
    void noStaticFieldCanChange() {
        fields().that().areStatic().should().beFinal().check(CLASSES);
    }
}
