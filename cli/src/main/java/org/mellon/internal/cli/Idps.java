package org.mellon.internal.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.saml.idp.Endpoint;
import org.mellon.internal.saml.idp.IdentityProvider;
import org.mellon.internal.saml.idp.metadata.MetadataDocument;
import org.mellon.internal.saml.idp.metadata.MetadataReader;
import org.mellon.internal.saml.keys.Fingerprints;
import org.mellon.internal.saml.keys.KeyReader;
import org.mellon.internal.saml.keys.TrustException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "idps",
        description = "Verify metadata, and list the identity providers in it.",
        footer = {"%nExample:", "  mellon idps federation.xml --cert federation.cert"})
final class Idps extends Subcommand {
    @Parameters(paramLabel = "FILE", description = "One IdP's metadata, or a federation's.")
    private Path file = Path.of("");

    @Option(names = "--cert", paramLabel = "F", description = "The certificate that must have signed it.")
    private @Nullable Path certificate;

    @Option(names = "--at", paramLabel = "INSTANT", description = "Judge validUntil at this time, not now.")
    private @Nullable Instant at;

    @Option(names = "--legacy-crypto", description = "Allow SHA-1 and 1024-bit keys.")
    private boolean legacyCrypto;

    Idps(Terminal terminal) {
        super(terminal);
    }

    @Override
    boolean run() throws Failure, TrustException {
        ArrayNode idps = result.putArray("idps");
        List<X509Certificate> pinned = certificate == null ? List.of() : KeyReader.certificates(existing(certificate));
        MetadataDocument metadata = new MetadataReader(pinned, legacyCrypto)
                .read(existing(file), Objects.requireNonNullElseGet(at, terminal.clock()::instant));
        metadata.warnings().forEach(warning -> terminal.warn("Warning: " + warning));
        for (IdentityProvider idp : metadata.idps()) {
            ObjectNode entry = idps.addObject()
                    .put("entityId", idp.entityId())
                    .put("signingKeys", idp.signingKeys().size());
            idp.signOn().stream().map(Endpoint::binding).distinct().forEach(entry.putArray("ssoBindings")::add);
            describe(idp);
        }
        int count = metadata.idps().size();
        say(count
                + (count == 1 ? " IdP. " : " IdPs. ")
                + (pinned.isEmpty() ? "No signature was checked: --cert does that." : "The signature is valid.")
                + metadata.validUntil().map(end -> " Valid until " + end + ".").orElse(""));
        return true;
    }

    private void describe(IdentityProvider idp) {
        say(idp.entityId());
        idp.signingKeys().forEach(key -> say("  Signing key  " + Fingerprints.of(key)));
        describe("Sign-on      ", idp.signOn());
        describe("Logout       ", idp.logout());
        describe("Artifacts    ", idp.artifactResolution());
        idp.scopes().forEach(scope -> say("  Scope        " + scope.text()));
        say("");
    }

    private void describe(String label, List<Endpoint> endpoints) {
        endpoints.forEach(endpoint -> say("  " + label + endpoint.location() + " ("
                + endpoint.binding().replace("urn:oasis:names:tc:SAML:2.0:bindings:", "") + ")"));
    }
}
