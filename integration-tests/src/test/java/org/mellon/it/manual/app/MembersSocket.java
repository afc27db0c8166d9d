package org.mellon.it.manual.app;

import jakarta.websocket.OnMessage;
import jakarta.websocket.server.ServerEndpoint;

/** A WebSocket at a location that demands a login. */
@ServerEndpoint("/members/socket")
public class MembersSocket {

    @OnMessage
    public String echo(String message) {
        return message;
    }
}
