package org.mellon.internal.config;

import java.util.List;

/** The settings of a whole application. Paths are decoded, normalised and as the browser sees them. */
public interface Configuration {

    /** Returns the settings that hold wherever no narrower location overrides them, with all the global ones. */
    Settings root();

    /** Returns the settings in force at a path, as the same object for paths that match the same locations. */
    Settings at(String path);

    /** Tells whether some location matches a path but not the other. */
    boolean hasMoreLocations(String path, String other);

    /** Returns the root's settings and those in force at each location, for checks at deployment. */
    List<Settings> all();

    /** Returns the application's public path without a final slash: that of {@code baseUrl}, else the context path. */
    String basePath();

    /** Returns the changes to request headers, in the order in which they are made. */
    default List<HeaderRule> headerRules() {
        return List.of();
    }
}
