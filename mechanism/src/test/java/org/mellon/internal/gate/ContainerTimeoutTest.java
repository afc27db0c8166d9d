package org.mellon.internal.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mellon.internal.runtime.Site;

class ContainerTimeoutTest {
    @RegisterExtension
    final Site site = new Site();

    private String callerAfter(int minutes) {
        site.skip(Duration.ofMinutes(minutes));
        return site.callerWith(site.cookie());
    }

    @Test
    void loginFollowsATimeoutThatIsSetAfterOurStart() {
        site.deploy("idleTimeout=Container");
        site.sessionTimeout = 10;
        site.logIn("alice");

        assertThat(List.of(callerAfter(9), callerAfter(9), callerAfter(11)))
                .containsExactly("alice", "alice", "nobody");
    }

    @Test
    void apacheFileCanAskForItToo(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("mellon.conf"),
                "<Location /app>\nMellonEnable info\nMellonSessionIdleTimeout container\n</Location>\n");
        site.deploy("config=" + file);
        site.logIn("alice");

        assertThat(List.of(callerAfter(29), callerAfter(31))).containsExactly("alice", "nobody");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, -1})
    void httpSessionThatNeverTimesOutSetsNoLimit(int timeout) {
        site.sessionTimeout = timeout;
        site.deploy("idleTimeout=container");
        site.logIn("alice");

        assertThat(callerAfter(600)).isEqualTo("alice");
    }

    @Test
    void misspeltWordIsRefusedWithTheRightOne() {
        assertThatThrownBy(() -> site.deploy("idleTimeout=containr")).hasMessageContaining("or container for web.xml");
    }

    @ParameterizedTest
    @CsvSource({
        "20, sessionLength=1d, 1",
        "20, idleTimeout=21m, 1",
        "20, idleTimeout=20m, 0",
        "20, idleTimeout=container, 0",
        "20, sessionLength=20m, 0",
        "0, sessionLength=1d, 0"
    })
    void warnsOnlyWhereALoginOutlastsTheTimeout(int timeout, String setting, int warnings) {
        site.sessionTimeout = timeout;
        site.deploy(setting);
        List<String> logged = new ArrayList<>();
        Logger log = Logger.getLogger("org.mellon");
        log.setFilter(line -> logged.add(line.getMessage()));
        try {
            site.runtime().containerEvents().timeoutChosen();
        } finally {
            log.setFilter(null);
        }

        assertThat(logged)
                .filteredOn(line -> line.contains("idleTimeout=container"))
                .hasSize(warnings);
    }
}
