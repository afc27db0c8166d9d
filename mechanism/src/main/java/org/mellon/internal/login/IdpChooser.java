package org.mellon.internal.login;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.io.IOException;
import java.text.Collator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.gate.ResolvedLocation;
import org.mellon.internal.gate.SpExchange;
import org.mellon.internal.http.Cookies;
import org.mellon.internal.http.Parameters;
import org.mellon.internal.http.Urls;
import org.mellon.internal.pages.Html;
import org.mellon.internal.pages.Pages;
import org.mellon.internal.saml.idp.IdentityProvider;

/** The page on which visitors find their organisation. The server searches, so it needs no script and stays small. */
final class IdpChooser {
    static final String REMEMBER = "Remember";
    static final int MAX_SHOWN = 30;

    private static final String COOKIE = "mellon-idp";
    private static final int MAX_QUERY = 100;
    private static final int MAX_LANGUAGES = 10;

    private final Cache<List<IdentityProvider>, IdpSearch> searches =
            CacheBuilder.newBuilder().weakKeys().maximumSize(16).build();

    static void remember(SpExchange exchange, String entityId) {
        Cookies.setAtEndpoints(exchange, COOKIE, Urls.component(entityId), Duration.ofDays(365));
    }

    static Optional<IdentityProvider> lastChoice(SpExchange exchange, ResolvedLocation login) {
        return Cookies.values(exchange.request(), COOKIE).stream()
                .findFirst()
                .flatMap(value -> Parameters.peek("IdP=" + value, "IdP"))
                .flatMap(entityId -> IdpChoice.ifUsable(login, entityId));
    }

    void show(SpExchange exchange, ResolvedLocation login, LoginRequest wish) throws Refusal, IOException {
        String typed = exchange.query().get("q").orElse("").strip();
        String query = typed.substring(0, Math.min(typed.length(), MAX_QUERY));
        List<Locale> languages = Collections.list(exchange.request().getLocales()).stream()
                .limit(MAX_LANGUAGES)
                .toList();
        List<IdentityProvider> found = searches.asMap()
                .computeIfAbsent(login.sp().idps().all(), IdpSearch::new)
                .find(query);

        Html page = Pages.begin(exchange, "Choose your organisation", "");
        Optional<IdentityProvider> last = lastChoice(exchange, login);
        if (last.isPresent() && query.isEmpty()) {
            list(page.add("<h2>Your last choice</h2>"), exchange, wish, List.of(last.get()), languages);
        }
        page.add("<form method=\"get\" action=\"{}\" role=\"search\">", exchange.endpointUrl() + "login")
                .hidden("ReturnTo", wish.returnTo());
        wish.hint().ifPresent(hint -> page.hidden(LoginRequest.HINT, hint));
        if (wish.forced()) {
            page.hidden("ForceAuthn", "true");
        }
        page.add("<label for=\"q\">Name or domain</label><div class=\"search\">")
                .add(
                        "<input id=\"q\" name=\"q\" type=\"search\" maxlength=\"" + MAX_QUERY + "\" value=\"{}\""
                                + (last.isEmpty() || !query.isEmpty() ? " autofocus>" : ">"),
                        query)
                .add("<button type=\"submit\">Search</button></div></form>")
                .add("<p class=\"detail\" role=\"status\">{}</p>", summary(found.size()));
        List<IdentityProvider> shown = new ArrayList<>(found.subList(0, Math.min(found.size(), MAX_SHOWN)));
        if (query.isEmpty()) {
            shown.sort(Comparator.comparing(
                    idp -> IdpSearch.name(idp, languages),
                    Collator.getInstance(exchange.request().getLocale())));
        }
        list(page, exchange, wish, shown, languages);
        Pages.send(exchange, 200, page, false);
    }

    private static String summary(int count) {
        if (count == 0) {
            return "No organisation matches. Try a shorter name, or the domain of your e-mail address.";
        }
        return count > MAX_SHOWN
                ? String.format(
                        Locale.ENGLISH,
                        "The first %d of %,d organisations. Search to narrow them down.",
                        MAX_SHOWN,
                        count)
                : count + (count == 1 ? " organisation" : " organisations");
    }

    private static void list(
            Html page, SpExchange exchange, LoginRequest wish, List<IdentityProvider> idps, List<Locale> languages) {
        page.add("<ul class=\"choices\">");
        for (IdentityProvider idp : idps) {
            page.add(
                    "<li><a href=\"{}\"><bdi>{}</bdi> <span class=\"detail\">{}</span></a></li>",
                    Urls.withParameter(wish.at(idp.entityId()).url(exchange), REMEMBER, "true"),
                    IdpSearch.name(idp, languages),
                    idp.domains().stream().findFirst().orElse(""));
        }
        page.add("</ul>");
    }
}
