package org.mellon.internal.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.mellon.internal.config.Resource;
import org.mellon.internal.config.TextFiles;
import org.mellon.internal.saml.keys.TrustException;
import picocli.CommandLine.Option;

/** What all commands share: a result as text or as one JSON object, and failures without a stack trace. */
abstract class Subcommand implements Callable<Integer> {
    private static final int MAX_MEBIBYTES = 128;

    final Terminal terminal;

    /** What {@code --json} prints. */
    final ObjectNode result = JsonNodeFactory.instance.objectNode();

    @Option(names = "--json", order = Integer.MAX_VALUE, description = "Print one JSON object.")
    private boolean json;

    Subcommand(Terminal terminal) {
        this.terminal = terminal;
    }

    /** Does the work, and returns whether all is good. */
    abstract boolean run() throws Failure, TrustException;

    @Override
    public final Integer call() throws JsonProcessingException {
        int exitCode;
        try {
            exitCode = run() ? 0 : Failure.FAULTY;
        } catch (Failure e) {
            exitCode = fail(e, e.exitCode());
        } catch (TrustException e) {
            exitCode = fail(e, Failure.FAULTY);
        }
        if (json) {
            terminal.out()
                    .println(new ObjectMapper()
                            .writer()
                            .with(JsonWriteFeature.ESCAPE_NON_ASCII)
                            .writeValueAsString(result));
        }
        return exitCode;
    }

    /** Prints a line of the result, unless JSON was asked for. */
    final void say(String line) {
        if (!json) {
            terminal.print(line);
        }
    }

    /** Prints a whole document, unless JSON was asked for. */
    final void show(String document) {
        if (!json) {
            terminal.out().println(document.stripTrailing());
        }
    }

    static Resource.Local existing(Path file) throws Failure {
        if (Files.isDirectory(file)) {
            throw Failure.usage(file + " is a directory, not a file.");
        }
        if (!Files.exists(file)) {
            throw Failure.usage("There is no file " + file + ".");
        }
        return new Resource.File(file);
    }

    /** Reads a file, or standard input for {@code -}. */
    final byte[] read(Path file) throws Failure {
        int maxBytes = MAX_MEBIBYTES << 20;
        try (InputStream stream =
                file.toString().equals("-") ? terminal.in() : existing(file).open()) {
            byte[] bytes = stream.readNBytes(maxBytes + 1);
            if (bytes.length > maxBytes) {
                throw Failure.faulty(file + " is larger than " + MAX_MEBIBYTES + " MiB.");
            }
            return bytes;
        } catch (IOException e) {
            throw Failure.faulty("Cannot read " + file + ": " + TextFiles.describe(e) + ".");
        }
    }

    private int fail(Exception cause, int exitCode) {
        String message = String.valueOf(cause.getMessage());
        result.put("error", message);
        terminal.warn("Error: " + message);
        return exitCode;
    }
}
