package org.mellon.internal.session;

/**
 * A refusal that waits until the browser has shown its cookies. It is dropped if the browser already has the session
 * that this response made, for example because the user pressed Back.
 *
 * @param response a digest of the response
 * @param reason the reason's code
 */
public record DeferredRefusal(String response, String reason, String expected, String actual) {}
