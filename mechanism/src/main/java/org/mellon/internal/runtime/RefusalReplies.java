package org.mellon.internal.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.LoginSettings;
import org.mellon.internal.config.Resource;
import org.mellon.internal.config.Settings;
import org.mellon.internal.config.TextFiles;
import org.mellon.internal.diagnostics.Reason;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.gate.AuditLog;
import org.mellon.internal.gate.SpExchange;
import org.mellon.internal.http.HttpReason;
import org.mellon.internal.http.Replies;
import org.mellon.internal.http.RequestKind;
import org.mellon.internal.http.Urls;
import org.mellon.internal.logout.LogoutEndpoint;
import org.mellon.internal.pages.Html;
import org.mellon.internal.pages.Pages;
import org.mellon.internal.saml.Logouts;
import org.mellon.internal.saml.SamlReason;

/** Tells the visitor of a refusal, in the form that their client understands and without the operator's details. */
final class RefusalReplies {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(\\w+)}}");
    private static final List<String> PLACEHOLDERS = List.of("status", "reason", "summary", "reference", "retryUrl");

    private final AuditLog audit;
    private final Logouts logouts;
    private final Optional<String> template;

    RefusalReplies(AuditLog audit, Logouts logouts, Optional<String> template) {
        this.audit = audit;
        this.logouts = logouts;
        this.template = template;
    }

    static Optional<String> readTemplate(Settings root, Faults faults) {
        Optional<Resource.Local> file = root.get(LoginSettings.ERROR_PAGE);
        String origin = root.origin(LoginSettings.ERROR_PAGE);
        try {
            String template = file.isPresent() ? TextFiles.read(file.get()) : "";
            PLACEHOLDER
                    .matcher(template)
                    .results()
                    .filter(placeholder -> !PLACEHOLDERS.contains(placeholder.group(1)))
                    .forEach(unknown -> faults.error(
                            origin,
                            "The page has the unknown placeholder " + unknown.group() + ".",
                            "Use one of " + PLACEHOLDERS + "."));
            return file.map(given -> template);
        } catch (IOException e) {
            faults.error(origin, "The page cannot be read: " + e + ".", "Name an HTML file or a classpath: resource.");
            return Optional.empty();
        }
    }

    /** Records a refusal that the application, not we, will answer. */
    void report(SpExchange exchange, Refusal refusal) {
        audit.refusal(exchange, refusal);
    }

    void answer(SpExchange exchange, Refusal refusal) throws IOException {
        String reference = audit.refusal(exchange, refusal);
        Reason reason = refusal.reason();
        int status = reason.advice().status();
        String summary = refusal.summary();
        exchange.response().setHeader("Mellon-Reason", reason.code());
        Optional<String> ownPage = ownPage(exchange, reason);
        if (ownPage.isPresent()) {
            Replies.redirect(exchange, exchange.configuredUrl(ownPage.get()));
        } else if (exchange.isAtEndpoint() && LogoutEndpoint.isSoap(exchange)) {
            // SOAP 1.1 has one status for all faults; the fault's code says whose it is.
            String text = summary + " (" + reason.code() + ", " + reference + ")";
            Replies.body(exchange, 500, Replies.XML, logouts.soapFault(status >= 500, text));
        } else if (!RequestKind.isNavigation(exchange)) {
            Replies.body(
                    exchange,
                    status,
                    "application/json",
                    json(exchange, reason, reference).getBytes(UTF_8));
        } else if (exchange.isSigningOut()) {
            Pages.notSignedOut(exchange);
        } else if (template.isPresent()) {
            List<String> values =
                    List.of(Integer.toString(status), reason.code(), summary, reference, exchange.retryUrl());
            String page = PLACEHOLDER
                    .matcher(template.get())
                    .replaceAll(found ->
                            Matcher.quoteReplacement(Html.text(values.get(PLACEHOLDERS.indexOf(found.group(1))))));
            Replies.body(exchange, status, Pages.CONTENT_TYPE, page.getBytes(UTF_8));
        } else {
            Html page = Pages.begin(exchange, title(status), "")
                    .add("<p>{}</p>", summary)
                    .button("Try again", exchange.retryUrl())
                    .add(
                            "<p class=\"detail\">If it happens again, give your help desk the reference <code>{}</code> and the"
                                    + " reason <code>{}</code>.</p>",
                            reference,
                            reason.code());
            Pages.send(exchange, status, page, true);
        }
    }

    private static Optional<String> ownPage(SpExchange exchange, Reason reason) {
        if (reason == HttpReason.COOKIES_MISSING) {
            return exchange.location().get(LoginSettings.NO_COOKIE_ERROR_PAGE);
        }
        return reason == SamlReason.STATUS_NOT_SUCCESS && !exchange.isAtEndpoint("paosResponse")
                ? exchange.location().get(LoginSettings.NO_SUCCESS_ERROR_PAGE)
                : Optional.empty();
    }

    private static String title(int status) {
        return switch (status) {
            case 401 -> "You are not signed in";
            case 403 -> "Access denied";
            case 404 -> "Page not found";
            default -> status >= 500 ? "Signing in is unavailable" : "We could not continue";
        };
    }

    /** Only our own texts and an encoded URL go in, and only the texts can hold a quotation mark. */
    private static String json(SpExchange exchange, Reason reason, String reference) {
        boolean needsLogin = reason == HttpReason.LOGIN_REQUIRED || reason == HttpReason.AJAX_LOGIN_REQUIRED;
        return "{\"reason\":\"" + reason.code() + "\",\"message\":\""
                + reason.advice().summary().replace("\"", "\\\"")
                + "\",\"reference\":\"" + reference + "\""
                + (needsLogin ? ",\"loginUrl\":\"" + Urls.printable(exchange.retryUrl()) + "\"}" : "}");
    }
}
