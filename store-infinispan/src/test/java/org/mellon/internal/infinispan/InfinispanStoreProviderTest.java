package org.mellon.internal.infinispan;

import static org.assertj.core.api.Assertions.assertThat;

import org.infinispan.commons.util.Version;
import org.junit.jupiter.api.Test;

class InfinispanStoreProviderTest {

    @Test
    void errorsAskForTheVersionThatWeBring() {
        assertThat(InfinispanStoreProvider.VERSION).isEqualTo(Version.getMajorMinor());
    }
}
