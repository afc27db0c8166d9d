package org.mellon.internal.wildfly.scan;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import jakarta.enterprise.inject.Vetoed;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jboss.modules.ModuleClassLoader;
import org.jboss.modules.Resource;
import org.mellon.MellonAuthentication;

/**
 * Finds the annotation in {@code WEB-INF/classes}. In an EAR, WildFly knows only the stereotypes in {@code lib}, so
 * with the library in {@code WEB-INF/lib} it does not take the annotated class for a bean.
 */
public final class WarScanner {

    private WarScanner() {}

    /** Returns nothing for a class loader that is not a WAR's. */
    public static List<Class<?>> annotatedClasses(ClassLoader loader) {
        List<Class<?>> found = new ArrayList<>();
        if (loader instanceof ModuleClassLoader war) {
            for (Iterator<Resource> files = war.iterateResources("", true); files.hasNext(); ) {
                Resource file = files.next();
                if (file.getName().endsWith(".class") && file.getURL().getPath().contains("/WEB-INF/classes/")) {
                    addIfAnnotated(file, war, found);
                }
            }
        }
        return found;
    }

    private static void addIfAnnotated(Resource file, ClassLoader war, List<Class<?>> found) {
        try (InputStream bytes = file.openStream()) {
            // Loading every class would fail on those that lack an optional library.
            if (new String(bytes.readAllBytes(), ISO_8859_1).contains(MellonAuthentication.class.descriptorString())) {
                Class<?> type = war.loadClass(
                        file.getName().replaceAll("^/|\\.class$", "").replace('/', '.'));
                if (type.isAnnotationPresent(MellonAuthentication.class)
                        && !type.isAnnotation()
                        && !type.isAnnotationPresent(Vetoed.class)) {
                    found.add(type);
                }
            }
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException("Cannot read " + file.getURL(), e);
        }
    }
}
