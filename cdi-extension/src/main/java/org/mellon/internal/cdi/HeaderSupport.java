package org.mellon.internal.cdi;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.HeaderRule;
import org.mellon.internal.gate.ContainerHeaders;
import org.mellon.internal.gate.RequestHeaders;
import org.mellon.internal.payara.GrizzlyHeaders;

/** Joins the {@code RequestHeader} rules to the server at hand, or stops the deployment. */
public final class HeaderSupport {

    /** The context attribute in which a server's adapter leaves its {@link ContainerHeaders}. */
    public static final String ADAPTER = "org.mellon.containerHeaders";

    private static final String RULES = "org.mellon.requestHeaders";

    private HeaderSupport() {}

    static RequestHeaders start(List<HeaderRule> rules, ServletContext context, Faults faults) {
        if (rules.isEmpty()) {
            return RequestHeaders.NONE;
        }
        Optional<ContainerHeaders> container = context.getAttribute(ADAPTER) instanceof ContainerHeaders adapter
                ? Optional.of(adapter)
                : GrizzlyHeaders.find(context);
        if (container.isEmpty()) {
            faults.error(
                    rules.get(0).origin(),
                    "Mellon EE cannot change a request's headers on " + context.getServerInfo()
                            + ", so a visitor's own would reach the application.",
                    "Deploy to WildFly or Payara, or read request attributes and remove the RequestHeader lines.");
            return RequestHeaders.NONE;
        }
        RequestHeaders headers = new RequestHeaders(rules, container.get());
        context.setAttribute(RULES, headers);
        return headers;
    }

    /** A server shows the error page for some requests without calling any mechanism. */
    static void guardErrorPages(ServletContext context) {
        Filter filter = (request, response, chain) -> {
            if (context.getAttribute(RULES) instanceof RequestHeaders headers) {
                headers.removeUnlessApplied(request);
            }
            chain.doFilter(request, response);
        };
        FilterRegistration.Dynamic registration = context.addFilter(RULES, filter);
        registration.setAsyncSupported(true);
        registration.addMappingForUrlPatterns(EnumSet.of(DispatcherType.ERROR), false, "/*");
    }
}
