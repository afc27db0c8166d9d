package org.mellon.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.util.Base64;

/** Short names for values that must be recognised again without being kept. */
public final class Digests {
    private Digests() {}

    public static String of(String... parts) {
        Hasher hasher = Hashing.sha256().newHasher();
        for (String part : parts) {
            hasher.putInt(part.length()).putBytes(part.getBytes(UTF_8));
        }
        return Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(hasher.hash().asBytes());
    }
}
