package org.mellon.it.existing.app;

import jakarta.websocket.CloseReason;
import jakarta.websocket.OnClose;
import jakarta.websocket.OnMessage;
import jakarta.websocket.OnOpen;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerEndpoint;
import java.security.Principal;
import java.util.logging.Logger;

/** Answers each message with its caller's name, and logs what it hears and how it is closed. */
@ServerEndpoint("/{location}/chat")
public class ChatSocket {
    private String caller;

    static String callerOf(Session session) {
        Principal user = session.getUserPrincipal();
        return user == null ? "nobody" : user.getName();
    }

    @OnOpen
    public void open(Session session) {
        caller = callerOf(session);
    }

    @OnMessage
    public String answer(String message) {
        Logger.getLogger("example").info(caller + " said " + message);
        return caller;
    }

    @OnClose
    public void closed(CloseReason reason) {
        Logger.getLogger("example")
                .info(caller + " left with " + reason.getCloseCode().getCode());
    }
}
