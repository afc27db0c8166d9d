package org.mellon.it.gate.app;

import jakarta.enterprise.context.SessionScoped;
import java.io.Serializable;

/** What CDI keeps in the HttpSession. */
@SessionScoped
public class Wallet implements Serializable {
    private static final long serialVersionUID = 1L;

    private int coins;

    public int getCoins() {
        return coins;
    }

    public void setCoins(int coins) {
        this.coins = coins;
    }
}
