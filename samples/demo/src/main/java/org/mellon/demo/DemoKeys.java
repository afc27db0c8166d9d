package org.mellon.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.mellon.testidp.TestKey;

/** Keys that are generated on the first run and kept for the next. */
record DemoKeys(Path directory) {
    TestKey get(String name) throws IOException {
        if (Files.exists(keyFile(name)) && Files.exists(certificateFile(name))) {
            return TestKey.readPem(keyFile(name), certificateFile(name));
        }
        Files.createDirectories(directory);
        TestKey key = TestKey.rsa();
        key.writePem(keyFile(name), certificateFile(name));
        System.out.println("Generated " + keyFile(name));
        return key;
    }

    Path keyFile(String name) {
        return directory.resolve(name + ".key");
    }

    Path certificateFile(String name) {
        return directory.resolve(name + ".cert");
    }
}
