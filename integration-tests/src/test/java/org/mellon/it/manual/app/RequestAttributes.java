package org.mellon.it.manual.app;

import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.annotation.WebListener;
import jakarta.servlet.http.HttpServletRequest;

/** Turns the header {@code Set-Attribute: name=value} into a request attribute, for conditions to read. */
@WebListener
public class RequestAttributes implements ServletRequestListener {

    @Override
    public void requestInitialized(ServletRequestEvent event) {
        HttpServletRequest request = (HttpServletRequest) event.getServletRequest();
        String header = request.getHeader("Set-Attribute");
        if (header != null) {
            String[] pair = header.split("=", 2);
            request.setAttribute(pair[0], pair[1]);
        }
    }
}
