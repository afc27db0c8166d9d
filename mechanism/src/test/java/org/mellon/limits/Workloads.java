package org.mellon.limits;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Iterators;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;
import org.mellon.internal.config.ConfigWorkloads;
import org.mellon.internal.runtime.HttpWorkloads;
import org.mellon.internal.saml.SamlWorkloads;
import org.mellon.internal.saml.idp.metadata.MetadataWorkloads;
import org.mellon.internal.session.RecordWorkloads;

/** Large inputs for the parsers of one package. */
public interface Workloads {
    /**
     * Input beyond a limit.
     *
     * @param message part of what the refusal must say
     */
    record Excess(String name, String message, Executable parse) {}

    /** Prepares an input of a given size, and returns the work of parsing it. */
    interface Input {
        Executable ofSize(int size) throws Exception;
    }

    /** Input that is accepted at its usual size and at ten times that. */
    record Growth(String name, int usualSize, Input input) {}

    List<Excess> excesses();

    List<Growth> growths();

    static Stream<Workloads> all() {
        return Stream.of(
                new SamlWorkloads(),
                new HttpWorkloads(),
                new MetadataWorkloads(),
                new ConfigWorkloads(),
                new RecordWorkloads());
    }

    static String repeat(int count, IntFunction<String> piece) {
        return IntStream.range(0, count).mapToObj(piece).collect(Collectors.joining());
    }

    /** Returns a stream of the head, and then of pieces without end. */
    static InputStream endless(String head, IntFunction<String> piece) {
        Iterator<ByteArrayInputStream> pieces = IntStream.iterate(-1, i -> i + 1)
                .mapToObj(i -> new ByteArrayInputStream((i < 0 ? head : piece.apply(i)).getBytes(UTF_8)))
                .iterator();
        return new SequenceInputStream(Iterators.asEnumeration(pieces)) {
            @Override
            public void close() {
                // The inherited one would visit every remaining piece.
            }
        };
    }
}
