package org.mellon.testidp;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Single logout: visits each service provider of a session in turn, then answers whoever began it. */
final class LogoutService {
    private final TestIdp idp;
    /** By the ID of the request that is under way. */
    private final RecentEntries<Round> rounds = new RecentEntries<>();

    /** One logout under way. {@code ending} makes the last reply, given whether every service provider confirmed. */
    private record Round(
            List<IdpSession.Participant> remaining,
            SamlBinding binding,
            boolean complete,
            Function<Boolean, Reply> ending) {
        Round next(boolean confirmed) {
            return new Round(remaining.subList(1, remaining.size()), binding, complete && confirmed, ending);
        }
    }

    LogoutService(TestIdp idp) {
        this.idp = idp;
    }

    Reply start(Call call) {
        SamlBinding binding = SamlBinding.valueOf(Objects.requireNonNullElse(call.parameter("binding"), "REDIRECT"));
        List<IdpSession.Participant> participants = idp.sessions
                .take(call.cookie(idp.cookieName()))
                .map(session -> List.copyOf(session.participants().values()))
                .orElse(List.of());
        return proceed(new Round(
                participants,
                binding,
                true,
                complete -> complete
                        ? IdpPages.message(200, "Logged out", "You are logged out everywhere.")
                        : IdpPages.message(200, "Partly logged out", "An application did not confirm the logout.")));
    }

    Reply receive(Call call) {
        SamlMessage message = idp.receive(call.browserMessage(idp.bindings), "LogoutRequest", "LogoutResponse");
        if (message.type().equals("LogoutRequest")) {
            return receiveRequest(message, call.binding(), call.parameter("RelayState"));
        }
        Round round = message.attribute("InResponseTo")
                .flatMap(rounds::take)
                .orElseThrow(() -> new IllegalArgumentException("The LogoutResponse answers no request of this IdP"));
        return proceed(round.next(isSuccess(message)));
    }

    private Reply receiveRequest(SamlMessage request, SamlBinding binding, @Nullable String relayState) {
        String sender = request.issuer();
        KnownSp.Service service = idp.serviceProviders
                .require(sender)
                .logoutService(binding)
                .orElseThrow(() ->
                        new IllegalArgumentException("The metadata of " + sender + " has no SingleLogoutService"));
        List<String> nameIds = request.texts("NameID");
        List<String> indexes = request.texts("SessionIndex");
        List<IdpSession.Participant> others = new ArrayList<>();
        for (IdpSession session : idp.sessions.values()) {
            IdpSession.Participant known = session.participants().get(sender);
            if (known != null
                    && nameIds.stream().anyMatch(nameId -> nameId.equals(known.nameId()))
                    && (indexes.isEmpty() || indexes.stream().anyMatch(index -> index.equals(known.sessionIndex())))) {
                idp.sessions.take(session.id());
                session.participants().values().stream()
                        .filter(other -> !other.equals(known))
                        .forEach(others::add);
            }
        }
        return proceed(new Round(others, binding, true, complete -> {
            StatusResponseBuilder response = idp.logoutResponse(service.responseLocation(), request.id())
                    .status("Success", complete ? null : "PartialLogout", null);
            idp.logoutResponseEdit.accept(response);
            return Reply.carrying(response, service.binding(), service.responseLocation(), relayState);
        }));
    }

    private Reply proceed(Round round) {
        if (round.remaining().isEmpty()) {
            return round.ending().apply(round.complete());
        }
        IdpSession.Participant participant = round.remaining().get(0);
        KnownSp.Service service = idp.serviceProviders
                .find(participant.entityId())
                .flatMap(sp -> sp.logoutService(round.binding()))
                .orElse(null);
        if (service == null) {
            return proceed(round.next(false));
        }
        String id = Xml.newId();
        LogoutRequestBuilder request = idp.logoutRequest(service.location(), participant.nameId())
                .id(id)
                .nameIdFormat(participant.nameIdFormat())
                .sessionIndexes(Stream.ofNullable(participant.sessionIndex()).toArray(String[]::new));
        if (service.binding() == SamlBinding.SOAP) {
            return proceed(round.next(confirmsBySoap(service.location(), request.build())));
        }
        rounds.put(id, round);
        return Reply.carrying(request, service.binding(), service.location(), null);
    }

    private boolean confirmsBySoap(String url, SamlMessage request) {
        try {
            Page answer = new Browser()
                    .send(BrowserRequest.post(url, "text/xml; charset=UTF-8", request.soap())
                            .notFromBrowser());
            return isSuccess(idp.receive(SamlMessage.fromSoap(answer.bytes()), "LogoutResponse"));
        } catch (UncheckedIOException | IllegalArgumentException e) {
            return false;
        }
    }

    private static boolean isSuccess(SamlMessage response) {
        return response.attribute("StatusCode", "Value").equals(Optional.of(Status.uri("Success")));
    }
}
