package org.mellon.internal.payara;

import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mellon.internal.gate.ContainerHeaders;

/** Changes Payara's own table of a request's headers. Its classes are in no public repository, hence reflection. */
public final class GrizzlyHeaders implements ContainerHeaders {
    private static final String SEALED = "org.mellon.headersSealed";
    private static final int UNLIMITED = -1;

    private final Method catalinaRequest;
    private final Method grizzlyRequest;
    private final Method packet;
    private final Method table;
    private final Method add;
    private final Method remove;
    private final Method size;
    private final Method limit;
    private final Method setLimit;
    private final Class<?> listener;
    private final Method addListener;

    private GrizzlyHeaders(ClassLoader server) throws ReflectiveOperationException {
        catalinaRequest =
                server.loadClass("org.apache.catalina.connector.RequestFacade").getMethod("getUnwrappedCoyoteRequest");
        grizzlyRequest = catalinaRequest.getReturnType().getMethod("getCoyoteRequest");
        packet = grizzlyRequest.getReturnType().getMethod("getRequest");
        table = packet.getReturnType().getMethod("getHeaders");
        add = catalinaRequest.getReturnType().getMethod("addHeader", String.class, String.class);
        remove = table.getReturnType().getMethod("removeHeader", String.class);
        size = table.getReturnType().getMethod("size");
        limit = table.getReturnType().getMethod("getMaxNumHeaders");
        setLimit = table.getReturnType().getMethod("setMaxNumHeaders", int.class);
        listener = Class.forName(
                "org.glassfish.grizzly.http.server.AfterServiceListener",
                false,
                grizzlyRequest.getReturnType().getClassLoader());
        addListener = grizzlyRequest.getReturnType().getMethod("addAfterServiceListener", listener);
    }

    /** Returns nothing on any other server. */
    public static Optional<ContainerHeaders> find(ServletContext context) {
        try {
            return Optional.of(new GrizzlyHeaders(context.getClass().getClassLoader()));
        } catch (ReflectiveOperationException | LinkageError anotherServer) {
            return Optional.empty();
        }
    }

    @Override
    public void replace(ServletRequest request, Map<String, List<String>> headers) {
        try {
            replace((HttpServletRequest) request, catalinaRequest.invoke(request), headers);
        } catch (ReflectiveOperationException | IllegalArgumentException e) {
            throw new IllegalStateException(
                    "Cannot change the headers of a " + request.getClass().getName(), e);
        }
    }

    private void replace(HttpServletRequest request, Object catalina, Map<String, List<String>> headers)
            throws ReflectiveOperationException {
        Object grizzly = grizzlyRequest.invoke(catalina);
        Object fields = table.invoke(packet.invoke(grizzly));
        Object usualLimit = limit.invoke(fields);
        // A visitor must not keep our headers out by sending as many as the server takes.
        setLimit.invoke(fields, UNLIMITED);
        try {
            for (Map.Entry<String, List<String>> header : headers.entrySet()) {
                remove.invoke(fields, header.getKey());
                for (String value : header.getValue()) {
                    add.invoke(catalina, header.getKey(), value);
                }
            }
        } finally {
            setLimit.invoke(fields, usualLimit);
        }
        if (!request.isTrailerFieldsReady()
                && (request.getHeader("Transfer-Encoding") != null
                        || !request.getProtocol().startsWith("HTTP/1"))) {
            seal(request, grizzly, fields, usualLimit);
        }
        // Under HTTP/2 another thread adds trailers, and may have done so just now.
        headers.forEach((name, values) -> {
            if (!values.containsAll(Collections.list(request.getHeaders(name)))) {
                throw new IllegalStateException("A trailer has set the header " + name);
            }
        });
    }

    /** Grizzly adds each trailer to the headers as it arrives. A table that counts as full makes that fail instead. */
    private void seal(HttpServletRequest request, Object grizzly, Object fields, Object usualLimit)
            throws ReflectiveOperationException {
        if (request.getAttribute(SEALED) == null) {
            request.setAttribute(SEALED, true);
            // The table is used again for a later request.
            addListener.invoke(
                    grizzly,
                    Proxy.newProxyInstance(
                            listener.getClassLoader(),
                            new Class<?>[] {listener},
                            (proxy, method, arguments) -> method.getDeclaringClass() == Object.class
                                    ? method.invoke(fields, arguments)
                                    : setLimit.invoke(fields, usualLimit)));
        }
        Object count = size.invoke(fields);
        setLimit.invoke(fields, count);
        if (!count.equals(size.invoke(fields))) {
            throw new IllegalStateException("A trailer arrived while the headers were being set");
        }
    }
}
