package org.mellon.internal.gate;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.config.HeaderRule;
import org.mellon.internal.config.HeaderRule.Facts;
import org.mellon.internal.config.MatchBudget;

/** Carries out the {@code RequestHeader} rules, by which an application learns its caller from headers. */
public final class RequestHeaders {
    public static final RequestHeaders NONE = new RequestHeaders(List.of(), (request, headers) -> {});

    private static final String RECEIVED = "org.mellon.receivedHeaders";
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cntrl}&&[^\\t]]");

    /** What the visitor sent, kept because the rules run again once the caller is known. */
    private record Received(Map<String, List<String>> headers) {}

    private final List<HeaderRule> rules;
    private final ContainerHeaders container;
    private final Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    private final Set<String> identityNames = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

    public RequestHeaders(List<HeaderRule> rules, ContainerHeaders container) {
        this.rules = rules;
        this.container = container;
        for (HeaderRule rule : rules) {
            names.add(rule.name());
            // The application checks a visitor's Authorization itself, and may expect one at other paths.
            if (rule.carriesIdentity() && !rule.name().equalsIgnoreCase("Authorization")) {
                identityNames.add(rule.name());
            }
        }
    }

    /** Sets the headers for the exchange's caller, or for an anonymous visitor while it has none. */
    public void apply(SpExchange exchange) {
        if (rules.isEmpty()) {
            return;
        }
        HttpServletRequest request = exchange.request();
        boolean secure = exchange.address().secure();
        Facts facts = exchange.caller()
                .map(caller -> new Facts(caller.principal().getName(), name -> variable(request, name), secure))
                .orElse(Facts.anonymous(secure));
        Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        headers.putAll(received(request));
        try {
            for (HeaderRule rule : rules) {
                if (rule.appliesAt(exchange.path()) && rule.condition().test(facts)) {
                    headers.compute(
                            rule.name(), (name, values) -> changed(values == null ? List.of() : values, rule, facts));
                }
            }
        } catch (MatchBudget.Exhausted e) {
            headers.replaceAll((name, values) -> List.of());
        }
        container.replace(unwrapped(request), headers);
    }

    /** Removes every header that a rule names, unless the rules have run. An error page can be reached without them. */
    public void removeUnlessApplied(ServletRequest request) {
        if (!rules.isEmpty() && request.getAttribute(RECEIVED) == null) {
            Map<String, List<String>> none = new TreeMap<>();
            names.forEach(name -> none.put(name, List.of()));
            container.replace(unwrapped(request), none);
        }
    }

    private Map<String, List<String>> received(HttpServletRequest request) {
        if (request.getAttribute(RECEIVED) instanceof Received earlier) {
            return earlier.headers();
        }
        Map<String, List<String>> headers = new TreeMap<>();
        for (String name : names) {
            // Code that trusts such a header at one path can be reached from others, by a forward if not otherwise.
            headers.put(name, identityNames.contains(name) ? List.of() : Collections.list(request.getHeaders(name)));
        }
        request.setAttribute(RECEIVED, new Received(headers));
        return headers;
    }

    private static List<String> changed(List<String> values, HeaderRule rule, Facts facts) {
        String value = asReceived(rule.value().apply(facts));
        List<String> all = new ArrayList<>(values);
        all.add(value);
        return switch (rule.action()) {
            case SET -> List.of(value);
            case UNSET -> List.of();
            case ADD -> all;
            case APPEND -> List.of(String.join(", ", all));
            case SETIFEMPTY -> values.isEmpty() ? all : values;
        };
    }

    /** Apache sends UTF-8 on one line, and servers read it as Latin-1. Applications rely on both. */
    private static String asReceived(String value) {
        return new String(CONTROL.matcher(value).replaceAll(" ").getBytes(UTF_8), ISO_8859_1);
    }

    /** Apache's variables ignore case. */
    private static @Nullable String variable(HttpServletRequest request, String name) {
        if (request.getAttribute(name) instanceof String value) {
            return value;
        }
        for (String other : Collections.list(request.getAttributeNames())) {
            if (other.equalsIgnoreCase(name) && request.getAttribute(other) instanceof String value) {
                return value;
            }
        }
        return null;
    }

    private static ServletRequest unwrapped(ServletRequest request) {
        return request instanceof ServletRequestWrapper wrapper ? unwrapped(wrapper.getRequest()) : request;
    }
}
