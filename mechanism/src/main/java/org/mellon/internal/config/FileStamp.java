package org.mellon.internal.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;

/** Tells cheaply whether a file has changed. */
public final class FileStamp {
    /** How often files are looked at. */
    public static final Duration INTERVAL = Duration.ofSeconds(5);

    private FileStamp() {}

    /** Returns a text that changes with the file, also when a link to it is switched. The class path never changes. */
    public static String of(Resource.Local resource) {
        if (!(resource instanceof Resource.File file)) {
            return "fixed";
        }
        try {
            BasicFileAttributes attributes = Files.readAttributes(file.path(), BasicFileAttributes.class);
            return attributes.lastModifiedTime() + " " + attributes.size() + " " + attributes.fileKey() + " "
                    + Files.isReadable(file.path());
        } catch (IOException e) {
            return "absent";
        }
    }
}
