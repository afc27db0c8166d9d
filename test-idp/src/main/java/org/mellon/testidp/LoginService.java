package org.mellon.testidp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Web Browser SSO. */
final class LoginService {
    private final TestIdp idp;
    private final RecentEntries<LoginRequest> pending = new RecentEntries<>();

    LoginService(TestIdp idp) {
        this.idp = idp;
    }

    Reply receiveRequest(Call call) {
        SamlMessage message = idp.receive(call.browserMessage(idp.bindings), "AuthnRequest");
        return toLoginPage(
                LoginRequest.of(message, call.parameter("RelayState"), idp.serviceProviders.find(message.issuer())));
    }

    Reply startUnsolicited(Call call) {
        KnownSp sp = idp.serviceProviders.require(String.valueOf(call.parameter("sp")));
        return toLoginPage(LoginRequest.unsolicited(sp, call.parameter("RelayState")));
    }

    Reply logIn(Call call) {
        String handle = String.valueOf(call.parameter("request"));
        LoginRequest request = pending.get(handle)
                .orElseThrow(
                        () -> new IllegalArgumentException("This login is unknown. Start again at the application."));
        List<String> contexts = acceptableContexts(request);
        if (contexts.isEmpty()) {
            return refuse(request, "NoAuthnContext");
        }
        if (call.isPost()) {
            TestUser user = idp.users.get(String.valueOf(call.parameter("username")));
            return user != null && user.password().equals(call.parameter("password"))
                    ? startSession(call, request, user, contexts.get(0))
                    : IdpPages.login(handle, request.spEntityId(), idp.users.values(), true);
        }
        return idp.session(call)
                .filter(session -> !request.forced())
                .filter(session -> request.authnContexts().isEmpty() || contexts.contains(session.authnContext()))
                .map(session -> grant(request, session))
                .orElseGet(() -> request.passive()
                        ? refuse(request, "NoPassive")
                        : IdpPages.login(handle, request.spEntityId(), idp.users.values(), false));
    }

    /** A cross-site POST brings no session cookie; the GET after it does. */
    private Reply toLoginPage(LoginRequest request) {
        return Reply.redirect(idp.baseUrl + "/login?request=" + pending.add(request));
    }

    private List<String> acceptableContexts(LoginRequest request) {
        if (request.authnContexts().isEmpty()) {
            return idp.authnContexts.isEmpty() ? List.of(ResponseBuilder.PASSWORD) : idp.authnContexts;
        }
        return request.authnContexts().stream()
                .filter(context -> idp.authnContexts.isEmpty() || idp.authnContexts.contains(context))
                .toList();
    }

    private Reply startSession(Call call, LoginRequest request, TestUser user, String context) {
        IdpSession session = new IdpSession(Xml.newId(), user, idp.now(), context, new ConcurrentHashMap<>());
        idp.sessions
                .take(call.cookie(idp.cookieName()))
                .filter(earlier -> earlier.user().name().equals(user.name()))
                .ifPresent(earlier -> session.participants().putAll(earlier.participants()));
        idp.sessions.put(session.id(), session);
        return grant(request, session)
                .withHeader("Set-Cookie", idp.cookieName() + "=" + session.id() + "; Path=/; HttpOnly; SameSite=Lax");
    }

    private Reply grant(LoginRequest request, IdpSession session) {
        ResponseBuilder response = response(request)
                .user(idp.users.getOrDefault(session.user().name(), session.user()))
                .nameIdFormat(request.nameIdFormat())
                .authnInstant(session.authnInstant())
                .authnContext(session.authnContext());
        IdpSession.Participant earlier = session.participants().get(request.spEntityId());
        if (earlier != null) {
            response.sessionIndex(earlier.sessionIndex());
        }
        if (idp.encryptAssertions) {
            idp.serviceProviders
                    .find(request.spEntityId())
                    .flatMap(sp -> sp.encryptionKeys().stream().findFirst())
                    .ifPresent(key -> response.encryptAssertion(Encryption.to(key)));
        }
        idp.responseEdit.accept(response);
        session.participants().put(request.spEntityId(), response.participant(request.spEntityId()));
        return deliver(request, response);
    }

    private Reply refuse(LoginRequest request, String subCode) {
        ResponseBuilder response = response(request).error("Responder", subCode);
        idp.responseEdit.accept(response);
        return deliver(request, response);
    }

    private ResponseBuilder response(LoginRequest request) {
        return idp.response(request.spEntityId(), request.consumer().location()).inResponseTo(request.id());
    }

    private Reply deliver(LoginRequest request, ResponseBuilder response) {
        String url = request.consumer().location();
        if (request.consumer().binding() != SamlBinding.ARTIFACT) {
            return Reply.carrying(response, SamlBinding.POST, url, request.relayState());
        }
        Map<String, String> fields =
                Forms.withRelayState("SAMLart", idp.artifactFor(response.build()), request.relayState());
        return Reply.redirect(Forms.appendQuery(url, Forms.encode(fields.entrySet(), UTF_8)));
    }
}
