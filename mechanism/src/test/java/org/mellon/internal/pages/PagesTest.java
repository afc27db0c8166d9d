package org.mellon.internal.pages;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mellon.BeforeLoginEvent;
import org.mellon.internal.runtime.Site;
import org.mellon.testidp.BrowserRequest;

/** What no server affects, or what the shared servers of PagesIT cannot have. */
class PagesTest {
    @RegisterExtension
    final Site site = new Site();

    @Test
    void applicationsWordsStayTextInJson() {
        site.observer = event -> {
            if (event instanceof BeforeLoginEvent login) {
                login.refuse("\"a\\b\"\n");
            }
        };
        site.deploy();
        BrowserRequest response = site.logIn(site.browser.stopBefore("/postResponse"), "bob")
                .next()
                .orElseThrow();

        assertThat(site.browser
                        .send(response.header("X-Requested-With", "XMLHttpRequest"))
                        .body())
                .startsWith("{\"reason\":\"login-refused\",\"message\":\"\\\"a\\\\b\\\"\\u000a\",");
    }

    @Test
    void serversLanguageIsNotTheVisitors() {
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.GERMANY);
        try {
            site.deploy(site.bothIdps());

            assertThat(site.open("/mellon/nothing").text()).contains("There is no such page.");
            assertThat(site.open("/private").header("Content-Language")).hasValue("en");
        } finally {
            Locale.setDefault(before);
        }
    }
}
