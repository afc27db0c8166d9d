package org.mellon.it;

import static japicmp.model.JApiCompatibilityChangeType.METHOD_ABSTRACT_ADDED_TO_CLASS;
import static japicmp.model.JApiCompatibilityChangeType.METHOD_ADDED_TO_INTERFACE;
import static org.assertj.core.api.Assertions.assertThat;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.filter.JavadocLikePackageFilter;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiCompatibilityChange;
import japicmp.model.JApiConstructor;
import japicmp.model.JApiMethod;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javassist.bytecode.AnnotationDefaultAttribute;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mellon.it.harness.Build;
import org.mellon.it.harness.Release;

/** A program that was written for the latest release still links and still compiles, by japicmp's judgement. */
@Tag(Release.TAG)
class ReleasedApiIT {
    private final List<String> breaks = new ArrayList<>();

    @ParameterizedTest(name = "{1}")
    @CsvSource({"mechanism, org.mellon", "test-idp, org.mellon.testidp"})
    void packageIsCompatibleInBinaryAndSource(String module, String name) {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PROTECTED);
        options.getFilters().getIncludes().add(new JavadocLikePackageFilter(name, true));
        options.getClassPathEntries()
                .addAll(List.of(System.getProperty("java.class.path").split(File.pathSeparator)));
        Path today = Build.root().resolve("%1$s/target/mellon-%1$s-%2$s.jar".formatted(module, Build.version()));

        List<JApiClass> types = new JarArchiveComparator(options)
                .compare(
                        new JApiCmpArchive(Release.jar(module).toFile(), "released"),
                        new JApiCmpArchive(today.toFile(), Build.version()));
        types.forEach(this::check);

        assertThat(types).anyMatch(type -> type.getOldClass().isPresent());
        assertThat(breaks).as("changes that break users of the release").isEmpty();
    }

    private void check(JApiClass type) {
        String name = type.getFullyQualifiedName();
        check(name, type);
        check(name, type.getSuperclass());
        type.getInterfaces().forEach(parent -> check(name + " implements " + parent.getFullyQualifiedName(), parent));
        type.getGenericTemplates().forEach(variable -> check(name + "<" + variable.getName() + ">", variable));
        type.getFields().forEach(field -> check(name + "." + field.getName(), field));
        type.getConstructors().stream().filter(ReleasedApiIT::wasVisible).forEach(constructor -> {
            check("new " + name, constructor);
            constructor.getParameters().forEach(parameter -> check("new " + name, parameter));
        });
        for (JApiMethod method : type.getMethods()) {
            String where = name + "." + method.getName() + "()";
            check(where, method);
            check(where, method.getReturnType());
            method.getParameters().forEach(parameter -> check(where, parameter));
            method.getGenericTemplates().forEach(variable -> check(where, variable));
        }
    }

    /** japicmp reports on constructors that no user could call, whatever its options say. */
    private static boolean wasVisible(JApiConstructor constructor) {
        return constructor
                .getAccessModifier()
                .getOldModifier()
                .filter(Set.of(AccessModifier.PUBLIC, AccessModifier.PROTECTED)::contains)
                .isPresent();
    }

    private void check(String where, JApiCompatibility element) {
        for (JApiCompatibilityChange change : element.getCompatibilityChanges()) {
            if (!(change.isBinaryCompatible() && change.isSourceCompatible())
                    && !isNewMemberWithDefault(element, change)) {
                breaks.add(where + ": " + change.getType());
            }
        }
    }

    /** To japicmp, a new member of an annotation is a new abstract method, even if it has a default. */
    private static boolean isNewMemberWithDefault(JApiCompatibility element, JApiCompatibilityChange change) {
        return Set.of(METHOD_ADDED_TO_INTERFACE, METHOD_ABSTRACT_ADDED_TO_CLASS).contains(change.getType())
                && element instanceof JApiMethod method
                && method.getNewMethod()
                        .map(member -> member.getAttribute(AnnotationDefaultAttribute.tag))
                        .isPresent();
    }
}
