package org.mellon.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.mellon.internal.cli.Run.mellon;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole files, modelled on ones that are in use. */
class ApacheCasesTest {
    private static final Path CASES = Path.of(System.getProperty("project.root", ".."), "../shared/cases/apache");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            identity-header          | /                                   | 0 | RequestHeader set REMOTE_USER
            proxy-changes-path       | /                                   | 1 | mellon.conf:16: ProxyPass
            only-one-path-proxied    | /                                   | 1 | mellon.conf:10: ProxyPass
            unanchored-pattern       | /v3/auth/OS-FEDERATION/websso/saml2 | 0 | mode = auth
            satisfy-any-on-endpoints | /page                               | 0 | mode = auth
            """)
    void checkGivesTheRightResult(String name, String path, int exit, String output, @TempDir Path folder)
            throws IOException {
        assumeTrue(Files.isDirectory(CASES), "The cases are not beside this checkout");
        String text = Files.readString(CASES.resolve(name + ".conf"));
        String endpoints = text.replaceFirst("(?s).*MellonEndpointPath \"?(\\S*?/mellon).*", "$1");
        Site site = new Site(folder);
        site.write("sp.xml", """
                <EntityDescriptor xmlns="urn:oasis:names:tc:SAML:2.0:metadata" entityID="urn:sp">
                  <SPSSODescriptor protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol">
                    <AssertionConsumerService index="0" Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST"
                        Location="https://sp.example.org%s/postResponse"/>
                  </SPSSODescriptor>
                </EntityDescriptor>
                """.formatted(endpoints));
        Path config = site.write(
                "mellon.conf", text.replace("@DIR@", folder.toString()).replace("@BACKEND@", "http://backend.invalid"));

        assertThat(mellon("check", config, "--path", path).exits(exit).out()).contains(output);
    }
}
