package org.mellon.internal.web;

import jakarta.security.enterprise.authentication.mechanism.http.HttpAuthenticationMechanism;
import jakarta.security.enterprise.identitystore.IdentityStore;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.mellon.MellonContext;
import org.mellon.internal.config.ConfigurationException;
import org.mellon.internal.config.DiagnosticsSettings;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.Settings;
import org.mellon.internal.config.StoreSettings;
import org.mellon.internal.diagnostics.Counters;
import org.mellon.internal.diagnostics.TraceLog;
import org.mellon.internal.monitoring.Monitor;
import org.mellon.internal.monitoring.Readiness;
import org.mellon.internal.saml.Saml;
import org.mellon.internal.session.Stores;
import org.mellon.internal.trust.ServiceProviders;

/** Mellon EE for one application: starts its parts, joins them, and stops them. */
public final class MellonRuntime implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger("org.mellon");

    private final ServiceProviders providers;
    private final Stores stores;
    private final TraceLog traces;
    private final Locations locations;
    private final Revocations revocations;
    private final MellonMechanism mechanism;
    private final Monitor monitor;

    private MellonRuntime(
            Application application, ServiceProviders providers, Stores stores, Saml saml, Optional<String> errorPage) {
        Settings root = application.configuration().root();
        Clock clock = application.clock();
        Counters counters = new Counters();
        this.providers = providers;
        this.stores = stores;
        this.traces = new TraceLog(
                root.get(DiagnosticsSettings.DIAGNOSTICS_FILE), root.get(DiagnosticsSettings.DIAGNOSTICS), clock);
        this.locations = new Locations(application.configuration(), providers);
        Audit audit = new Audit(name(application), counters, application.events());
        this.revocations = new Revocations(locations, stores.sessions(), audit);

        BrowserSessions sessions = new BrowserSessions(stores.sessions(), audit);
        BrowserMark mark = new BrowserMark(Logins.LIFETIME.plus(root.get(StoreSettings.POST_TTL)));
        Callers callers = new Callers(application.identityStores(), locations);
        Logins logins = new Logins(locations, stores.pendingLogins(), mark, saml, clock);
        PostReplay postReplay = new PostReplay(stores, sessions, mark);
        HttpSessions httpSessions = new HttpSessions(locations, sessions, stores.sessions());
        NewSessions newSessions = new NewSessions(locations, stores.sessions(), sessions, httpSessions, callers, audit);
        Admissions admissions = new Admissions(locations, stores, sessions, mark, newSessions);
        ResponseConsumer consumer =
                new ResponseConsumer(locations, stores, saml.responses(), admissions, newSessions, counters);
        LogoutEndpoint logout = new LogoutEndpoint(
                new OwnLogout(locations, sessions, stores.pendingLogouts(), saml.logouts(), audit),
                new IdpLogout(locations, stores, sessions, saml.logouts(), audit));
        Map<String, WebEndpoint> endpoints = Map.ofEntries(
                Map.entry("login", new LoginEndpoint(locations, logins, false)),
                Map.entry("auth", new LoginEndpoint(locations, logins, true)),
                Map.entry("postResponse", new PostResponseEndpoint(consumer, saml.responses())),
                Map.entry(
                        "artifactResponse",
                        new ArtifactResponseEndpoint(consumer, saml.artifacts(), providers, locations)),
                Map.entry(PaosResponseEndpoint.NAME, new PaosResponseEndpoint(consumer, saml.ecp())),
                Map.entry(Admissions.ENDPOINT, admissions),
                Map.entry("logout", logout),
                Map.entry("logoutRequest", logout),
                Map.entry("invalidate", new InvalidateEndpoint(sessions)),
                Map.entry("metadata", new MetadataEndpoint()),
                Map.entry("repost", postReplay),
                Map.entry("probeDisco", new ProbeDiscoveryEndpoint(providers)),
                Map.entry(AssetEndpoint.STYLE, new AssetEndpoint(AssetEndpoint.STYLE, "text/css")),
                Map.entry(AssetEndpoint.SCRIPT, new AssetEndpoint(AssetEndpoint.SCRIPT, "text/javascript")));
        this.mechanism = new MellonMechanism(
                application,
                locations,
                endpoints,
                new Gate(locations, sessions, callers, clock),
                new Challenges(locations, logins, postReplay, saml.ecp()),
                sessions,
                httpSessions,
                new Refusals(audit, saml.logouts(), errorPage),
                traces);
        this.monitor =
                Monitor.register(name(application), counters, traces, stores, providers, revocations::ofIdp, clock);
    }

    /**
     * Starts, or stops the deployment.
     *
     * @param faults those found so far, to be listed together with any found here
     * @throws ConfigurationException if there is any fault
     */
    public static MellonRuntime start(Application application, Faults faults) {
        Settings root = application.configuration().root();
        Optional<String> errorPage = Refusals.readTemplate(root, faults);
        ServiceProviders providers = ServiceProviders.start(application.configuration(), application.clock(), faults);
        Stores stores = null;
        try {
            // The entity ID tells apart applications on different virtual hosts.
            String entityId = faults.errors().isEmpty() ? providers.at(root).entityId() : "";
            stores = Stores.start(name(application) + " " + entityId, root, application.clock(), faults);
            faults.throwIfAny();
            MellonRuntime runtime =
                    new MellonRuntime(application, providers, stores, new Saml(application.clock()), errorPage);
            runtime.locations.warnOfUnknownAddresses(faults);
            faults.notices().forEach(notice -> LOG.log(System.Logger.Level.WARNING, notice));
            return runtime;
        } catch (RuntimeException e) {
            providers.close();
            if (stores != null) {
                stores.close();
            }
            throw e;
        }
    }

    private static String name(Application application) {
        return application.contextPath().isEmpty() ? "/" : application.contextPath();
    }

    public HttpAuthenticationMechanism mechanism() {
        return mechanism;
    }

    public IdentityStore identityStore() {
        return new MellonIdentityStore();
    }

    public MellonContext context(Supplier<HttpServletRequest> currentRequest) {
        return new RequestContext(currentRequest, locations, revocations);
    }

    public Readiness readiness() {
        return monitor.readiness();
    }

    @Override
    public void close() {
        monitor.unregister();
        traces.close();
        providers.close();
        stores.close();
    }
}
