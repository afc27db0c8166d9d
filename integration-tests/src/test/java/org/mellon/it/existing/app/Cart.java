package org.mellon.it.existing.app;

import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.SessionScoped;
import java.io.Serializable;
import java.util.logging.Logger;

/** A bean in the HttpSession that logs its end. */
@SessionScoped
public class Cart implements Serializable {
    private static final long serialVersionUID = 1L;

    private String owner;

    public String getOwner() {
        return owner;
    }

    public void setOwner(String owner) {
        this.owner = owner;
    }

    @PreDestroy
    void release() {
        Logger.getLogger("example").info("Released the cart of " + owner);
    }
}
