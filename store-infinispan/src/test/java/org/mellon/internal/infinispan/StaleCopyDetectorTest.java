package org.mellon.internal.infinispan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class StaleCopyDetectorTest {
    private final StaleCopyDetector staleCopy = new StaleCopyDetector("self");

    @BeforeEach
    void joinTwoOthers() {
        staleCopy.ownersAre(List.of("a", "b"));
        staleCopy.ownersAre(List.of("a", "b", "self"));
        staleCopy.acknowledgedBy(List.of("a", "b", "self"));
    }

    @Test
    void copyStaysLostThoughTheNodeBecomesAnOwnerAgain() {
        assertThat(staleCopy.isLost()).isFalse();
        staleCopy.ownersAre(List.of("a", "b"));
        staleCopy.ownersAre(List.of("a", "b", "self"));
        assertThat(staleCopy.isLost()).isTrue();
    }

    @Test
    void majorityThatNeverAnsweredLosesItsCopyInAMerge() {
        staleCopy.ownersAre(List.of("b", "self"));
        staleCopy.merged();
        assertThat(staleCopy.isLost()).isTrue();
    }

    @Test
    void majorityThatAnsweredKeepsItsCopy() {
        staleCopy.ownersAre(List.of("b", "self"));
        staleCopy.acknowledgedBy(List.of("b", "self"));
        staleCopy.merged();
        assertThat(staleCopy.isLost()).isFalse();
    }

    @Test
    void degradedCopyIsLeftToTheMerge() {
        staleCopy.ownersAre(List.of("b", "self"));
        staleCopy.degraded();
        staleCopy.merged();
        assertThat(staleCopy.isLost()).isFalse();
    }
}
