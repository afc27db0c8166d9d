package org.mellon.it.apache;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mellon.it.harness.Build;
import org.mellon.it.harness.ChildProcess;
import org.mellon.it.harness.Ports;

/** Debian's Apache with mod_auth_mellon, on a free loopback port. Every page lists the request's variables. */
final class Httpd implements AutoCloseable {
    private static final List<String> MODULES = List.of(
            "mpm_event",
            "authn_core",
            "authz_core",
            "authz_user",
            "alias",
            "include",
            "headers",
            "socache_shmcb",
            "ssl",
            "auth_mellon");

    private final int port = Ports.free();
    private final Path pidFile;
    private final ChildProcess process;

    /** Starts with a file of rules, whose folder Apache's unprivileged workers are then allowed to read. */
    Httpd(Path rules) throws IOException {
        Path folder = rules.getParent();
        Path logs = Build.emptyDirectory("apache");
        pidFile = logs.resolve("httpd.pid");
        Files.writeString(folder.resolve("variables.shtml"), "<!--#printenv -->");
        String modules = MODULES.stream()
                .map("LoadModule %1$s_module /usr/lib/apache2/modules/mod_%1$s.so\n"::formatted)
                .collect(Collectors.joining());
        Path config =
                Files.writeString(folder.resolve("httpd.conf"), modules + """
                ServerRoot %1$s
                DefaultRuntimeDir %1$s
                DocumentRoot %1$s
                PidFile %2$s/httpd.pid
                ErrorLog %2$s/error.log
                Listen 127.0.0.1:%3$d
                User nobody
                Group nogroup
                StartServers 1
                UseCanonicalName On
                MellonLockFile %1$s/mellon.lock
                AliasMatch ^ %1$s/variables.shtml
                Options +Includes
                SetOutputFilter INCLUDES
                Include %4$s
                """.formatted(folder, logs, port, rules));
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.toList()) {
                Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
            }
        }
        // NO_DETACH gives Apache a process group of its own, so that its signals reach nobody else.
        process = ChildProcess.start(
                new ProcessBuilder("/usr/sbin/apache2", "-DNO_DETACH", "-f", config.toString()),
                logs.resolve("console.log"));
        process.await("Apache to listen", () -> Files.exists(pidFile) && Ports.isListening(port));
    }

    int port() {
        return port;
    }

    /** Returns the variables that a page lists. */
    static Map<String, String> variables(String page) {
        Map<String, String> variables = new TreeMap<>();
        page.lines()
                .map(line -> line.split("=", 2))
                .filter(parts -> parts.length == 2)
                .forEach(parts -> variables.put(
                        parts[0],
                        parts[1].replace("&lt;", "<")
                                .replace("&gt;", ">")
                                .replace("&quot;", "\"")
                                .replace("&amp;", "&")));
        return variables;
    }

    /** Stops in order, since a killed Apache leaves its shared memory and semaphores behind. */
    @Override
    public void close() throws IOException {
        try (process) {
            ProcessHandle.of(Long.parseLong(Files.readString(pidFile).strip())).ifPresent(parent -> {
                parent.destroy();
                parent.onExit().completeOnTimeout(parent, 30, TimeUnit.SECONDS).join();
            });
        }
    }
}
