package org.mellon.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.importer.ZipImporter;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mellon.it.harness.Build;
import org.mellon.it.harness.ChildProcess;
import org.mellon.it.harness.Deployed;
import org.mellon.it.harness.DeploymentFailure;
import org.mellon.it.harness.Parallel;
import org.mellon.it.harness.Ports;
import org.mellon.it.harness.Server;
import org.mellon.testidp.Browser;

/** A project outside the checkout, with one dependency and one annotation, built by Maven as a user's would be. */
@Tag("system")
class ConsumerBuildIT {

    @TempDir
    private static Path project;

    private static Path repository;
    private static Path war;

    @BeforeAll
    static void build() throws IOException {
        repository = repositoryWithoutMellon();
        install(repository, project, "pom.xml", "pom.xml");
        for (String module : List.of("mechanism", "store-infinispan", "cdi-extension")) {
            String jar = "%1$s/target/mellon-%1$s-%2$s.jar".formatted(module, Build.version());
            install(repository, project, module + "/pom.xml", jar);
        }
        Build.copyTree(Build.root().resolve("integration-tests/src/consumer"), project);
        Files.writeString(
                Files.createDirectories(project.resolve("src/main/resources")).resolve("idp.xml"), Shop.IDP.metadata());
        maven(repository, project, "package", "-Dmellon.version=" + Build.version());
        war = project.resolve("target/consumer.war");
    }

    @Test
    void logsIn() {
        assertLogsIn(war);
    }

    @Test
    void oneExclusionMakesTheWarSmallAndAClusterThenNamesTheDependency() {
        Path small = buildProfile("without-infinispan");

        assertThat(small.toFile().length()).isLessThanOrEqualTo(18_000_000);
        assertLogsIn(small);
        assertClusterIsRefused(small, "needs the dependency org.mellon:mellon-store-infinispan");
    }

    @Test
    void ownInfinispan14DisturbsOnlyAClusterWhichNamesTheVersion() {
        Path clashing = buildProfile("infinispan-14");

        assertThat(clashing.resolveSibling("infinispan-14/WEB-INF/lib"))
                .isDirectoryContaining("glob:**/infinispan-core-14.*");
        assertLogsIn(clashing);
        assertClusterIsRefused(clashing, "Use version 16.0 of all org.infinispan dependencies");
    }

    private static Path buildProfile(String profile) {
        maven(repository, project, "package", "-P" + profile, "-Dmellon.version=" + Build.version());
        return project.resolve("target/" + profile + ".war");
    }

    private static WebArchive archive(Path file, String name) {
        return ShrinkWrap.create(ZipImporter.class, name)
                .importFrom(file.toFile())
                .as(WebArchive.class);
    }

    private static void assertLogsIn(Path file) {
        WebArchive archive = archive(file, file.getFileName().toString());
        Parallel.forEach(Server.selected(), server -> {
            try (Deployed app = server.deploy(archive)) {
                assertThat(new Browser()
                                .open(app.url("/hello"))
                                .logIn("bob", "bob")
                                .body())
                        .isEqualTo("Hello bob");
            }
        });
    }

    private static void assertClusterIsRefused(Path file, String fix) {
        Parallel.forEach(Server.selected(), server -> {
            String settings = """
                    mellon.clusterBind=127.0.0.1:%1$d
                    mellon.clusterMembers=127.0.0.1:%1$d
                    mellon.clusterSecret=a secret that only tests use
                    """.formatted(Ports.free());
            WebArchive clustered = archive(file, "cluster-" + file.getFileName())
                    .addAsResource(new StringAsset(settings), "META-INF/microprofile-config.properties");
            assertThatThrownBy(() -> server.deploy(clustered))
                    .isInstanceOf(DeploymentFailure.class)
                    .hasMessageContainingAll("clusterBind", fix);
        });
    }

    @Test
    void holdsExactlyTheJarsThatWereTested() {
        assertThat(libraries()).containsExactlyInAnyOrderElementsOf(names(Build.libraryJars()));
    }

    @Test
    void excludedDependenciesStayOut() {
        assertThat(libraries())
                .noneMatch(Pattern.compile(
                                "velocity|spring|httpclient|httpcore|jsr305|metrics-core|woodstox|jdk15on|^jakarta|^javax|test-idp|undertow|elytron")
                        .asPredicate());
    }

    @Test
    void raisedDependenciesStayRaised() {
        assertThat(libraries())
                .anyMatch(jar -> jar.startsWith("xmlsec-4."))
                .anyMatch(jar -> jar.startsWith("guava-33."))
                .anyMatch(jar -> jar.startsWith("cryptacular-1.3."))
                .anyMatch(jar -> jar.startsWith("bcprov-jdk18on-"))
                .anyMatch(jar -> jar.startsWith("commons-codec-1.2"))
                .anyMatch(jar -> jar.startsWith("slf4j-api-2."));
    }

    private static List<String> libraries() {
        return List.of(war.resolveSibling("consumer/WEB-INF/lib").toFile().list());
    }

    private static List<String> names(List<Path> files) {
        return files.stream().map(file -> file.getFileName().toString()).toList();
    }

    /** Returns a view of the local repository in which installing Mellon EE does not touch the real one. */
    private static Path repositoryWithoutMellon() throws IOException {
        Path real = Build.path("maven.repository");
        Path view = Build.emptyDirectory("consumer-repository");
        linkAllBut("org", real, view);
        linkAllBut("mellon", real.resolve("org"), Files.createDirectory(view.resolve("org")));
        return view;
    }

    private static void linkAllBut(String exception, Path from, Path to) throws IOException {
        for (String name : from.toFile().list()) {
            if (!name.equals(exception)) {
                Files.createSymbolicLink(to.resolve(name), from.resolve(name));
            }
        }
    }

    private static void install(Path repository, Path directory, String pom, String file) {
        maven(
                repository,
                directory,
                "org.apache.maven.plugins:maven-install-plugin:3.1.4:install-file",
                "-DpomFile=" + Build.root().resolve(pom),
                "-Dfile=" + Build.root().resolve(file));
    }

    private static void maven(Path repository, Path directory, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Build.path("maven.home").resolve("bin/mvn").toString(), "-B", "-Dmaven.repo.local=" + repository));
        command.addAll(List.of(arguments));
        ProcessBuilder maven = new ProcessBuilder(command).directory(directory.toFile());
        maven.environment().remove("MAVEN_BASEDIR");
        maven.environment().merge("MAVEN_OPTS", "-XX:TieredStopAtLevel=1", (theirs, ours) -> theirs + " " + ours);
        ChildProcess.run(maven, Build.emptyDirectory("consumer-build").resolve("maven.log"));
    }
}
