package org.mellon.internal.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.xml.sax.SAXException;

class SafeXmlTest {

    private final SafeXml xml = SafeXml.MESSAGES;

    @Test
    void namesThatStrangersSendDoNotPileUp() throws SAXException {
        WeakReference<String> name = new WeakReference<>(rootName("<n" + UUID.randomUUID() + "/>"));
        for (int i = 0; i < 300; i++) {
            rootName("<a>" + "x".repeat(1024) + "</a>");
        }

        System.gc();
        assertThat(name.get()).isNull();
        Reference.reachabilityFence(xml);
    }

    private String rootName(String document) throws SAXException {
        return xml.parse(document.getBytes(UTF_8)).getDocumentElement().getLocalName();
    }
}
