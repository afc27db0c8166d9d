package org.mellon.testidp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;

/** Issues artifacts of type 4, and resolves each once. */
record ArtifactService(TestIdp idp) {
    private static final short TYPE_CODE = 4;
    private static final short ENDPOINT_INDEX = 0;

    String issue(SamlMessage message) {
        ByteBuffer bytes = ByteBuffer.allocate(44)
                .putShort(TYPE_CODE)
                .putShort(ENDPOINT_INDEX)
                .put(sha1(idp.entityId))
                .put(sha1(Xml.newId()));
        String artifact = Base64.getEncoder().encodeToString(bytes.array());
        idp.artifacts.put(artifact, message);
        return artifact;
    }

    Reply resolve(Call call) {
        SamlMessage request = idp.receive(call.soapMessage(), "ArtifactResolve");
        SamlMessage content = request.texts("Artifact").stream()
                .findFirst()
                .map(String::strip)
                .flatMap(idp.artifacts::take)
                .orElse(null);
        return Reply.of(
                200,
                "text/xml",
                new String(idp.artifactResponse(request.id(), content).build().soap(), UTF_8));
    }

    private static byte[] sha1(String text) {
        try {
            return MessageDigest.getInstance("SHA-1").digest(text.getBytes(UTF_8));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
