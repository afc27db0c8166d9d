package org.mellon.internal.saml;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.config.Settings;
import org.mellon.internal.config.VerificationSettings;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.diagnostics.Trace;
import org.opensaml.saml.saml2.core.Assertion;
import org.opensaml.saml.saml2.core.Subject;
import org.opensaml.saml.saml2.core.SubjectConfirmation;
import org.opensaml.saml.saml2.core.SubjectConfirmationData;

/**
 * The subject confirmation by which whoever brings the assertion may use it: here, now, and for this request.
 *
 * @param inResponseTo the request that is answered, if a signature covers that claim
 * @param lastExpiry when the last bearer confirmation ends, since a replay could pass by another than this one
 */
record BearerConfirmation(@Nullable String inResponseTo, Instant lastExpiry) {
    /** What the Response around the assertion says that it answers. */
    record Claim(@Nullable String inResponseTo, boolean signed) {}

    static BearerConfirmation check(
            Assertion assertion, Claim claim, SpContext context, Expectation expectation, TimeLimits times)
            throws Refusal {
        Checks checks = times.checks();
        Subject subject = assertion.getSubject();
        List<SubjectConfirmation> all = subject == null ? List.of() : subject.getSubjectConfirmations();
        List<SubjectConfirmation> bearers = all.stream()
                .filter(confirmation -> SubjectConfirmation.METHOD_BEARER.equals(confirmation.getMethod()))
                .toList();
        checks.require(
                "Bearer confirmation",
                !bearers.isEmpty(),
                SamlReason.BEARER_CONFIRMATION_MISSING,
                "at least one",
                bearers.size() + " among " + all.size() + " confirmations");
        List<SubjectConfirmationData> expiring = bearers.stream()
                .map(SubjectConfirmation::getSubjectConfirmationData)
                .filter(data -> data != null && data.getNotOnOrAfter() != null)
                .toList();
        Instant lastExpiry = expiring.stream()
                .map(SubjectConfirmationData::getNotOnOrAfter)
                .max(Comparator.naturalOrder())
                .orElseThrow(
                        () -> checks.fail("Bearer expiry", SamlReason.BEARER_EXPIRY_MISSING, "a NotOnOrAfter", "none"));
        SubjectConfirmationData chosen = expiring.get(0);
        if (expiring.size() > 1) {
            TimeLimits quiet = new TimeLimits(times.now(), times.skew(), times.issuedAt(), new Checks(Trace.OFF));
            chosen = expiring.stream()
                    .filter(data -> passes(data, claim, context, expectation, quiet))
                    .findFirst()
                    .orElse(chosen);
        }
        return new BearerConfirmation(checkData(chosen, claim, context, expectation, times), lastExpiry);
    }

    private static boolean passes(
            SubjectConfirmationData data, Claim claim, SpContext context, Expectation expectation, TimeLimits times) {
        try {
            checkData(data, claim, context, expectation, times);
            return true;
        } catch (Refusal refusal) {
            return false;
        }
    }

    private static @Nullable String checkData(
            SubjectConfirmationData data, Claim claim, SpContext context, Expectation expectation, TimeLimits times)
            throws Refusal {
        Checks checks = times.checks();
        String recipient = data.getRecipient();
        String ours = expectation.consumerUrl();
        checks.require(
                "Recipient",
                recipient != null && DestinationCheck.sameUrl(ours, recipient),
                SamlReason.RECIPIENT_MISMATCH,
                ours,
                recipient == null ? "none" : DestinationCheck.explain(ours, recipient));
        times.requireStarted("Bearer NotBefore", data.getNotBefore(), SamlReason.ASSERTION_NOT_YET_VALID);
        times.requireNotEnded("Bearer NotOnOrAfter", data.getNotOnOrAfter(), SamlReason.ASSERTION_EXPIRED);
        checkAddress(data.getAddress(), context.settings(), expectation.clientAddress(), checks);
        return checkRequest(data.getInResponseTo(), claim, expectation.requestId(), checks);
    }

    private static void checkAddress(
            @Nullable String address, Settings settings, @Nullable String client, Checks checks) throws Refusal {
        if (address == null || address.isEmpty()) {
            checks.skip("Address", "compared only if present", "none");
        } else if (!settings.get(VerificationSettings.CHECK_ADDRESS)) {
            checks.skip("Address", "checkAddress is off", address);
        } else if (client == null) {
            checks.skip("Address", "the client's address is not known", address);
        } else {
            checks.require(
                    "Address",
                    DestinationCheck.sameHost(client, address),
                    SamlReason.ADDRESS_MISMATCH,
                    client,
                    address);
        }
    }

    private static @Nullable String checkRequest(
            @Nullable String confirmed, Claim claim, @Nullable String requestId, Checks checks) throws Refusal {
        String name = "InResponseTo";
        String claimed = claim.inResponseTo();
        String covered = claim.signed() ? claimed : null;
        if (confirmed != null && !confirmed.isEmpty()) {
            if (claimed != null && !claimed.equals(confirmed)) {
                throw checks.fail(
                        name,
                        SamlReason.IN_RESPONSE_TO_MISMATCH,
                        "the Response and its assertion to answer one request",
                        claimed + " and " + confirmed);
            }
            covered = confirmed;
        }
        String actual =
                covered == null && claimed != null ? claimed + ", which no signature covers" : Checks.orNone(covered);
        if (requestId == null) {
            checks.skip(name, "no request ID was given", actual);
        } else {
            checks.require(name, requestId.equals(covered), SamlReason.IN_RESPONSE_TO_MISMATCH, requestId, actual);
        }
        return covered;
    }
}
