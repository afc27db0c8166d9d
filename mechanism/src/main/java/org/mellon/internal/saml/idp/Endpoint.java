package org.mellon.internal.saml.idp;

import java.util.List;
import java.util.Optional;

/**
 * An endpoint in metadata.
 *
 * @param binding the binding's URI, which need not be one of ours
 * @param responseLocation where responses go, which is the location unless metadata says otherwise
 * @param index the endpoint's index, or -1
 */
public record Endpoint(String binding, String location, String responseLocation, int index) {

    public static Optional<Endpoint> first(List<Endpoint> endpoints, Binding binding) {
        return endpoints.stream().filter(e -> e.binding.equals(binding.uri())).findFirst();
    }
}
