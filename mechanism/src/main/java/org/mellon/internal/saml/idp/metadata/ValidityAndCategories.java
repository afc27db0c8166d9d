package org.mellon.internal.saml.idp.metadata;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.HashSet;
import java.util.Set;
import java.util.function.UnaryOperator;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.diagnostics.LogText;
import org.mellon.internal.saml.keys.TrustException;
import org.mellon.internal.xml.Namespaces;

/** What a group passes down to its entities, and an entity to its roles. */
record ValidityAndCategories(@Nullable Instant validUntil, Set<String> categories) {
    static final ValidityAndCategories NOTHING = new ValidityAndCategories(null, Set.of());

    private static final int MAX_CATEGORIES = 100;
    private static final int MAX_CATEGORY = 256;
    private static final Set<String> CATEGORY_ATTRIBUTES = Set.of(
            "http://macedir.org/entity-category",
            "http://macedir.org/entity-category-support",
            "urn:oasis:names:tc:SAML:attribute:assurance-certification");

    /** Applies the {@code validUntil} of the element at the cursor, which can only bring the end nearer. */
    ValidityAndCategories limitedBy(MetadataCursor cursor) throws InvalidEntityException {
        Instant own = time(cursor, "validUntil");
        return own == null || (validUntil != null && validUntil.isBefore(own))
                ? this
                : new ValidityAndCategories(own, categories);
    }

    static @Nullable Instant time(MetadataCursor cursor, String attribute) throws InvalidEntityException {
        String text = cursor.attribute(attribute);
        if (text.isEmpty()) {
            return null;
        }
        try {
            TemporalAccessor time = DateTimeFormatter.ISO_DATE_TIME.parse(text);
            return time.isSupported(ChronoField.OFFSET_SECONDS)
                    ? Instant.from(time)
                    : LocalDateTime.from(time).toInstant(ZoneOffset.UTC);
        } catch (DateTimeException e) {
            throw new InvalidEntityException("its " + attribute + " " + LogText.quote(text) + " is not a time");
        }
    }

    /** Adds the categories of the EntityAttributes element at the cursor. */
    ValidityAndCategories withCategories(MetadataCursor cursor, UnaryOperator<String> shared)
            throws XMLStreamException, TrustException, InvalidEntityException {
        Set<String> all = new HashSet<>(categories);
        for (int depth = cursor.depth(); cursor.nextChild(depth); ) {
            if (cursor.is(Namespaces.SAML, "Attribute") && CATEGORY_ATTRIBUTES.contains(cursor.attribute("Name"))) {
                for (int attribute = cursor.depth(); cursor.nextChild(attribute); ) {
                    String category = cursor.text();
                    if (category.length() <= MAX_CATEGORY
                            && all.add(shared.apply(category))
                            && all.size() > MAX_CATEGORIES) {
                        throw new InvalidEntityException("it has more than " + MAX_CATEGORIES + " categories");
                    }
                }
            }
        }
        return new ValidityAndCategories(validUntil, Set.copyOf(all));
    }
}
