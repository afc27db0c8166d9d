package org.mellon.internal.gate;

import java.io.IOException;
import java.util.List;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.http.HttpReason;

/** What answers at one name under the endpoint path. It always ends the request. */
public interface SpEndpoint {
    void handle(SpExchange exchange) throws Refusal, IOException;

    static void requireMethod(SpExchange exchange, String... allowed) throws Refusal {
        String method = exchange.request().getMethod();
        if (!List.of(allowed).contains(method)) {
            exchange.response().setHeader("Allow", String.join(", ", allowed));
            throw HttpReason.METHOD_NOT_ALLOWED.refusal(String.join(" or ", allowed), method);
        }
    }
}
