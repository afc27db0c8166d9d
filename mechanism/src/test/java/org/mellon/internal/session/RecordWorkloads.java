package org.mellon.internal.session;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mellon.internal.config.Faults;
import org.mellon.internal.config.Settings;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.identity.Identity;
import org.mellon.limits.Workloads;

/** Large store records. */
public final class RecordWorkloads implements Workloads {
    @Override
    public List<Excess> excesses() {
        byte[] claims256Mebibytes = {RecordWriter.VERSION, 5, -1, -1, -1, 0x7f};
        return List.of(
                new Excess(
                        "field length",
                        "longer than its record",
                        () -> OneTimeFormats.SAVED_POST.decode(claims256Mebibytes)),
                new Excess("sessions in memory", "store-full", RecordWorkloads::signInWithoutEnd));
    }

    private static void signInWithoutEnd() throws Refusal {
        Clock clock = Clock.systemUTC();
        try (Stores stores = Stores.start("/full", Settings.DEFAULTS, clock, new Faults())) {
            for (int user = 0; ; user++) {
                stores.sessions().find(stores.sessions().create(Logins.session("user" + user, clock)));
            }
        }
    }

    @Override
    public List<Growth> growths() {
        return List.of(new Growth("Session record: attributes", 30, size -> {
            Map<String, List<String>> attributes = IntStream.range(0, size)
                    .boxed()
                    .collect(Collectors.toMap(i -> "name-" + i, i -> List.of("one", "two")));
            Identity identity = new Identity("idp", "id", null, null, Instant.EPOCH, null, attributes);
            Session.Origin origin = new Session.Origin("sp", "scope", "trust", "key", "response", "/", null);
            byte[] record = SessionFormat.SESSION.encode(
                    new Session(identity, "alice", Set.of(), origin, Instant.EPOCH, Instant.MAX, null, null, Set.of()));
            return () -> SessionFormat.SESSION.decode(record);
        }));
    }
}
