package org.mellon.internal.saml.idp.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.saml.idp.metadata.Documents.A;
import static org.mellon.internal.saml.idp.metadata.Documents.B;
import static org.mellon.internal.saml.idp.metadata.Documents.ONE;
import static org.mellon.internal.saml.idp.metadata.Documents.idp;
import static org.mellon.internal.saml.idp.metadata.Documents.ids;
import static org.mellon.internal.saml.idp.metadata.Documents.read;
import static org.mellon.internal.saml.idp.metadata.Documents.signed;
import static org.mellon.internal.saml.idp.metadata.Documents.validFor;
import static org.mellon.internal.saml.sp.Deployment.assertRefused;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mellon.internal.config.Resource;
import org.mellon.internal.saml.idp.TrustReason;
import org.mellon.internal.saml.keys.KeyFile;
import org.mellon.internal.saml.sp.Deployment;

class BackupTest {
    @RegisterExtension
    final Deployment app = new Deployment();

    @AutoClose
    final MetadataServer server = new MetadataServer();

    private Path backup;

    @BeforeEach
    void runOnceThenLoseTheIdp() throws IOException {
        app.pinFederation()
                .set("idpMetadata", server.serve("/idp", signed(idp(ONE, validFor(Duration.ofDays(7)), "", A))))
                .start();
        app.start();
        server.fail("/idp", 500);
        try (Stream<Path> files = Files.list(app.directory.resolve("backups"))) {
            backup = files.reduce((one, other) -> {
                        throw new AssertionError("Left behind: " + one + " or " + other);
                    })
                    .orElseThrow();
        }
    }

    @Test
    void restartDuringAnOutageUsesTheBackup() throws Exception {
        app.start();

        assertThat(app.keysOf(ONE)).containsExactly(A.publicKey());
        assertThat(server.log).containsExactly("200 /idp", "304 /idp", "500 /idp");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(backup)))
                .isEqualTo("rw-------");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(backup.getParent())))
                .isEqualTo("rwx------");
    }

    @Test
    void deletedBackupIsWrittenAgainThoughTheDocumentIsUnchanged() throws Exception {
        server.serve("/idp", signed(idp(ONE, validFor(Duration.ofDays(7)), "", A)));
        app.pass(Duration.ofHours(1));
        Files.delete(backup);
        Files.delete(backup.getParent());
        app.pass(Duration.ofHours(1));
        app.pass(Duration.ofHours(1));

        assertThat(server.log).endsWith("304 /idp", "200 /idp", "304 /idp");
        assertThat(backup).exists();
    }

    @Test
    void refusedDownloadLeavesTheBackupAlone() throws Exception {
        byte[] before = Files.readAllBytes(backup);
        server.serve("/idp", idp(ONE, B));
        app.pass(Duration.ofHours(1));

        assertThat(backup).hasBinaryContent(before);
        assertThat(backup.getParent().toFile().list()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"login.example, evil.example", "backup 1, backup 2", "127.0.0.1, 127.0.0.2", "</EntityDescriptor>, ''"})
    void changedBackupIsNotUsed(String from, String to) throws Exception {
        Files.writeString(backup, Files.readString(backup).replace(from, to));

        assertNotUsed();
    }

    @Test
    void backupIsVerifiedAgainstTodaysPin() throws Exception {
        app.write("federation.cert", B.certificatePem());

        assertNotUsed();
    }

    @Test
    void expiredBackupIsNotUsed() {
        app.pass(Duration.ofDays(7));

        assertNotUsed();
    }

    @ParameterizedTest
    @ValueSource(strings = {"rw-rw----", "rw-----w-"})
    void backupThatOthersCanWriteIsNotUsed(String permissions) throws Exception {
        Files.setPosixFilePermissions(backup, PosixFilePermissions.fromString(permissions));

        assertNotUsed();
    }

    @Test
    void backupOfAnotherUserIsNotUsed() throws Exception {
        Assumptions.assumeTrue("root".equals(System.getProperty("user.name")), "Only root can give a file away");
        Files.setOwner(
                backup, backup.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));

        assertNotUsed();
    }

    @Test
    void directoryThatOthersCanWriteIsAFault() throws Exception {
        Files.setPosixFilePermissions(backup.getParent(), PosixFilePermissions.fromString("rwxrwxrwx"));

        assertThat(app.tryStart()).singleElement().asString().contains("metadataBackupDirectory", "written by others");
    }

    @Test
    void firstFormatIsStillReadAndWritten() throws Exception {
        byte[] fixture = KeyFile.bytes(new Resource.Classpath(
                "org/mellon/internal/saml/idp/source/backup-v1.metadata",
                getClass().getClassLoader()));
        MetadataBackup stored =
                new MetadataBackup(Files.write(backup, fixture), URI.create("https://idp.example.org/metadata"));

        MetadataBackup.Validators validators = stored.check();
        assertThat(validators).isEqualTo(new MetadataBackup.Validators("\"v7\"", "Tue, 01 Jan 2030 00:00:00 GMT"));
        byte[] document;
        try (InputStream in = stored.openDocument()) {
            document = in.readAllBytes();
        }
        assertThat(ids(read(document, false).idps())).containsExactly("https://idp.example.org/idp");

        Files.write(backup, new byte[0]);
        stored.write(validators, new ByteArrayInputStream(document));
        assertThat(backup).hasBinaryContent(fixture);
    }

    private void assertNotUsed() {
        assertRefused(app.start().idps()::all, TrustReason.METADATA_UNAVAILABLE, "HTTP 500");
    }
}
