package org.mellon.internal.diagnostics;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A file that only its owner can read. When it is full it becomes {@code name.1}, and a new one begins. */
final class TraceFile implements TraceSink {
    static final long MAX_BYTES = 10 * 1024 * 1024;

    private static final System.Logger LOG = System.getLogger("org.mellon");
    private static final Set<PosixFilePermission> OWNER_ONLY =
            Set.of(PosixFilePermission.OWNER_READ, PosixFilePermission.OWNER_WRITE);
    private static final Set<OpenOption> APPEND =
            Set.of(StandardOpenOption.CREATE, StandardOpenOption.APPEND, LinkOption.NOFOLLOW_LINKS);

    private @Nullable Path path;

    TraceFile(Optional<Path> path) {
        this.path = path.map(Path::toAbsolutePath).orElse(null);
    }

    @Override
    public void write(byte[] trace) throws IOException {
        if (path == null) {
            path = Files.createTempFile("mellon-diagnostics-", ".log");
            LOG.log(System.Logger.Level.INFO, "Diagnostics go to " + path);
        }
        boolean posix = path.getFileSystem().supportedFileAttributeViews().contains("posix");
        if (Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)) {
            if (posix) {
                Files.setPosixFilePermissions(path, OWNER_ONLY);
            }
            if (Files.size(path) + trace.length > MAX_BYTES) {
                Files.move(path, path.resolveSibling(path.getFileName() + ".1"), StandardCopyOption.REPLACE_EXISTING);
            }
        } else if (path.getParent() != null && !Files.isDirectory(path.getParent())) {
            Files.createDirectories(path.getParent());
        }
        FileAttribute<?>[] attributes = posix
                ? new FileAttribute<?>[] {PosixFilePermissions.asFileAttribute(OWNER_ONLY)}
                : new FileAttribute<?>[0];
        try (OutputStream file = Channels.newOutputStream(Files.newByteChannel(path, APPEND, attributes))) {
            file.write(trace);
        }
    }
}
