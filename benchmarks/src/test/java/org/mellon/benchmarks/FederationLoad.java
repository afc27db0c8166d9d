package org.mellon.benchmarks;

import java.io.BufferedInputStream;
import java.io.InputStream;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import net.shibboleth.utilities.java.support.resolver.CriteriaSet;
import org.mellon.internal.config.Configuration;
import org.mellon.internal.config.Resource;
import org.mellon.internal.diagnostics.Trace;
import org.mellon.internal.saml.Saml;
import org.mellon.internal.saml.SpContext;
import org.mellon.internal.saml.idp.IdentityProvider;
import org.mellon.internal.saml.idp.IdentityProviders;
import org.mellon.internal.saml.keys.KeyReader;
import org.mellon.internal.saml.sp.ServiceProviders;
import org.opensaml.core.config.InitializationService;
import org.opensaml.core.criterion.EntityIdCriterion;
import org.opensaml.core.xml.config.XMLObjectProviderRegistrySupport;
import org.opensaml.saml.metadata.resolver.filter.impl.SignatureValidationFilter;
import org.opensaml.saml.metadata.resolver.impl.DOMMetadataResolver;
import org.opensaml.security.credential.impl.StaticCredentialResolver;
import org.opensaml.security.x509.BasicX509Credential;
import org.opensaml.xmlsec.config.impl.DefaultSecurityConfigurationBootstrap;
import org.opensaml.xmlsec.signature.support.impl.ExplicitKeySignatureTrustEngine;

/** Loads an aggregate, then loads it anew several times while the previous copy is still in use. */
final class FederationLoad {
    private static final int REFRESHES = 5;

    private final Path aggregate;
    private final Path signer;
    private final int entities;
    private Object inUse;

    private FederationLoad(Path aggregate, int entities) {
        this.aggregate = aggregate;
        this.signer = aggregate.resolveSibling("signer.cert");
        this.entities = entities;
    }

    public static void main(String[] arguments) throws Exception {
        FederationLoad load = new FederationLoad(Path.of(arguments[1]), Integer.parseInt(arguments[2]));
        if (arguments[0].equals("mellon")) {
            load.withMellon();
        } else {
            InitializationService.initialize();
            load.measure(load::openSaml, load::openSaml);
        }
    }

    private void withMellon() throws Exception {
        Saml saml = new Saml(Clock.systemUTC());
        Configuration configuration = Example.configuration(
                Map.of("idpMetadata", aggregate.toString(), "metadataCertificate", signer.toString()));
        AtomicReference<ServiceProviders> providers = new AtomicReference<>();
        Callable<Object> refresh = () -> refresh(providers.get(), configuration);
        measure(
                () -> {
                    providers.set(Example.providers(configuration));
                    return require(providers
                                    .get()
                                    .at(configuration.root())
                                    .idps()
                                    .all()
                                    .size()
                            == entities);
                },
                refresh);

        SpContext context = new SpContext(
                providers.get().at(configuration.root()), configuration.root(), Example.ENDPOINTS, Trace.OFF);
        String response = Files.readString(aggregate.resolveSibling("response.txt"));
        Callable<Object> login = () -> Example.verify(saml, context, response);
        Callable<Object> rest = () -> {
            Thread.sleep(3000);
            return this;
        };
        loginTimes(login, rest);
        print("rest", loginTimes(login, rest));
        print("busy", loginTimes(login, () -> List.of(refresh.call(), refresh.call(), refresh.call())));
        providers.get().close();
    }

    private void measure(Callable<Object> first, Callable<Object> again) throws Exception {
        long empty = Meters.liveBytes();
        List<Double> cpu = new ArrayList<>();
        List<Double> wall = new ArrayList<>();
        for (int round = 0; round <= REFRESHES; round++) {
            double cpuBefore = Meters.processSeconds();
            long before = System.nanoTime();
            inUse = (round == 0 ? first : again).call();
            wall.add((System.nanoTime() - before) / 1e9);
            cpu.add(Meters.processSeconds() - cpuBefore);
        }
        Fork.print("firstCpu", cpu.remove(0));
        Fork.print("firstWall", wall.remove(0));
        Fork.print("refreshCpu", Report.median(cpu));
        Fork.print("refreshWall", Report.median(wall));
        Fork.print("keptMb", (Meters.liveBytes() - empty) / 1e6);
        Reference.reachabilityFence(inUse);
    }

    private Object refresh(ServiceProviders providers, Configuration configuration) throws Exception {
        IdentityProviders idps = providers.at(configuration.root()).idps();
        List<IdentityProvider> before = idps.all();
        Files.setLastModifiedTime(aggregate, FileTime.from(Instant.now()));
        while (idps.all() == before) {
            idps.refresh(before.get(0).entityId());
            require(providers.status().get(0).failures() == 0);
        }
        return require(idps.all().size() == entities);
    }

    private Object openSaml() throws Exception {
        SignatureValidationFilter filter = new SignatureValidationFilter(new ExplicitKeySignatureTrustEngine(
                new StaticCredentialResolver(new BasicX509Credential(
                        KeyReader.certificates(new Resource.File(signer)).get(0))),
                DefaultSecurityConfigurationBootstrap.buildBasicInlineKeyInfoCredentialResolver()));
        filter.setRequireSignedRoot(true);
        try (InputStream xml = new BufferedInputStream(Files.newInputStream(aggregate), 1 << 16)) {
            DOMMetadataResolver resolver = new DOMMetadataResolver(
                    XMLObjectProviderRegistrySupport.getParserPool().parse(xml).getDocumentElement());
            resolver.setId("federation");
            resolver.setMetadataFilter(filter);
            resolver.initialize();
            require(resolver.resolveSingle(
                            new CriteriaSet(new EntityIdCriterion("https://idp.uni1.example/idp/shibboleth")))
                    != null);
            return resolver;
        }
    }

    /** Returns the sorted milliseconds of the logins that were verified, one a millisecond, during the other work. */
    private static List<Double> loginTimes(Callable<Object> login, Callable<Object> otherWork) throws Exception {
        FutureTask<Object> work = new FutureTask<>(otherWork);
        new Thread(work).start();
        List<Double> times = new ArrayList<>();
        while (!work.isDone()) {
            long before = System.nanoTime();
            login.call();
            times.add((System.nanoTime() - before) / 1e6);
            Thread.sleep(1);
        }
        work.get();
        return times.stream().sorted().toList();
    }

    private static void print(String name, List<Double> times) {
        Fork.print(name + "Median", Report.median(times));
        Fork.print(name + "P99", times.get(times.size() * 99 / 100));
        Fork.print(name + "Longest", times.get(times.size() - 1));
    }

    private static Object require(boolean loaded) {
        if (!loaded) {
            throw new IllegalStateException("The aggregate was not loaded whole");
        }
        return Boolean.TRUE;
    }
}
