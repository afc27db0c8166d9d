package org.mellon.internal.web;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.mellon.Mode;
import org.mellon.internal.config.AccessSettings;
import org.mellon.internal.config.Configuration;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.IdpSettings;
import org.mellon.internal.config.LoginSettings;
import org.mellon.internal.config.PublicAddress;
import org.mellon.internal.config.SessionSettings;
import org.mellon.internal.config.Setting;
import org.mellon.internal.config.Settings;
import org.mellon.internal.config.SpSettings;
import org.mellon.internal.config.VerificationSettings;
import org.mellon.internal.diagnostics.LogText;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.trust.IdentityProvider;
import org.mellon.internal.trust.IdentityProviders;
import org.mellon.internal.trust.ServiceProviders;

/** Finds the location of a path. */
final class Locations {
    /** mod_auth_mellon reads these at the endpoint path. So do we, unless the protected path has a value of its own. */
    private static final List<Setting<?>> FROM_ENDPOINT = List.of(
            SessionSettings.SESSION_LENGTH,
            SessionSettings.IDLE_TIMEOUT,
            SessionSettings.COOKIE_SAME_SITE,
            SessionSettings.SECURE_COOKIE,
            SpSettings.SIGNATURE_METHOD,
            LoginSettings.AUTHN_CONTEXTS,
            LoginSettings.AUTHN_CONTEXT_COMPARISON,
            LoginSettings.DISCOVERY_URL,
            LoginSettings.SEND_NAME_ID_POLICY,
            LoginSettings.SEND_EXPECT_HEADER);

    private final Configuration configuration;
    private final ServiceProviders providers;
    private final Map<Settings, Location> bySettings = new ConcurrentHashMap<>();
    private final Map<Settings, Location> loginBySettings = new ConcurrentHashMap<>();
    private final Map<Settings, IdleTimeouts> idleBySettings = new ConcurrentHashMap<>();
    private final List<Location> declared;
    private final Map<String, Location> byScope = new LinkedHashMap<>();

    Locations(Configuration configuration, ServiceProviders providers) {
        this.configuration = configuration;
        this.providers = providers;
        this.declared = configuration.all().stream().map(this::of).toList();
        declared.forEach(location -> byScope.putIfAbsent(location.scope(), location));
    }

    String basePath() {
        return configuration.basePath();
    }

    Location at(String path) {
        return of(configuration.at(path));
    }

    private Location of(Settings settings) {
        Location known = bySettings.get(settings);
        return known != null
                ? known
                : bySettings.computeIfAbsent(settings, s -> Location.of(s, providers.at(s), basePath()));
    }

    /** Returns what governs a login on behalf of a path: that path's settings, joined with its endpoint's. */
    Location forLogin(String path) {
        return forLogin(at(path));
    }

    Location forLogin(Location resource) {
        Location known = loginBySettings.get(resource.settings());
        return known != null ? known : loginBySettings.computeIfAbsent(resource.settings(), own -> join(resource));
    }

    private Location join(Location resource) {
        Settings own = resource.settings();
        Settings endpoint = at(resource.endpointPath()).settings();
        // A visitor chooses the path to log in for, and so must not choose a check that is made only at login.
        Settings joined = copy(VerificationSettings.CHECK_ADDRESS, endpoint, own);
        for (Setting<?> setting : FROM_ENDPOINT) {
            if (endpoint.isSet(setting)
                    && own.origin(setting).equals(configuration.root().origin(setting))) {
                joined = copy(setting, endpoint, joined);
            }
        }
        return Location.of(joined, resource.sp(), basePath());
    }

    private static <T> Settings copy(Setting<T> setting, Settings from, Settings to) {
        return to.with(setting, from.get(setting), from.origin(setting));
    }

    /** Returns the declared locations that share a session's SP and cookie. */
    List<Location> inScope(String scope) {
        return declared.stream()
                .filter(location -> location.scope().equals(scope))
                .toList();
    }

    /** Returns this location, and one for each other SP or session cookie of the application. */
    List<Location> oneForEachScope(Location own) {
        List<Location> each = new ArrayList<>(byScope.size());
        each.add(own);
        byScope.forEach((scope, location) -> {
            if (!scope.equals(own.scope())) {
                each.add(location);
            }
        });
        return each;
    }

    IdleTimeouts idleTimeouts(Location location) {
        IdleTimeouts known = idleBySettings.get(location.settings());
        if (known == null) {
            known = IdleTimeouts.of(Stream.concat(Stream.of(location), inScope(location.scope()).stream())
                    .filter(other -> other.get(AccessSettings.MODE) != Mode.OFF)
                    .map(other -> forLogin(other).get(SessionSettings.IDLE_TIMEOUT))
                    .toList());
            idleBySettings.put(location.settings(), known);
        }
        return known;
    }

    /** Warns of each SP whose address only a request can tell. */
    void warnOfUnknownAddresses(Faults faults) {
        declared.stream()
                .filter(location -> location.address().isEmpty())
                .map(location -> location.sp().entityId())
                .distinct()
                .forEach(entityId -> faults.notice(
                        SpSettings.BASE_URL.name(),
                        "It is not set for " + LogText.quote(entityId) + ", so each request's Host header tells our"
                                + " address. "
                                + PublicAddress.parse(entityId)
                                        .map(own -> "Logins work only at " + own.host() + " and on loopback.")
                                        .orElse("We cannot tell whether a response was meant for another address.")
                                + " Set it to the address that browsers use."));
    }

    /** Returns the path on whose behalf a login towards a URL runs: the URL's if it is ours, else the endpoint's. */
    String loginPath(Exchange endpoint, String url) {
        String endpointPath = endpoint.location().endpointPath();
        String page = url.startsWith(endpoint.endpointUrl() + "repost?")
                ? Parameters.peek(url.substring(url.indexOf('?') + 1), "ReturnTo")
                        .orElse(url)
                : url;
        if (!PublicAddress.parse(page).equals(Optional.of(endpoint.address()))) {
            return endpointPath;
        }
        try {
            String path = PathSpellings.pathOf(PublicAddress.restOf(page).replaceFirst("[?#].*", ""));
            return (path + "/").startsWith(basePath() + "/")
                            && at(path).endpointPath().equals(endpointPath)
                    ? path
                    : endpointPath;
        } catch (Refusal noPathOfOurs) {
            return endpointPath;
        }
    }

    /** Returns an endpoint's location, and then each that it serves with other trust. */
    List<Location> servedBy(Location endpoint) {
        Map<String, Location> distinct = new LinkedHashMap<>();
        Stream.concat(Stream.of(endpoint), declared.stream())
                .filter(location -> location.endpointPath().equals(endpoint.endpointPath()))
                .forEach(location -> distinct.putIfAbsent(location.sp().idps().trustId(), location));
        return List.copyOf(distinct.values());
    }

    boolean anyExportsResponse() {
        return declared.stream().anyMatch(location -> location.get(AccessSettings.SAML_RESPONSE_DUMP));
    }

    /** Whether more than one IdP can make sessions that count where this location's do, now or after an outage. */
    boolean hasSeveralIdps(Location login) {
        Set<String> idps = new HashSet<>();
        for (Location location :
                Stream.concat(Stream.of(login), inScope(login.scope()).stream()).toList()) {
            IdentityProviders trusted = location.sp().idps();
            if (trusted.mayBeSeveral()) {
                return true;
            }
            // One that is away just now could be anyone, so it counts as another.
            if (!location.get(IdpSettings.IDP_METADATA).isEmpty()) {
                idps.add(trusted.listed().stream()
                        .findFirst()
                        .map(IdentityProvider::entityId)
                        .orElse(trusted.trustId()));
            }
        }
        return idps.size() > 1;
    }
}
