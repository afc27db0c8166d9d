package org.mellon.internal.saml.idp.metadata;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.limits.Workloads.repeat;

import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.function.Executable;
import org.mellon.limits.Workloads;

/** Large metadata. */
public final class MetadataWorkloads implements Workloads {
    private static final String START = Documents.group("").replace("</EntitiesDescriptor>", "");

    @Override
    public List<Excess> excesses() {
        String text = "x".repeat(8192);
        return List.of(
                new Excess("endless comment", "tag or comment", endless("<!--", i -> text)),
                new Excess("endless XML attribute", "tag or comment", endless("<a b='", i -> text)),
                new Excess("endless nesting", "nests deeper", endless("", i -> "<a>")),
                new Excess("endless new names", "XML names", endless("", i -> "<a" + i + "/>")),
                new Excess(
                        "endless long names", "XML names", endless("", i -> "<a" + i + text.substring(0, 900) + "/>")));
    }

    @Override
    public List<Growth> growths() {
        return List.of(new Growth("Signed metadata: IdPs", 500, size -> {
            byte[] xml = Documents.signed(Documents.group(
                            "ID='all'", repeat(size, i -> Documents.idp("https://idp" + i + ".example", Documents.A))))
                    .getBytes(UTF_8);
            return () -> assertThat(
                            Documents.read(xml, false, Documents.FEDERATION).size())
                    .isEqualTo(size);
        }));
    }

    private static Executable endless(String head, IntFunction<String> piece) {
        return () -> new MetadataReader(List.of(), false)
                .read("the document", () -> Workloads.endless(START + head, piece), Documents.NOW);
    }
}
