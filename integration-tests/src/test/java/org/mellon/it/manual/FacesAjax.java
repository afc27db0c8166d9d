package org.mellon.it.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jsoup.Jsoup;
import org.jsoup.nodes.FormElement;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.Page;
import org.mellon.testidp.SamlMessage;

/** Does what faces.js does, since the scripted browser runs no JavaScript. */
final class FacesAjax {

    private FacesAjax() {}

    /** Returns the request that an Ajax button of the page sends, with the page's real view state. */
    static BrowserRequest press(Page page, String button, String text) {
        FormElement form = Jsoup.parse(page.body(), page.url()).expectForm("form");
        Map<String, String> fields = new LinkedHashMap<>();
        form.select("input[type=hidden]").forEach(input -> fields.put(input.attr("name"), input.val()));
        fields.put("text", text);
        fields.put("jakarta.faces.source", button);
        fields.put("jakarta.faces.behavior.event", "action");
        fields.put("jakarta.faces.partial.event", "click");
        fields.put("jakarta.faces.partial.ajax", "true");
        fields.put("jakarta.faces.partial.execute", button + " form");
        fields.put("jakarta.faces.partial.render", "outcome");
        return BrowserRequest.post(form.absUrl("action"), fields)
                .header("Faces-Request", "partial/ajax")
                .header("Accept", "*/*")
                .header("Sec-Fetch-Mode", "cors")
                .header("Sec-Fetch-Dest", "empty");
    }

    /** Returns the URL to which a partial response sends the window. */
    static String redirect(Page answer) {
        assertThat(answer.status()).as("%s", answer).isEqualTo(200);
        assertThat(answer.header("Content-Type").orElse("")).startsWith("text/xml");
        SamlMessage xml = SamlMessage.of(answer.body());
        assertThat(xml.type()).isEqualTo("partial-response");
        return xml.attribute("redirect", "url").orElseThrow(() -> new AssertionError(answer.body()));
    }
}
