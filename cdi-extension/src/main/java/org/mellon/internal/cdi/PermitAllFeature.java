package org.mellon.internal.cdi;

import jakarta.annotation.Priority;
import jakarta.annotation.security.PermitAll;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.FeatureContext;
import org.mellon.internal.runtime.GuardedRequest;

/**
 * Keeps {@code @PermitAll} resource methods public. Payara calls {@code authenticate()} before each, just in case
 * there are credentials, which would start a login.
 */
@Priority(7_202) // Of the services with one priority, RESTEasy keeps only the first.
public class PermitAllFeature implements DynamicFeature {

    @Override
    public void configure(ResourceInfo resource, FeatureContext context) {
        if (resource.getResourceMethod().isAnnotationPresent(PermitAll.class) && MellonExtension.isActive()) {
            context.register(new BeforeAuthentication(), Priorities.AUTHENTICATION - 1);
            context.register(new AfterAuthorization(), Priorities.AUTHORIZATION + 1);
        }
    }

    /** A request's properties are its servlet attributes. */
    public static final class BeforeAuthentication implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            request.setProperty(GuardedRequest.LOGIN_OPTIONAL, true);
        }
    }

    /** The method itself may still ask for a login. */
    public static final class AfterAuthorization implements ContainerRequestFilter {
        @Override
        public void filter(ContainerRequestContext request) {
            request.removeProperty(GuardedRequest.LOGIN_OPTIONAL);
        }
    }
}
