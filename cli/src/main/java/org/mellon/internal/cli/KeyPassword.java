package org.mellon.internal.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.config.Secret;
import org.mellon.internal.saml.keys.KeyReader;
import org.mellon.internal.saml.keys.SpKey;
import org.mellon.internal.saml.keys.TrustException;
import picocli.CommandLine.Option;

/** The password of a key file. */
final class KeyPassword {
    @Option(
            names = "--key-password",
            paramLabel = "TEXT",
            arity = "0..1",
            interactive = true,
            description = "The key's password; asked for if TEXT is left out.")
    private @Nullable String text;

    Optional<Secret> secret() {
        return Optional.ofNullable(text).map(Secret::new);
    }

    /** Returns the keys in the file that can decrypt; none for no file. */
    List<SpKey> decryptionKeys(@Nullable Path file) throws Failure, TrustException {
        return file == null ? List.of() : KeyReader.decryptionKeys(Subcommand.existing(file), secret());
    }
}
