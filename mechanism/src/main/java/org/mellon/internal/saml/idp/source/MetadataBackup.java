package org.mellon.internal.saml.idp.source;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.Objects;

/**
 * The last good answer of a URL, on disk. The file has four lines, then the document as it came: the format's name and
 * version, the URL, the ETag, and Last-Modified.
 */
record MetadataBackup(Path file, URI url) {
    private static final String FORMAT = "mellon-metadata-backup 1";
    private static final int MAX_LINE = 8192;

    /** What lets a server answer that nothing has changed. Either may be empty. */
    record Validators(String etag, String lastModified) {
        static final Validators NONE = new Validators("", "");
    }

    /** Creates the directory if need be, and checks that no other user can write in it. */
    static void prepare(Path directory) throws IOException {
        if (directory.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.createDirectories(
                    directory, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } else {
            Files.createDirectories(directory);
        }
        requirePrivate(directory, directory);
    }

    void write(Validators validators, InputStream document) throws IOException {
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.WRITE)) {
            String header =
                    String.join("\n", FORMAT, url.toASCIIString(), validators.etag(), validators.lastModified());
            out.write((header + "\n").getBytes(US_ASCII));
            document.transferTo(out);
        }
    }

    /** Returns the validators of a file that only we can have written. */
    Validators check() throws IOException {
        Path directory = Objects.requireNonNull(file.getParent());
        requirePrivate(directory, directory);
        requirePrivate(file, directory);
        try (InputStream in = Files.newInputStream(file)) {
            return readHeader(in);
        }
    }

    InputStream openDocument() throws IOException {
        InputStream in = Files.newInputStream(file);
        try {
            readHeader(in);
            return in;
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    private Validators readHeader(InputStream in) throws IOException {
        if (!line(in).equals(FORMAT)) {
            throw new IOException("It is not in the format " + FORMAT);
        }
        if (!line(in).equals(url.toASCIIString())) {
            throw new IOException("It is the copy of another URL");
        }
        return new Validators(line(in), line(in));
    }

    private static String line(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int c = in.read(); c != '\n'; c = in.read()) {
            if (c < ' ' || c > '~' || line.length() > MAX_LINE) {
                throw new IOException("Its header is damaged");
            }
            line.append((char) c);
        }
        return line.toString();
    }

    // Whoever can write the copy of unsigned metadata can sign in as anyone.
    private static void requirePrivate(Path path, Path directory) throws IOException {
        if (Files.getFileAttributeView(path, PosixFileAttributeView.class) == null) {
            return;
        }
        PosixFileAttributes attributes =
                Files.readAttributes(path, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        if (attributes.isSymbolicLink()
                || attributes.permissions().contains(PosixFilePermission.GROUP_WRITE)
                || attributes.permissions().contains(PosixFilePermission.OTHERS_WRITE)
                || !attributes.owner().equals(currentUser(directory))) {
            throw new IOException(path + " is a link, belongs to another user or can be written by others");
        }
    }

    // Asks who owns a new file, because a container's user often has no name to look up.
    private static UserPrincipal currentUser(Path directory) throws IOException {
        Path probe = Files.createTempFile(directory, "owner", ".tmp");
        try {
            return Files.getOwner(probe);
        } finally {
            Files.delete(probe);
        }
    }
}
