package org.mellon.limits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.mellon.internal.config.ConfigurationException;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.saml.keys.TrustException;

/** Input beyond each parser's limit is refused by name, in a heap that could not hold it parsed. */
class SmallHeapCheck {
    @Test
    void heapIsSmall() {
        assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(64 << 20);
    }

    @TestFactory
    Stream<DynamicTest> excessIsRefused() {
        return Workloads.all()
                .flatMap(workloads -> workloads.excesses().stream())
                .map(excess -> DynamicTest.dynamicTest(
                        excess.name(),
                        () -> assertThatThrownBy(excess.parse()::execute, excess.name())
                                .isInstanceOfAny(Refusal.class, TrustException.class, ConfigurationException.class)
                                .hasMessageContaining(excess.message())));
    }
}
