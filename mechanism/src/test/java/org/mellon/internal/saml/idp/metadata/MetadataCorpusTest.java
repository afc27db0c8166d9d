package org.mellon.internal.saml.idp.metadata;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.mellon.internal.config.Resource;
import org.mellon.internal.saml.idp.Endpoint;
import org.mellon.internal.saml.idp.IdentityProvider;
import org.mellon.internal.saml.keys.KeyReader;

class MetadataCorpusTest {
    private static final Path CORPUS = Path.of(System.getProperty("project.root", ".."), "../shared/corpus/metadata");

    @TestFactory
    Stream<DynamicTest> realMetadataGivesTheExpectedIdpsAndKeys() throws IOException {
        assumeTrue(Files.isDirectory(CORPUS), "The corpus is not beside this checkout");
        JsonNode expected =
                new ObjectMapper().readTree(CORPUS.resolve("expected.json").toFile());
        assertThat(expected).hasSize(16);
        return expected.properties().stream()
                .map(file -> DynamicTest.dynamicTest(file.getKey(), () -> check(file.getKey(), file.getValue())));
    }

    private static void check(String name, JsonNode expected) throws Exception {
        boolean signed = expected.get("signed").asBoolean();
        List<X509Certificate> pinned = signed
                ? KeyReader.certificates(new Resource.File(
                        CORPUS.resolve(expected.get("signing_cert").asText())))
                : List.of();
        MetadataReader reader =
                new MetadataReader(pinned, expected.path("needs_sha1").asBoolean());
        Instant at = Instant.parse(expected.get("at").asText());

        MetadataDocument metadata = reader.read(new Resource.File(CORPUS.resolve(name)), at);

        assertThat(metadata.warnings()).isEmpty();
        assertThat(Documents.ids(metadata.idps()))
                .containsExactlyInAnyOrderElementsOf(texts(expected.get("idp_entity_ids")));
        for (IdentityProvider idp : metadata.idps()) {
            JsonNode own = expected.get("idps").get(idp.entityId());
            assertThat(idp.signingKeys())
                    .hasSize(own.get("signing_keys").asInt())
                    .doesNotContainNull();
            assertThat(idp.signOn().stream().map(Endpoint::binding).distinct())
                    .containsExactlyInAnyOrderElementsOf(texts(own.get("sso_bindings")));
        }
        if (signed) {
            byte[] changed = Files.readString(CORPUS.resolve(name), ISO_8859_1)
                    .replace("Location=\"https://", "Location=\"https://x")
                    .getBytes(ISO_8859_1);
            assertThatThrownBy(() -> reader.read(name, () -> new ByteArrayInputStream(changed), at))
                    .hasMessageContaining("changed after it was signed");
        }
    }

    private static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }
}
