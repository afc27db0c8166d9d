package org.mellon.it.manual;

import org.mellon.it.harness.War;

/**
 * Gives a WAR its locations. The location {@code x} has the Faces page {@code /x/page.xhtml}, the REST resource {@code
 * /rest/x}, and the probe servlet at any other path beneath {@code /x}.
 */
final class Locations {

    static final String FACES_PAGE = """
            <!DOCTYPE html>
            <html xmlns="http://www.w3.org/1999/xhtml" xmlns:h="jakarta.faces.html" xmlns:f="jakarta.faces.core">
            <h:head><title>Note</title></h:head>
            <h:body>
              <p>caller=[#{request.remoteUser}] admin=#{request.isUserInRole('admin')} uid=#{requestScope.MELLON_uid}</p>
              <h:form id="form" prependId="false">
                <h:inputText id="text" value="#{note.text}"/>
                <h:commandButton id="save" value="Save" action="#{note.save}"/>
                <h:commandButton id="saveInPlace" value="Save in place" action="#{note.save}">
                  <f:ajax execute="@form" render="outcome"/>
                </h:commandButton>
                <h:commandButton id="signIn" value="Sign in" action="#{note.signIn}"/>
                <h:commandButton id="signInInPlace" value="Sign in in place" action="#{note.signIn}">
                  <f:ajax execute="@form"/>
                </h:commandButton>
                <h:commandButton id="signOut" value="Sign out" action="#{note.signOut}"/>
                <h:outputText id="outcome" value="#{note.outcome}"/>
              </h:form>
            </h:body>
            </html>
            """;

    private final War war;

    Locations(War war) {
        this.war = war;
    }

    War war() {
        return war;
    }

    /** Adds a location that demands a login, unless its settings, each {@code name=value}, say otherwise. */
    Locations add(String name, String... settings) {
        war.file(name + "/page.xhtml", FACES_PAGE);
        return set(name, "mode=auth").set(name, settings);
    }

    /** Adds such a location with a service provider, endpoints and a cookie of its own. */
    Locations addProvider(String name, String... settings) {
        return add(name, settings).set(name, "endpointPath=/" + name + "/mellon", "cookieName=mellon-" + name);
    }

    private Locations set(String name, String... settings) {
        for (String setting : settings) {
            String[] pair = setting.split("=", 2);
            war.location("/" + name, pair[0], pair[1]).location("/rest/" + name, pair[0], pair[1]);
        }
        return this;
    }
}
