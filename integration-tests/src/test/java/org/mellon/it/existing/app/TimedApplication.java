package org.mellon.it.existing.app;

import org.mellon.Location;
import org.mellon.MellonAuthentication;
import org.mellon.Mode;

/** Follows web.xml's timeout at one location. */
@MellonAuthentication(
        locations = {
            @Location(path = "/members", mode = Mode.AUTH),
            @Location(path = "/off", mode = Mode.OFF),
            @Location(path = "/timed", idleTimeout = "container")
        })
public class TimedApplication {}
