package org.mellon.internal.wildfly;

import io.undertow.security.api.AuthenticationMode;
import io.undertow.servlet.ServletExtension;
import io.undertow.servlet.api.DeploymentInfo;
import jakarta.servlet.ServletContext;
import java.util.List;
import java.util.Map;
import org.mellon.internal.cdi.HeaderSupport;
import org.mellon.internal.cdi.MellonExtension;
import org.mellon.internal.cdi.WebSocketSupport;
import org.mellon.internal.cdi.WelcomeFiles;
import org.mellon.internal.config.ConfigurationException;
import org.mellon.internal.router.RestResourceGuard;
import org.wildfly.elytron.web.undertow.server.servlet.AuthenticationManager;
import org.wildfly.security.auth.server.SecurityDomain;

/** Makes a stock WildFly treat this one application as other servers do. No other server loads this class. */
public class WildFlyAdapter implements ServletExtension {

    private static final System.Logger LOG = System.getLogger(WildFlyAdapter.class.getName());

    /** The context parameter that, set to false, leaves the security domain's set-up to the server. */
    private static final String ADAPT_DOMAIN = "org.mellon.wildfly.adaptSecurityDomain";

    private static final String ENFORCE_JAX_RS_ROLES = "resteasy.role.based.security";
    private static final String JAX_RS_PROVIDERS = "resteasy.providers";
    private static final String SERVER_COMMAND = "/subsystem=undertow/application-security-domain=other"
            + ":write-attribute(name=integrated-jaspi,value=false)";

    @Override
    public void handleDeployment(DeploymentInfo deployment, ServletContext context) {
        if (!MellonExtension.isActive()) {
            return;
        }
        requireSecurityDomain(deployment);
        // Otherwise the mechanism would see only the requests that a constraint covers.
        deployment.setAuthenticationMode(AuthenticationMode.PRO_ACTIVE);
        context.setAttribute(
                WelcomeFiles.ATTRIBUTE, deployment.getWelcomePages().toArray(String[]::new));
        context.setAttribute(HeaderSupport.ADAPTER, new UndertowHeaders());
        // RESTEasy loads no services for an application without an Application class.
        addJaxRsProvider(deployment, RestResourceGuard.Filter.class);
        context.setAttribute(WebSocketSupport.ADAPTER, new UndertowWebSockets());
        enforceJaxRsRoles(deployment);

        if ("false".equals(context.getInitParameter(ADAPT_DOMAIN))) {
            adviseServerChange(ADAPT_DOMAIN + " is false");
            return;
        }
        try {
            acceptCallersFromOutsideTheRealm(deployment);
        } catch (LinkageError e) {
            adviseServerChange(e.toString());
        }
    }

    private static void requireSecurityDomain(DeploymentInfo deployment) {
        if (SecurityDomain.getCurrent() == null) {
            throw new ConfigurationException(
                    List.of(
                            "jboss-web.xml: The security domain of "
                                    + deployment.getDeploymentName()
                                    + " is not an application-security-domain of the undertow subsystem, so WildFly would enforce no"
                                    + " constraint at all. Remove <security-domain>, or name one that is (\"other\" on a stock server)."));
        }
    }

    /** The stock domain insists that each caller exists in the server's own user files. */
    private static void acceptCallersFromOutsideTheRealm(DeploymentInfo deployment) {
        AuthenticationManager.builder()
                .setSecurityDomain(SecurityDomain.getCurrent())
                .setAuthorizationManager(deployment.getAuthorizationManager())
                .setEnableJaspi(true)
                .setIntegratedJaspi(false)
                .build()
                .configure(deployment);
        // Jakarta Security overrides a login-config anyway, and the new set-up has no mechanisms to offer it.
        deployment.setLoginConfig(null);
    }

    /** RESTEasy ignores {@code @RolesAllowed} unless told otherwise. An application's own choice stands. */
    private static void enforceJaxRsRoles(DeploymentInfo deployment) {
        Map<String, String> parameters = deployment.getInitParameters();
        String enforce = parameters.getOrDefault(ENFORCE_JAX_RS_ROLES, "true");
        deployment.addInitParameter(ENFORCE_JAX_RS_ROLES, enforce);
        if (Boolean.parseBoolean(enforce.strip())) {
            addJaxRsProvider(deployment, JaxRsLogin.class);
        } else {
            LOG.log(
                    System.Logger.Level.WARNING,
                    ENFORCE_JAX_RS_ROLES + " is off in " + deployment.getDeploymentName()
                            + ", so @RolesAllowed and @DenyAll protect no JAX-RS resource. Remove that context parameter.");
        }
    }

    private static void addJaxRsProvider(DeploymentInfo deployment, Class<?> provider) {
        String others = deployment.getInitParameters().getOrDefault(JAX_RS_PROVIDERS, "");
        deployment.addInitParameter(JAX_RS_PROVIDERS, provider.getName() + (others.isBlank() ? "" : "," + others));
    }

    private static void adviseServerChange(String cause) {
        LOG.log(
                System.Logger.Level.WARNING,
                "Mellon EE did not adapt the security domain (" + cause + "). Logins fail unless the server has been"
                        + " changed with this jboss-cli command and reloaded: " + SERVER_COMMAND);
    }
}
