package org.mellon.internal.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.ServletContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.TextFiles;
import org.mellon.internal.http.Exchange;
import org.mellon.internal.http.Replies;

/** What the pages are made of: our files, and those that the application has put in their place. */
public final class PageFiles {
    static final String FOLDER = "/WEB-INF/mellon-pages/";
    static final String SCRIPT = "submit.js";

    /** Anyone may fetch a file of these kinds. No other file of the folder is ever served. */
    private static final Map<String, String> MEDIA_TYPES = Map.of(
            "css", "text/css;charset=UTF-8",
            "js", "text/javascript;charset=UTF-8",
            "svg", "image/svg+xml",
            "png", "image/png",
            "jpg", "image/jpeg",
            "jpeg", "image/jpeg",
            "gif", "image/gif",
            "webp", "image/webp",
            "ico", "image/x-icon",
            "woff2", "font/woff2");

    private static final List<String> TEMPLATES =
            Stream.of(Page.values()).map(Page::file).toList();

    /** A style sheet, script, image or font. */
    public static final class Asset {
        private final String contentType;
        private final byte[] content;

        private Asset(String name, byte[] bytes) {
            this.contentType = Objects.requireNonNull(MEDIA_TYPES.get(extension(name)));
            this.content = contentType.startsWith("text/") ? text(bytes).getBytes(UTF_8) : bytes;
        }

        public void serve(Exchange exchange) throws IOException {
            Replies.body(exchange, 200, contentType, content);
        }
    }

    private final Map<String, Asset> assets = new HashMap<>();
    private final Map<Page, Template> templates = new EnumMap<>(Page.class);
    private final Bundles bundles;
    private final boolean restyled;

    /** Takes the application's files by name. */
    PageFiles(Map<String, byte[]> own, Faults faults) {
        Stream.of("page.css", SCRIPT)
                .forEach(name -> assets.put(name, new Asset(name, builtIn(name).getBytes(UTF_8))));
        Map<String, String> ownBundles = new HashMap<>();
        own.forEach((name, bytes) -> {
            if (Bundles.FILE.matcher(name).matches()) {
                ownBundles.put(name, text(bytes));
            } else if (MEDIA_TYPES.containsKey(extension(name))) {
                assets.put(name, new Asset(name, bytes));
            } else if (!TEMPLATES.contains(name)) {
                reportUnknown(name, faults);
            }
        });
        this.bundles = new Bundles(ownBundles, faults);
        this.restyled = own.keySet().stream().anyMatch(name -> name.endsWith(".css") || name.endsWith(".html"));
        for (Page page : Page.values()) {
            byte[] replaced = own.get(page.file());
            String source = replaced == null ? builtIn(page.file()) : text(replaced);
            try {
                if (source.isBlank()) {
                    throw new Template.Fault("It is empty.", "Delete it to get the built-in page.");
                }
                templates.put(
                        page, Template.parse(source, page, english().words().keySet()));
            } catch (Template.Fault fault) {
                faults.error(FOLDER + page.file(), String.valueOf(fault.getMessage()), fault.fix);
            }
        }
    }

    public static PageFiles read(ServletContext war, Faults faults) {
        Map<String, byte[]> own = new TreeMap<>();
        for (String path : Objects.requireNonNullElse(war.getResourcePaths(FOLDER), Set.<String>of())) {
            String name = path.substring(FOLDER.length());
            if (name.endsWith("/")) {
                reportUnknown(name, faults);
            } else if (!name.startsWith(".")) {
                try {
                    own.put(name, TextFiles.readBytes(Objects.requireNonNull(war.getResourceAsStream(path), path)));
                } catch (IOException e) {
                    faults.error(path, "It cannot be read: " + TextFiles.describe(e) + ".", "Replace or delete it.");
                }
            }
        }
        return new PageFiles(own, faults);
    }

    private static void reportUnknown(String name, Faults faults) {
        if (extension(name).matches("x?html?|jsp|properties")) {
            faults.error(
                    FOLDER + name,
                    "No template or bundle has this name.",
                    "Use one of " + TEMPLATES + ", or a name like messages_pt_BR.properties.");
        } else {
            faults.notice(FOLDER + name, "It is not used. Only templates, bundles, styles, images and fonts are.");
        }
    }

    private static String extension(String name) {
        return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    }

    /** What is not Unicode is taken for Latin-1, with the quotation marks and the euro sign that Windows adds to it. */
    static String text(byte[] bytes) {
        String asUtf8 = new String(bytes, UTF_8);
        boolean unicode = TextFiles.wideCharset(bytes).isPresent()
                || asUtf8.startsWith("\uFEFF")
                || Arrays.equals(asUtf8.getBytes(UTF_8), bytes);
        return TextFiles.withoutMarks(
                TextFiles.decode(unicode ? bytes : new String(bytes, Charset.forName("windows-1252")).getBytes(UTF_8)));
    }

    static String builtIn(String name) {
        try (InputStream stream = PageFiles.class.getResourceAsStream(name)) {
            return new String(Objects.requireNonNull(stream, name).readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the files that are served under the endpoint path, by name. */
    public Map<String, Asset> assets() {
        return assets;
    }

    public Messages english() {
        return bundles.english();
    }

    Bundles bundles() {
        return bundles;
    }

    Template template(Page page) {
        return Objects.requireNonNull(templates.get(page));
    }

    /** Whether the application has a template or a style sheet of its own. */
    boolean isRestyled() {
        return restyled;
    }
}
