package org.mellon.it.ear.app;

import org.mellon.Location;
import org.mellon.MellonAuthentication;
import org.mellon.Mode;

@MellonAuthentication(locations = @Location(path = "/slips", mode = Mode.AUTH))
public class PayApplication {}
