package org.mellon.internal.wildfly;

import io.undertow.servlet.spec.HttpServletRequestImpl;
import io.undertow.util.HeaderMap;
import io.undertow.util.HttpString;
import jakarta.servlet.ServletRequest;
import java.util.List;
import java.util.Map;
import org.mellon.internal.gate.ContainerHeaders;

/** Changes Undertow's own table of a request's headers. Undertow keeps trailers apart from it. */
final class UndertowHeaders implements ContainerHeaders {

    @Override
    public void replace(ServletRequest request, Map<String, List<String>> headers) {
        HeaderMap table = ((HttpServletRequestImpl) request).getExchange().getRequestHeaders();
        headers.forEach((name, values) -> {
            table.remove(name);
            values.forEach(value -> table.add(new HttpString(name), value));
        });
    }
}
