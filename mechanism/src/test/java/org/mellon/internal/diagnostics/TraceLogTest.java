package org.mellon.internal.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class TraceLogTest {
    @TempDir
    Path directory;

    private static void trace(TraceLog log, String value, int lines) {
        Trace trace = log.begin();
        for (int i = 0; i < lines; i++) {
            trace.note("note", value);
        }
        log.end(trace);
    }

    @Test
    void fileIsOwnerOnlyAndBounded() throws IOException {
        Path file = Files.writeString(directory.resolve("trace"), "old");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
        TraceFile sink = new TraceFile(Optional.of(file));
        int size = (int) TraceFile.MAX_BYTES * 2 / 5;
        for (int i = 0; i < 10; i++) {
            sink.write(new byte[size]);
        }
        try (Stream<Path> files = Files.list(directory)) {
            assertThat(files).hasSize(2).allSatisfy(written -> {
                assertThat(Files.size(written)).isEqualTo(2L * size);
                assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(written)))
                        .isEqualTo("rw-------");
            });
        }
    }

    @Test
    void linkInTheFilesPlaceIsNotFollowed() throws IOException {
        Path target = Files.writeString(directory.resolve("target"), "");
        TraceLog log = new TraceLog(
                Optional.of(Files.createSymbolicLink(directory.resolve("trace"), target)
                        .toString()),
                true,
                Clock.systemUTC());
        trace(log, "x", 1);
        log.close();
        assertThat(target).isEmptyFile();
        assertThat(log.isOn()).isFalse();
    }

    @Test
    void offMakesNoTrace() {
        try (TraceLog log =
                new TraceLog(Optional.of(directory.resolve("trace").toString()), false, Clock.systemUTC())) {
            assertThat(log.begin()).isSameAs(Trace.OFF);
            trace(log, "x", 1);
        }
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void programReceivesTracesWithOutsideTextOnOneLine() {
        Path file = directory.resolve("piped trace");
        try (TraceLog log = new TraceLog(
                Optional.of("|dd bs=1000000 iflag=fullblock status=none 'of=" + file + "'"), true, Clock.systemUTC())) {
            trace(log, "a\n---- b", 1);
        }
        assertThat(file).content().endsWith("  note: a\\u000a---- b\n");
    }

    @Test
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void stalledProgramBlocksNobodyAndIsEnded() {
        try (TraceLog log = new TraceLog(Optional.of("|sleep 987"), true, Clock.systemUTC())) {
            for (int i = 0; i < 3 * TraceLog.MAX_WAITING; i++) {
                trace(log, "x".repeat(1000), 70);
            }
        }
        assertThat(ProcessHandle.current()
                        .children()
                        .filter(child -> child.info().commandLine().orElse("").endsWith("sleep 987")))
                .isEmpty();
    }

    @Test
    void oneTraceIsBounded() {
        RequestTrace trace = new RequestTrace(Instant.EPOCH);
        for (int i = 0; i < 1000; i++) {
            trace.note("note", "x".repeat(1000));
        }
        assertThat(trace.toString())
                .hasSizeLessThan(RequestTrace.MAX_LENGTH + 100)
                .endsWith("(cut short)\n");
    }
}
