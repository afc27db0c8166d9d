package org.mellon.benchmarks;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SessionBenchmark {
    @Test
    void growToAMillionSessions() throws IOException {
        try (Report report = new Report("Sessions in the local store, in a heap of 4 GB")) {
            for (int size : List.of(10_000, 100_000, 1_000_000)) {
                Map<String, Double> figures = Fork.run(SessionLoad.class, "4g", size);
                String among = String.format(Locale.ROOT, "%,d sessions: ", size);
                report.atMost(among + "heap for each", figures.get("stored"), "bytes", 2048);
                report.figure(among + "the same, all used within a minute", figures.get("used"), "bytes");
                report.figure(among + "look-up of one of 1,000 active", figures.get("active"), "us CPU");
                report.figure(among + "look-up of any", figures.get("any"), "us CPU");
                report.figure(among + "logout by subject", figures.get("logout"), "us CPU");
            }
        }
    }
}
