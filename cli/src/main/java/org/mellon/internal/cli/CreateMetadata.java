package org.mellon.internal.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.mellon.internal.config.TextFiles;
import org.mellon.internal.saml.keys.Fingerprints;
import org.mellon.internal.saml.keys.TrustException;
import org.mellon.internal.saml.sp.NewServiceProvider;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "create-metadata",
        description = "Create a key, its certificate and this service provider's metadata.",
        footer = {
            "%nExample:",
            "  mellon create-metadata https://example.com/mellon/metadata https://example.com/mellon"
        })
final class CreateMetadata extends Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "ENTITY-ID",
            description = "Our name, a URL or URN. The files are named after it.")
    private String entityId = "";

    @Parameters(index = "1", paramLabel = "ENDPOINT-URL", description = "The public URL of the endpoint path.")
    private String endpointUrl = "";

    @Option(names = "--directory", paramLabel = "D", description = "Where to write; by default the current directory.")
    private Path directory = Path.of("");

    @Option(names = "--force", description = "Overwrite existing files. Their key is then lost.")
    private boolean force;

    CreateMetadata(Terminal terminal) {
        super(terminal);
    }

    @Override
    boolean run() throws Failure {
        if (!Files.isDirectory(directory)) {
            throw Failure.usage("There is no directory " + directory + ".");
        }
        try {
            NewServiceProvider created = NewServiceProvider.create(
                    entityId, endpointUrl, terminal.clock().instant());
            List<Path> files = created.writeTo(directory, force);
            ArrayNode written = result.putArray("files");
            files.forEach(file -> written.add(file.toString()));
            say("Private key:  " + files.get(0) + " (the setting privateKey; keep it secret)");
            say("Certificate:  " + files.get(1) + " (the setting certificate)");
            say("Metadata:     " + files.get(2) + " (load it at the IdP)");
            say("Fingerprint:  " + Fingerprints.of(created.key().certificate().getPublicKey()));
            return true;
        } catch (TrustException badArgument) {
            throw Failure.usage(badArgument.getMessage());
        } catch (FileAlreadyExistsException e) {
            throw Failure.faulty(e.getFile() + " exists, so nothing was written. To overwrite it, add --force.");
        } catch (IOException e) {
            throw Failure.faulty("Cannot write to " + directory.toAbsolutePath() + ": " + TextFiles.describe(e) + ".");
        }
    }
}
