package org.mellon.internal.config;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Where a file setting points. */
public sealed interface Resource {

    /** Something on this machine, which can be read without a network. */
    sealed interface Local extends Resource {
        InputStream open() throws IOException;
    }

    /** A file. */
    record File(Path path) implements Local {
        @Override
        public InputStream open() throws IOException {
            return Files.newInputStream(path);
        }

        @Override
        public String toString() {
            return path.toString();
        }
    }

    /** A resource of the application. */
    record Classpath(String name, ClassLoader loader) implements Local {
        @Override
        public InputStream open() throws IOException {
            InputStream stream = loader.getResourceAsStream(name);
            if (stream == null) {
                throw new NoSuchFileException(toString());
            }
            return stream;
        }

        @Override
        public String toString() {
            return "classpath:" + name;
        }
    }

    /** An http or https URL. */
    record Url(URI uri) implements Resource {
        @Override
        public String toString() {
            return UrlSyntax.withoutPassword(uri.toString());
        }
    }
}
