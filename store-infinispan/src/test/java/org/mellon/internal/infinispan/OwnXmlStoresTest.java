package org.mellon.internal.infinispan;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.mellon.internal.config.Resource;
import org.mellon.internal.config.Settings;
import org.mellon.internal.config.StoreSettings;
import org.mellon.internal.session.Stores;
import org.mellon.internal.session.StoresContract;

@Tag("slow")
class OwnXmlStoresTest extends StoresContract {
    @TempDir
    static Path directory;

    @Override
    protected List<Stores> startNodes() throws IOException {
        return List.of(start("/app", discoveringByFiles()), start("/app", discoveringByFiles()));
    }

    @Override
    protected Stores startNeighbour() throws IOException {
        return start("/other", discoveringByFiles());
    }

    private Settings discoveringByFiles() throws IOException {
        return settings(directory, """
                <jgroups>
                  <stack name="files" extends="mellon">
                    <TCP bind_addr="127.0.0.1" bind_port="%d" stack.combine="COMBINE"/>
                    <FILE_PING location="%s" stack.combine="REPLACE" stack.position="TCPPING"/>
                  </stack>
                </jgroups>
                <cache-container><transport cluster="hr" stack="files"/></cache-container>
                """.formatted(Loopback.freePort(), directory.resolve("members")));
    }

    /** Saves the file as a Windows editor might. */
    static Settings settings(Path directory, String content) throws IOException {
        String xml = "<?xml version='1.0' encoding='UTF-16'?>\n<infinispan>" + content + "</infinispan>";
        Path file = Files.createTempFile(directory, "infinispan", ".xml");
        Files.writeString(file, xml.replace("\n", "\r\n"), StandardCharsets.UTF_16);
        return BASE.with(StoreSettings.INFINISPAN_CONFIG, Optional.of(new Resource.File(file)))
                .with(StoreSettings.CLUSTER_SIZE, Optional.of(2))
                .with(StoreSettings.CLUSTER_SECRET, Optional.of(Loopback.SECRET));
    }
}
