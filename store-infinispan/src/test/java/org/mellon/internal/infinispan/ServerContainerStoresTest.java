package org.mellon.internal.infinispan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import javax.naming.Context;
import javax.naming.NameNotFoundException;
import javax.naming.spi.InitialContextFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mellon.internal.config.Settings;
import org.mellon.internal.config.StoreSettings;
import org.mellon.internal.session.Logins;
import org.mellon.internal.session.Patience;
import org.mellon.internal.session.Stores;
import org.mellon.internal.session.StoresContract;
import org.mellon.internal.session.store.StoreStartException;

/** Two clustered containers in JNDI stand for the server's; the integration tests use WildFly's own. */
@Tag("slow")
class ServerContainerStoresTest extends StoresContract {
    private static final Map<String, Object> BOUND = new ConcurrentHashMap<>();

    private final List<EmbeddedCluster> containers = new ArrayList<>();

    public static final class Names implements InitialContextFactory {
        @Override
        public Context getInitialContext(Hashtable<?, ?> environment) {
            return (Context) Proxy.newProxyInstance(
                    getClass().getClassLoader(),
                    new Class<?>[] {Context.class},
                    (proxy, method, arguments) ->
                            Optional.ofNullable(BOUND.get(arguments[0])).orElseThrow(NameNotFoundException::new));
        }
    }

    @Override
    protected List<Stores> startNodes() throws StoreStartException {
        System.setProperty(Context.INITIAL_CONTEXT_FACTORY, Names.class.getName());
        List<String> members = Loopback.addresses(2);
        for (int i = 0; i < members.size(); i++) {
            containers.add(EmbeddedCluster.connect(Loopback.node(i, members)));
            BOUND.put("container" + i, containers.get(i).manager());
        }
        BOUND.put("text", "no container");
        return List.of(start("/app", settings("container0")), start("/app", settings("container1")));
    }

    @Override
    protected Stores startNeighbour() {
        return start("/other", settings("container0"));
    }

    @AfterAll
    @Override
    protected void stopStore() throws Exception {
        super.stopStore();
        containers.forEach(EmbeddedCluster::close);
        System.clearProperty(Context.INITIAL_CONTEXT_FACTORY);
    }

    @Test
    void redeploymentFindsTheContainerRunningAndTheSessionsOnTheOtherNode() throws Exception {
        String cookie = a.sessions().create(Logins.session(Logins.newUser(), clock));
        b.close();
        b = start("/app", settings("container1"));
        Patience.untilAvailable(a, b);
        assertThat(b.sessions().find(cookie)).isPresent();
    }

    @ParameterizedTest
    @CsvSource({"absent,Nothing is bound", "text,Dependencies: org.infinispan", "container0,Another deployment"})
    void wrongNameIsAFault(String name, String message) {
        assertThatThrownBy(() -> start("/app", settings(name))).hasMessageContainingAll("cacheContainer: ", message);
    }

    private static Settings settings(String name) {
        return BASE.with(StoreSettings.CACHE_CONTAINER, Optional.of(name))
                .with(StoreSettings.CLUSTER_SIZE, Optional.of(2));
    }
}
