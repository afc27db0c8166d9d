package org.mellon.internal.config;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mellon.MellonAuthentication;

/**
 * All that a configuration is read from.
 *
 * @param expressions evaluates the EL in a string of the annotation
 * @param properties looks a property up by its full name, such as {@code mellon.baseUrl}
 * @param propertyNames the names of all properties, as far as they are known, so that misspelt ones can be reported
 */
public record Sources(
        @Nullable MellonAuthentication annotation,
        UnaryOperator<String> expressions,
        Function<String, Optional<String>> properties,
        ClassLoader loader,
        String contextPath,
        Iterable<String> propertyNames) {}
