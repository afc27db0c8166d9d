package org.mellon.internal.config;

import java.time.Duration;
import java.util.List;

/** What a message must pass. Most are global, so that no lenient location can make sessions for a strict one. */
public final class VerificationSettings {
    public static final Setting<Boolean> REQUIRE_SIGNED_RESPONSE =
            Setting.global("requireSignedResponse", false, Syntax.FLAG);
    public static final Setting<Boolean> REQUIRE_SIGNED_ASSERTION =
            Setting.global("requireSignedAssertion", false, Syntax.FLAG);
    public static final Setting<Boolean> REQUIRE_ENCRYPTION = Setting.global("requireEncryption", false, Syntax.FLAG);
    public static final Setting<Boolean> LEGACY_CRYPTO = Setting.global("legacyCrypto", false, Syntax.FLAG);
    public static final Setting<Duration> CLOCK_SKEW = Setting.global(
            "clockSkew",
            Duration.ofMinutes(3),
            Syntax.one(ValueSyntax.duration(Duration.ZERO, Duration.ofMinutes(10))));
    public static final Setting<Boolean> CHECK_ADDRESS = Setting.local("checkAddress", true, Syntax.FLAG);
    public static final Setting<List<String>> UNSIGNED_LOGOUT_IDPS =
            Setting.local("unsignedLogoutIdps", List.of(), Syntax.list(UrlSyntax.IDP));

    private VerificationSettings() {}
}
