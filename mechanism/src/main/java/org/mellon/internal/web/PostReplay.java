package org.mellon.internal.web;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.mellon.internal.config.LoginSettings;
import org.mellon.internal.config.StoreSettings;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.identity.NameId;
import org.mellon.internal.session.SavedPost;
import org.mellon.internal.session.Session;
import org.mellon.internal.session.Stores;

/** Keeps a POST while its sender signs in; as {@code repost}, it hands it back to the browser to send again. */
record PostReplay(Stores stores, BrowserSessions sessions, BrowserMark mark) implements WebEndpoint {
    private static final String TRANSIENT = "urn:oasis:names:tc:SAML:2.0:nameid-format:transient";

    /** Saves the request if it is a POST to replay, and returns the URL that will replay it. */
    Optional<String> save(Exchange exchange, Location login, Optional<Session> current) throws Refusal {
        // A replay comes from our own page, which would launder a forged request from another.
        if (!exchange.isPost() || !login.get(LoginSettings.POST_REPLAY) || Client.isCrossOrigin(exchange)) {
            return Optional.empty();
        }
        String contentType = Objects.requireNonNullElse(exchange.request().getContentType(), Bodies.FORM);
        String type = Bodies.mediaType(contentType);
        if (!type.equals(Bodies.FORM) && !type.equals(Bodies.MULTIPART)) {
            throw WebReason.POST_TYPE_UNSUPPORTED.refusal(Bodies.FORM + " or " + Bodies.MULTIPART, type);
        }
        byte[] body =
                Bodies.read(exchange.request(), StoreSettings.largestPost(login.settings()), WebReason.POST_TOO_LARGE);
        // Now, while the visitor can still go back to the form.
        SavedForm.parse(contentType, body);
        String handle = stores.savedPosts()
                .put(
                        new SavedPost(
                                mark.place(exchange, login.cookie()),
                                current.map(SessionPrincipal::uniqueId)
                                        .or(() -> HttpSessions.lastOwner(exchange))
                                        .orElse(null),
                                exchange.url(),
                                contentType,
                                body),
                        login.get(StoreSettings.POST_TTL));
        return Optional.of(ReturnAddresses.bounded(
                Urls.withParameter(exchange.endpointUrl("repost", exchange.url()), "id", handle)));
    }

    @Override
    public void handle(Exchange exchange) throws Refusal, IOException {
        Parameters query = exchange.query();
        String handle = query.required("id");
        String returnTo = exchange.returnAddress(query.required("ReturnTo"));
        exchange.retryAt(returnTo);
        List<Session> held = sessions.find(exchange, exchange.location()).stream()
                .map(BrowserSessions.Held::session)
                .toList();
        Optional<SavedPost> post = stores.savedPosts().peek(handle);
        if (post.isPresent()) {
            checkOwner(exchange, post.get(), held);
            post = stores.savedPosts().take(handle);
        }
        boolean firstVisit = isFirstVisit(handle, held);
        if (post.isPresent()) {
            Pages.replay(
                    exchange,
                    post.get().url(),
                    SavedForm.parse(post.get().contentType(), post.get().body()));
        } else if (firstVisit) {
            throw WebReason.POST_GONE.refusal("a form that is still kept", "none");
        } else {
            Replies.redirect(exchange, returnTo);
        }
    }

    /** Tells a form that was lost during the login from one that was sent, and whose page the back button reopens. */
    private boolean isFirstVisit(String handle, List<Session> held) throws Refusal {
        for (Session session : held) {
            if (session.origin().landing().endsWith("&id=" + handle)) {
                return stores.usedIds().claim("repost", handle, session.expiresAt());
            }
        }
        return false;
    }

    private void checkOwner(Exchange exchange, SavedPost post, List<Session> held) throws Refusal {
        if (!mark.isOn(exchange, post.browser())) {
            throw WebReason.POST_NOT_YOURS.refusal(
                    "the cookie of the browser that sent the form", "none, or another's");
        }
        for (Session session : held) {
            String user = SessionPrincipal.uniqueId(session);
            if (post.callerName() != null && !post.callerName().equals(user) && hasLastingName(session)) {
                throw WebReason.POST_NOT_YOURS.refusal(post.callerName(), user);
            }
        }
    }

    /** A transient NameID changes with each login, and so cannot show that the user has. */
    private static boolean hasLastingName(Session session) {
        NameId nameId = session.identity().nameId();
        return nameId == null
                || !TRANSIENT.equals(nameId.format())
                || !nameId.value().equals(session.callerName());
    }
}
