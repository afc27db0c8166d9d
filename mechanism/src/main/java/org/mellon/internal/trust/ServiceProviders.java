package org.mellon.internal.trust;

import java.lang.System.Logger.Level;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.mellon.Mode;
import org.mellon.internal.config.AccessSettings;
import org.mellon.internal.config.Configuration;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.IdpSettings;
import org.mellon.internal.config.LoginSettings;
import org.mellon.internal.config.Settings;
import org.mellon.internal.config.SpSettings;

/** The service provider at each location of an application, kept fresh until it is closed. */
public final class ServiceProviders implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(ServiceProviders.class.getName());
    private static final Duration TICK = Duration.ofSeconds(1);
    private static final Duration START_WAIT = Duration.ofSeconds(10);

    private final Clock clock;
    private final boolean anyIdp;
    private final boolean discovery;
    private final Background background;
    private final IdpSources idps;
    private final Map<Credentials.Sources, Credentials> credentials = new ConcurrentHashMap<>();
    private final Map<Settings, ServiceProvider> providers = new ConcurrentHashMap<>();
    private volatile String mainEntityId = "";

    private ServiceProviders(Configuration configuration, Clock clock) {
        this.clock = clock;
        this.background = new Background(configuration.basePath());
        this.idps = new IdpSources(configuration, clock, background);
        this.anyIdp = configuration.all().stream().anyMatch(IdpSources::areNamed);
        this.discovery = configuration.all().stream()
                .anyMatch(settings -> settings.get(LoginSettings.DISCOVERY_URL).isPresent());
    }

    /** Loads keys and metadata, recording what is wrong. An IdP that cannot be reached is no fault. */
    public static ServiceProviders start(Configuration configuration, Clock clock, Faults faults) {
        ServiceProviders started = new ServiceProviders(configuration, clock);
        started.check(configuration, faults);
        // A deployment that is going to fail starts no thread and asks no server.
        if (faults.errors().isEmpty()) {
            started.keepFresh();
            configuration.all().forEach(settings -> started.noteIdps(settings, faults));
        }
        return started;
    }

    public ServiceProvider at(Settings settings) {
        ServiceProvider provider = providers.get(settings);
        return provider != null ? provider : providers.computeIfAbsent(settings, this::forOverlap);
    }

    public OutboundHttp http(Settings settings) {
        return idps.http(settings, new Faults());
    }

    /** Returns the health of each metadata source and each of our certificates. */
    public List<TrustStatus> status() {
        return Stream.concat(idps.status(), credentials.values().stream().flatMap(own -> own.status().stream()))
                .distinct()
                .toList();
    }

    /** Returns the state of the metadata sources alone. */
    public List<TrustStatus> sourceStatus() {
        return idps.status().toList();
    }

    /** Returns whether there are metadata sources, and none of them is usable. */
    public boolean allSourcesAreDown() {
        List<TrustStatus> sources = sourceStatus();
        return !sources.isEmpty() && sources.stream().noneMatch(TrustStatus::usable);
    }

    @Override
    public void close() {
        background.close();
    }

    /** Starts the refreshes that are due, and returns those under way. */
    List<Future<?>> refreshDue() {
        return idps.refreshDue();
    }

    void reloadKeys() {
        credentials.values().forEach(Credentials::reloadIfChanged);
    }

    private void check(Configuration configuration, Faults faults) {
        mainEntityId = configuration.all().stream()
                .flatMap(settings -> LocalProvider.entityIdOf(
                        settings, credentials(settings, faults).state())
                        .stream())
                .findFirst()
                .orElse("");
        for (Settings settings : configuration.all()) {
            providers.put(settings, create(settings, !mainEntityId.isEmpty() && isIdle(settings, faults), faults));
        }
        if (!anyIdp) {
            faults.notice(
                    configuration.root().origin(IdpSettings.IDP_METADATA),
                    "No IdP is set, so nobody can sign in yet. Our own metadata is served.");
        }
    }

    // An Apache file may say everything inside locations, and leave nothing for the paths outside them.
    private boolean isIdle(Settings settings, Faults faults) {
        boolean hasIdentity = LocalProvider.entityIdOf(
                        settings, credentials(settings, faults).state())
                .isPresent();
        return settings.get(AccessSettings.MODE) != Mode.AUTH
                && !IdpSources.areNamed(settings)
                && (!hasIdentity || anyIdp);
    }

    private ServiceProvider create(Settings settings, boolean idle, Faults faults) {
        Credentials own = credentials(settings, faults);
        Optional<String> entityId = LocalProvider.entityIdOf(settings, own.state());
        if (!idle && entityId.isPresent()) {
            ProviderChecks.findFaults(settings, entityId.get(), own.state(), problems(settings, faults));
            ProviderChecks.noteKeys(settings, own.state(), clock.instant(), faults);
            own.require(changed -> {
                List<String> found = new ArrayList<>();
                ProviderChecks.findFaults(
                        settings, entityId.get(), changed, (setting, problem, fix) -> found.add(problem));
                return found;
            });
        } else if (!idle && settings.get(SpSettings.SP_METADATA).isEmpty()) {
            faults.error(
                    settings.origin(SpSettings.ENTITY_ID),
                    "There is no entity ID, and it is never taken from a request.",
                    "Set baseUrl or entityId; in an Apache file, ServerName, MellonSPentityId or MellonSPMetadataFile.");
        }
        return new LocalProvider(entityId.orElse(mainEntityId), settings, own, idps.at(settings, faults), discovery);
    }

    /** Makes the provider where patterns overlap, which deployment could not foresee. With a fault, it trusts nobody. */
    private ServiceProvider forOverlap(Settings settings) {
        Faults faults = new Faults();
        ServiceProvider provider = create(settings, !IdpSources.areNamed(settings), faults);
        if (faults.errors().isEmpty()) {
            return provider;
        }
        LOG.log(Level.ERROR, "Nobody can sign in where locations overlap: " + String.join(" ", faults.errors()));
        return new LocalProvider(
                provider.entityId(), settings, credentials(settings, faults), TrustedIdps.none(clock), discovery);
    }

    private Credentials credentials(Settings settings, Faults faults) {
        return credentials.computeIfAbsent(
                Credentials.Sources.of(settings),
                sources -> new Credentials(sources, clock, problems(settings, faults)));
    }

    private void keepFresh() {
        background.every(TICK, this::refreshDue);
        background.every(FileStamp.INTERVAL, this::reloadKeys);
        Background.await(refreshDue(), START_WAIT);
    }

    private void noteIdps(Settings settings, Faults faults) {
        if (settings.get(AccessSettings.MODE) != Mode.OFF) {
            ProviderChecks.noteCallerName(settings, idps.at(settings, faults), faults);
        }
    }

    private static Credentials.Problems problems(Settings settings, Faults faults) {
        return (setting, problem, fix) -> faults.error(settings.origin(setting), problem, fix);
    }
}
