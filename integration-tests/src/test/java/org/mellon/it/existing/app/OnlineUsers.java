package org.mellon.it.existing.app;

import jakarta.servlet.annotation.WebListener;
import jakarta.servlet.http.HttpSessionEvent;
import jakarta.servlet.http.HttpSessionListener;
import java.util.logging.Logger;

/** A listener that needs the contents of the HttpSession that ends. */
@WebListener
public class OnlineUsers implements HttpSessionListener {

    @Override
    public void sessionDestroyed(HttpSessionEvent event) {
        Logger.getLogger("example").info("Went offline: " + event.getSession().getAttribute("note"));
    }
}
