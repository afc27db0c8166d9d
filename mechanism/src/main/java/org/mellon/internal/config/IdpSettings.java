package org.mellon.internal.config;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Whom we trust. */
public final class IdpSettings {

    /** Metadata and the certificates that must have signed it. A file's last path segment may be a glob. */
    public record MetadataSource(Resource resource, boolean glob, Optional<Resource.Local> certificate) {}

    public static final Setting<List<MetadataSource>> IDP_METADATA =
            Setting.local("idpMetadata", List.of(), CompoundSyntax.METADATA_SOURCES);

    /** Pinned for every source that names no certificate of its own, and for MDQ. */
    public static final Setting<Optional<Resource.Local>> METADATA_CERTIFICATE =
            Setting.local("metadataCertificate", Optional.empty(), Syntax.optional(ValueSyntax.LOCAL_FILE));

    public static final Setting<Optional<URI>> MDQ_URL =
            Setting.local("mdqUrl", Optional.empty(), Syntax.optional(UrlSyntax.WEB_URL));
    public static final Setting<List<String>> IGNORED_IDPS =
            Setting.local("ignoredIdps", List.of(), Syntax.list(UrlSyntax.IDP));

    /** If any is given, an IdP must have one of them. */
    public static final Setting<List<String>> ENTITY_CATEGORIES =
            Setting.local("entityCategories", List.of(), Syntax.list(ValueSyntax.TEXT));

    /** The authorities for our outgoing TLS, in place of the JVM's. */
    public static final Setting<Optional<Resource.Local>> IDP_CA_FILE =
            Setting.local("idpCaFile", Optional.empty(), Syntax.optional(ValueSyntax.LOCAL_FILE));

    /** If set, pinned metadata must have a validUntil no further ahead than this. */
    public static final Setting<Optional<Duration>> METADATA_MAX_VALIDITY =
            Setting.global("metadataMaxValidity", Optional.empty(), Syntax.optional(ValueSyntax.DURATION));

    /** The longest time between two refreshes of a URL. */
    public static final Setting<Duration> METADATA_REFRESH =
            Setting.global("metadataRefresh", Duration.ofHours(1), Syntax.one(ValueSyntax.DURATION));

    public static final Setting<Optional<Path>> METADATA_BACKUP_DIRECTORY =
            Setting.global("metadataBackupDirectory", Optional.empty(), Syntax.optional(ValueSyntax.DIRECTORY));

    private IdpSettings() {}
}
