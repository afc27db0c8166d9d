package org.mellon.benchmarks;

import java.time.Clock;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.mellon.internal.config.Configuration;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.Sources;
import org.mellon.internal.config.source.ConfigurationLoader;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.diagnostics.Trace;
import org.mellon.internal.saml.Expectation;
import org.mellon.internal.saml.Saml;
import org.mellon.internal.saml.SpContext;
import org.mellon.internal.saml.VerifiedAssertion;
import org.mellon.internal.saml.sp.ServiceProviders;
import org.mellon.testidp.ResponseBuilder;
import org.mellon.testidp.TestIdp;

/** The application and the user that every benchmark uses. */
final class Example {
    static final String BASE_URL = "https://sp.example/app";
    static final String ENDPOINTS = BASE_URL + "/mellon/";
    static final String ENTITY_ID = ENDPOINTS + "metadata";
    static final String CONSUMER = ENDPOINTS + "postResponse";
    static final String REQUEST_ID = "_request";

    private Example() {}

    /** Returns attributes with the names and sizes of those in mod_auth_mellon's guide, different for each user. */
    static Map<String, List<String>> attributes(int user) {
        Map<String, List<String>> attributes = new LinkedHashMap<>();
        attributes.put("groups", List.of("ipausers", "openstack-users"));
        attributes.put("email", List.of("u" + user + "@example.com"));
        attributes.put("display_name", List.of("User " + user));
        attributes.put("initials", List.of("U" + user % 10));
        attributes.put("last_name", List.of("L" + user));
        attributes.put("first_name", List.of("F" + user));
        attributes.put("Role", List.of("uma_authorization", "manage-account", "view-profile"));
        return attributes;
    }

    /** Returns a response that is signed twice. */
    static ResponseBuilder response(TestIdp idp, String entityId, String consumer, int user) {
        ResponseBuilder response = idp.response(entityId, consumer).nameId("G-" + new UUID(0, user));
        attributes(user).forEach((name, values) -> response.attribute(name, values.toArray(String[]::new)));
        return response;
    }

    static Configuration configuration(Map<String, String> settings) {
        Map<String, String> all = new HashMap<>(settings);
        all.put("baseUrl", BASE_URL);
        Faults faults = new Faults();
        Configuration configuration = ConfigurationLoader.load(
                new Sources(
                        null,
                        text -> text,
                        name -> Optional.ofNullable(all.get(name.substring("mellon.".length()))),
                        Example.class.getClassLoader(),
                        "/app",
                        List.of()),
                faults);
        faults.throwIfAny();
        return configuration;
    }

    static ServiceProviders providers(Configuration configuration) {
        Faults faults = new Faults();
        ServiceProviders providers = ServiceProviders.start(configuration, Clock.systemUTC(), faults);
        faults.throwIfAny();
        return providers;
    }

    static VerifiedAssertion verify(Saml saml, SpContext context, String base64) throws Refusal {
        return saml.responses()
                .verify(
                        saml.responses().fromPost(base64, Trace.OFF),
                        context,
                        new Expectation(CONSUMER, REQUEST_ID, null, null, null));
    }
}
