package org.mellon.internal.saml.idp.metadata;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.internal.saml.idp.metadata.Documents.A;
import static org.mellon.internal.saml.idp.metadata.Documents.EC;
import static org.mellon.internal.saml.idp.metadata.Documents.FEDERATION;
import static org.mellon.internal.saml.idp.metadata.Documents.ONE;
import static org.mellon.internal.saml.idp.metadata.Documents.TWO;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.provider.MethodSource;
import org.mellon.internal.saml.idp.Binding;
import org.mellon.internal.saml.keys.TrustException;
import org.mellon.testidp.TestKey;

/** Each input is read with a pinned certificate and without. */
class MetadataFuzz {
    private static final String ONE_IDP = Documents.idp(
            ONE,
            "cacheDuration=\"PT1H\"",
            Documents.scope("one.example") + Documents.category("urn:example:category"),
            A);
    private static final String AGGREGATE =
            Documents.group("ID=\"all\" " + Documents.validFor(Duration.ofDays(7)), ONE_IDP, Documents.idp(TWO, EC));

    static Stream<byte[]> seeds() {
        String described = Documents.idp(TWO, EC).replace("<KeyDescriptor", """
                <Extensions><shib:Scope regexp="true">^[a-z]+\\.example$</shib:Scope>
                <ui:UIInfo><ui:DisplayName xml:lang="en">Two &amp; <![CDATA[a]]><!-- half --></ui:DisplayName></ui:UIInfo></Extensions>
                <ArtifactResolutionService index="1" Binding="%s" Location="https://login.example/soap"/>
                <KeyDescriptor""".formatted(Binding.SOAP.uri()));
        return Stream.of(
                Documents.signed(AGGREGATE).getBytes(UTF_8),
                ("<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>" + described).getBytes(ISO_8859_1),
                ONE_IDP.getBytes(StandardCharsets.UTF_16));
    }

    @MethodSource("seeds")
    @FuzzTest
    void onlyUsableIdpsAreGivenOutAndOnlySignedOnesWhenPinned(byte[] input) throws TrustException {
        read(input)
                .ifPresent(metadata -> metadata.idps().forEach(idp -> {
                    assertThat(idp.entityId()).isNotBlank();
                    assertThat(idp.signOn())
                            .allMatch(endpoint -> endpoint.location().matches("(?i)https?://[^\r\n]+"));
                    assertThat(metadata.freshFor(Documents.NOW, Duration.ofHours(1)))
                            .isPositive();
                }));
        Optional<MetadataDocument> pinned = read(input, FEDERATION);
        if (pinned.isPresent()) {
            assertThat(pinned.get().idps())
                    .usingRecursiveComparison()
                    .comparingOnlyFields("entityId", "signOn", "scopes", "categories")
                    .isEqualTo(Documents.read(AGGREGATE).idps());
            assertThat(pinned.get().idps().stream().flatMap(idp -> idp.signingKeys().stream()))
                    .containsExactly(A.publicKey(), EC.publicKey());
        }
    }

    @Test
    void seedsAreAccepted() {
        assertThat(seeds()).allMatch(seed -> !read(seed).orElseThrow().idps().isEmpty());
        assertThat(read(seeds().findFirst().orElseThrow(), FEDERATION)).isPresent();
    }

    private static Optional<MetadataDocument> read(byte[] xml, TestKey... pinned) {
        try {
            return Optional.of(Documents.read(xml, false, pinned));
        } catch (TrustException refused) {
            assertThat(refused.getMessage()).isNotBlank().doesNotContain("\n", "\r");
            return Optional.empty();
        }
    }
}
