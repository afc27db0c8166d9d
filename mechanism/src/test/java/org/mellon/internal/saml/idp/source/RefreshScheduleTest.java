package org.mellon.internal.saml.idp.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefreshScheduleTest {

    @ParameterizedTest
    @CsvSource({"1,5000", "2,10000", "4,40000", "30,600000"})
    void nodesThatFailTogetherRetryLaterEachTimeAndApart(int failures, long longestMillis) {
        List<RefreshSchedule> nodes = Stream.generate(() -> new RefreshSchedule(true, Duration.ofHours(1)))
                .limit(100)
                .toList();
        for (int i = 0; i < failures; i++) {
            nodes.forEach(node -> node.failed(Instant.EPOCH));
        }

        assertThat(due(nodes, longestMillis / 2 - 1)).isZero();
        assertThat(due(nodes, longestMillis * 3 / 4)).isBetween(1L, 99L);
        assertThat(due(nodes, longestMillis)).isEqualTo(100);
    }

    private static long due(List<RefreshSchedule> nodes, long millis) {
        return nodes.stream()
                .filter(node -> node.isDue(Instant.ofEpochMilli(millis)))
                .count();
    }
}
