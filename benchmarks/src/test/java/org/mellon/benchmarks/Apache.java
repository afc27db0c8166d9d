package org.mellon.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mellon.internal.saml.idp.Binding;
import org.mellon.it.harness.ChildProcess;
import org.mellon.it.harness.Ports;
import org.mellon.it.harness.War;
import org.mellon.testidp.TestIdp;

/** Debian's mod_auth_mellon on loopback, with the directives that its guide shows and its defaults for the rest. */
final class Apache implements AutoCloseable {
    private static final Path MODULES = Path.of("/usr/lib/apache2/modules");

    private final int port = Ports.free();
    private final ChildProcess process;
    private final ProcessHandle parent;

    /** Starts it in a directory that Apache's own user can reach. */
    Apache(TestIdp idp, Path directory) throws IOException {
        Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwxr-xr-x"));
        Files.writeString(Files.createDirectories(directory.resolve("www/user")).resolve("hello"), "ok");
        Files.writeString(directory.resolve("sp.key"), War.SP_KEY.privateKeyPem());
        Files.writeString(directory.resolve("sp.cert"), War.SP_KEY.certificatePem());
        Files.writeString(directory.resolve("idp.xml"), idp.metadata());
        Files.writeString(directory.resolve("sp.xml"), metadata());
        String modules = Stream.of("mpm_event", "authn_core", "authz_core", "authz_user", "setenvif", "auth_mellon")
                .map(name -> "LoadModule " + name + "_module " + MODULES.resolve("mod_" + name + ".so") + "\n")
                .collect(Collectors.joining());
        Path configuration =
                Files.writeString(directory.resolve("httpd.conf"), modules + """
                ServerName 127.0.0.1
                Listen 127.0.0.1:%2$d
                User www-data
                Group www-data
                PidFile %1$s/httpd.pid
                DefaultRuntimeDir %1$s
                ErrorLog %1$s/error.log
                DocumentRoot %1$s/www
                MellonLockFile %1$s/mellon.lock
                # Over plain http, browsers drop its test cookie otherwise.
                SetEnvIf Request_URI . MELLON_DISABLE_SAMESITE
                <Location />
                    MellonEnable info
                    MellonEndpointPath /mellon/
                    MellonSPMetadataFile %1$s/sp.xml
                    MellonSPPrivateKeyFile %1$s/sp.key
                    MellonSPCertFile %1$s/sp.cert
                    MellonIdPMetadataFile %1$s/idp.xml
                </Location>
                <Location /user>
                    AuthType Mellon
                    MellonEnable auth
                    Require valid-user
                </Location>
                """.formatted(directory, port));
        Path pid = directory.resolve("httpd.pid");
        process = ChildProcess.start(
                new ProcessBuilder("/usr/sbin/apache2", "-f", configuration.toString(), "-DFOREGROUND"),
                directory.resolve("console.log"));
        process.await("Apache to start", () -> pid.toFile().length() > 0);
        parent = ProcessHandle.of(Long.parseLong(Files.readString(pid).strip())).orElseThrow();
    }

    static boolean isInstalled() {
        return Files.exists(MODULES.resolve("mod_auth_mellon.so"));
    }

    String url(String path) {
        return "http://127.0.0.1:" + port + path;
    }

    double cpuSeconds() {
        return parent.descendants().mapToDouble(Meters::seconds).sum();
    }

    // Asked to stop rather than killed, so that it frees its shared memory.
    @Override
    public void close() {
        parent.destroy();
        parent.onExit().join();
        process.close();
    }

    private String metadata() {
        return """
                <EntityDescriptor xmlns="urn:oasis:names:tc:SAML:2.0:metadata" entityID="%1$smetadata">
                  <SPSSODescriptor AuthnRequestsSigned="true" protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol">
                    <KeyDescriptor><KeyInfo xmlns="http://www.w3.org/2000/09/xmldsig#">
                      <X509Data><X509Certificate>%2$s</X509Certificate></X509Data>
                    </KeyInfo></KeyDescriptor>
                    <AssertionConsumerService Binding="%3$s" Location="%1$spostResponse" index="0"/>
                  </SPSSODescriptor>
                </EntityDescriptor>
                """.formatted(url("/mellon/"), War.SP_KEY.certificateBase64(), Binding.POST.uri());
    }
}
