package org.mellon.internal.cdi;

import jakarta.security.auth.message.config.AuthConfigFactory;
import jakarta.security.auth.message.module.ServerAuthModule;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import java.lang.reflect.Constructor;
import java.util.Optional;

/**
 * The module by which Soteria, the servers' Jakarta Security, calls a mechanism. Once Soteria has seen a mechanism
 * anywhere in an EAR, it registers that module for every WAR, which takes away the others' {@code <login-config>}. So
 * in an EAR our bean hides its type while extensions are told of it, and we register the module for our WAR alone.
 */
record SoteriaBridge(Constructor<? extends ServerAuthModule> constructor) {

    /** Returns nothing on a server without Soteria. */
    static Optional<SoteriaBridge> find(ClassLoader war) {
        try {
            return Optional.of(new SoteriaBridge(
                    war.loadClass("org.glassfish.soteria.mechanisms.jaspic.HttpBridgeServerAuthModule")
                            .asSubclass(ServerAuthModule.class)
                            .getConstructor(war.loadClass("org.glassfish.soteria.cdi.spi.CDIPerRequestInitializer"))));
        } catch (ReflectiveOperationException anotherServer) {
            return Optional.empty();
        }
    }

    void register(ServletContext context) {
        try {
            AuthConfigFactory.getFactory().registerServerAuthModule(constructor.newInstance(new Object[1]), context);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot activate Jakarta Security for " + context.getContextPath(), e);
        }
        context.addListener(new ServletContextListener() {
            @Override
            public void contextDestroyed(ServletContextEvent event) {
                AuthConfigFactory.getFactory().removeServerAuthModule(context);
            }
        });
    }
}
