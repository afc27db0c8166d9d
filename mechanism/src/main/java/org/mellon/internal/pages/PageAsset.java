package org.mellon.internal.pages;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.mellon.internal.http.Exchange;
import org.mellon.internal.http.Replies;

/** The style sheet or the script of our pages. */
public final class PageAsset {
    public static final String STYLE = "page.css";
    public static final String SCRIPT = "submit.js";

    private final String contentType;
    private final byte[] content;

    public PageAsset(String name, String mediaType) {
        this.contentType = mediaType + ";charset=UTF-8";
        try (InputStream stream = PageAsset.class.getResourceAsStream(name)) {
            this.content = Objects.requireNonNull(stream, name).readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void serve(Exchange exchange) throws IOException {
        Replies.body(exchange, 200, contentType, content);
    }
}
