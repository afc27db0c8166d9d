package org.mellon.internal.config;

import java.lang.reflect.Field;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Every setting there is, found in the classes that declare them. */
public final class Catalogue {
    private static final Map<String, Setting<?>> BY_NAME = declaredIn(
            FileSettings.class,
            SpSettings.class,
            IdpSettings.class,
            AccessSettings.class,
            VariableSettings.class,
            LoginSettings.class,
            VerificationSettings.class,
            SessionSettings.class,
            StoreSettings.class,
            DiagnosticsSettings.class);

    private Catalogue() {}

    public static Collection<Setting<?>> all() {
        return BY_NAME.values();
    }

    public static Set<String> names() {
        return BY_NAME.keySet();
    }

    public static Optional<Setting<?>> named(String name) {
        return Optional.ofNullable(BY_NAME.get(name));
    }

    private static Map<String, Setting<?>> declaredIn(Class<?>... types) {
        Map<String, Setting<?>> settings = new LinkedHashMap<>();
        for (Class<?> type : types) {
            for (Field field : type.getFields()) {
                try {
                    if (field.get(null) instanceof Setting<?> setting) {
                        settings.put(setting.name(), setting);
                    }
                } catch (IllegalAccessException e) {
                    throw new IllegalStateException("Cannot read " + field, e);
                }
            }
        }
        return Collections.unmodifiableMap(settings);
    }
}
