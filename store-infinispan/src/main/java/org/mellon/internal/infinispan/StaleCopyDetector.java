package org.mellon.internal.infinispan;

import java.util.List;
import org.infinispan.notifications.Listener;
import org.infinispan.notifications.cachelistener.annotation.PartitionStatusChanged;
import org.infinispan.notifications.cachelistener.annotation.TopologyChanged;
import org.infinispan.notifications.cachelistener.event.PartitionStatusChangedEvent;
import org.infinispan.notifications.cachelistener.event.TopologyChangedEvent;
import org.infinispan.notifications.cachemanagerlistener.annotation.Merged;
import org.infinispan.notifications.cachemanagerlistener.event.MergeEvent;
import org.infinispan.partitionhandling.AvailabilityMode;

/**
 * Notices that the cluster may have carried on without this node, whose copy must then go: Infinispan does not always
 * empty it before refilling it. Public only because Infinispan calls it.
 */
@Listener
public final class StaleCopyDetector {
    private final Object self;
    private List<?> owners = List.of();
    private List<?> acknowledged = List.of();
    private volatile boolean lost;

    StaleCopyDetector(Object self) {
        this.self = self;
    }

    @TopologyChanged
    public void onTopologyChange(TopologyChangedEvent<?, ?> event) {
        ownersAre(event.getReadConsistentHashAtEnd().getMembers());
    }

    @PartitionStatusChanged
    public void onStatusChange(PartitionStatusChangedEvent<?, ?> event) {
        if (event.getAvailabilityMode() == AvailabilityMode.DEGRADED_MODE) {
            degraded();
        }
    }

    @Merged
    public void onMerge(MergeEvent event) {
        merged();
    }

    /** Begins again with an empty copy. */
    synchronized void reset() {
        owners = List.of();
        acknowledged = List.of();
        lost = false;
    }

    synchronized void ownersAre(List<?> now) {
        lost |= owners.contains(self) && !now.contains(self);
        owners = now;
    }

    /** Notes that all these owners have answered a roll call. */
    synchronized void acknowledgedBy(List<?> answered) {
        acknowledged = answered;
        if (owners.isEmpty()) {
            owners = answered;
        }
    }

    /** A degraded copy never wins a merge against one that has served. */
    synchronized void degraded() {
        acknowledged = List.of();
    }

    /**
     * A node that is cut off drops its peers one by one, and in between takes itself for the majority. Merged in that
     * state, its copy could be preferred to that of the real majority.
     */
    synchronized void merged() {
        lost |= !owners.containsAll(acknowledged);
    }

    boolean isLost() {
        return lost;
    }
}
