package org.mellon.internal.pages;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mellon.internal.runtime.Site;

/** What needs the JVM's own language changed, which the shared servers of PagesIT cannot have. */
class PagesTest {
    @RegisterExtension
    final Site site = new Site();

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
