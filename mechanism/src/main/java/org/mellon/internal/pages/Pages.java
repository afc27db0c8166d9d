package org.mellon.internal.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Map;
import org.mellon.internal.http.Bodies;
import org.mellon.internal.http.Exchange;
import org.mellon.internal.http.Replies;
import org.mellon.internal.http.SavedForm;
import org.mellon.internal.http.Urls;

/**
 * Our own pages. Style and script are files under the endpoint path, so that a policy of {@code 'self'} allows them,
 * and each page works without either.
 */
public final class Pages {
    public static final String CONTENT_TYPE = "text/html;charset=UTF-8";

    private static final String POLICY = "default-src 'none'; style-src 'self'; script-src 'self'; base-uri 'none'";

    private Pages() {}

    /** May be framed, since IdPs run logouts in frames. */
    public static void post(Exchange exchange, String action, Map<String, String> fields) throws IOException {
        Html page = begin(exchange, "Continuing to your organisation", "")
                .add("<form method=\"post\" action=\"{}\">", action);
        fields.forEach(page::hidden);
        send(exchange, 200, submitting(exchange, page), true);
    }

    public static void replay(Exchange exchange, String action, SavedForm form) throws IOException {
        Html page = begin(exchange, "Sending your form", "");
        if (!form.fileNames().isEmpty()) {
            page.add(
                    "<p id=\"files-lost\" role=\"alert\">This browser cannot attach your files again, so the form will"
                            + " go without them: {}</p>",
                    String.join(", ", form.fileNames()));
        }
        page.add(
                "<form method=\"post\" action=\"{}\" enctype=\"{}\" accept-charset=\"{}\">",
                action,
                form.multipart() ? Bodies.MULTIPART : Bodies.FORM,
                form.charset());
        for (SavedForm.Field field : form.fields()) {
            field.upload()
                    .ifPresentOrElse(
                            file -> page.add(
                                    "<input type=\"file\" hidden name=\"{}\" data-file=\"{}\" data-type=\"{}\" data-content=\"{}\">",
                                    field.name(),
                                    file.fileName(),
                                    file.contentType(),
                                    field.value()),
                            () -> page.hidden(field.name(), field.value()));
        }
        send(exchange, 200, submitting(exchange, page), false);
    }

    private static Html submitting(Exchange exchange, Html form) {
        return form.add("<p>If nothing happens, use the button.</p><button type=\"submit\">Continue</button></form>")
                .add("<script src=\"{}\"></script>", asset(exchange, PageAsset.SCRIPT));
    }

    public static void forward(Exchange exchange, String url) throws IOException {
        send(exchange, 200, begin(exchange, "Signing you in", url).button("Continue", url), true);
    }

    public static void signedOut(Exchange exchange) throws IOException {
        send(exchange, 200, begin(exchange, "You are signed out", "").button("Continue", exchange.home()), true);
    }

    public static void notSignedOut(Exchange exchange) throws IOException {
        send(
                exchange,
                503,
                begin(exchange, "You could not be signed out", "").add("<p>Close your browser to be safe.</p>"),
                true);
    }

    public static void partlySignedOut(Exchange exchange, String returnTo) throws IOException {
        Html page = begin(exchange, "You are signed out of this application", "")
                .add(
                        "<p>Your organisation did not confirm that you are signed out everywhere else. Close your browser to be safe.</p>");
        send(exchange, 200, page.button("Continue", returnTo), true);
    }

    /**
     * Starts a page.
     *
     * @param next where the browser goes at once; empty to stay
     */
    public static Html begin(Exchange exchange, String title, String next) {
        Html page = new Html()
                .add("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")
                .add("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">");
        if (!next.isEmpty()) {
            page.add("<meta http-equiv=\"refresh\" content=\"0;url={}\">", next);
        }
        return page.add(
                        "<title>{}</title>\n<link rel=\"stylesheet\" href=\"{}\">",
                        title,
                        asset(exchange, PageAsset.STYLE))
                .add("</head>\n<body>\n<main>\n<h1>{}</h1>", title);
    }

    private static String asset(Exchange exchange, String name) {
        return Urls.component(exchange.endpointPath()) + name;
    }

    public static void send(Exchange exchange, int status, Html page, boolean framable) throws IOException {
        exchange.response()
                .setHeader("Content-Security-Policy", framable ? POLICY : POLICY + "; frame-ancestors 'self'");
        Replies.body(
                exchange,
                status,
                CONTENT_TYPE,
                page.add("</main>\n</body>\n</html>").toString().getBytes(UTF_8));
    }
}
