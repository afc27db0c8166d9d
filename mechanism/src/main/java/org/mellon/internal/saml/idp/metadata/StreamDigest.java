package org.mellon.internal.saml.idp.metadata;

import java.io.OutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.xml.security.exceptions.XMLSecurityException;
import org.apache.xml.security.stax.ext.stax.XMLSecAttribute;
import org.apache.xml.security.stax.ext.stax.XMLSecEvent;
import org.apache.xml.security.stax.ext.stax.XMLSecEventFactory;
import org.apache.xml.security.stax.ext.stax.XMLSecNamespace;
import org.apache.xml.security.stax.ext.stax.XMLSecStartElement;
import org.apache.xml.security.stax.impl.stax.XMLSecAttributeImpl;
import org.apache.xml.security.stax.impl.stax.XMLSecStartElementImpl;
import org.apache.xml.security.stax.impl.transformer.canonicalizer.Canonicalizer20010315_Excl;
import org.apache.xml.security.stax.impl.transformer.canonicalizer.Canonicalizer20010315_ExclOmitCommentsTransformer;
import org.apache.xml.security.stax.impl.transformer.canonicalizer.Canonicalizer20010315_OmitCommentsTransformer;
import org.apache.xml.security.stax.impl.transformer.canonicalizer.CanonicalizerBase;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.saml.keys.Fingerprints;
import org.mellon.internal.saml.keys.TrustException;

/**
 * Digests a document with Santuario's StAX canonicalisers. Its complete StAX processor is not used, as that needs JAXB
 * and cannot follow a reference to the whole document.
 */
final class StreamDigest {
    private static final int MAX_HELD = 64 * 1024;
    private static final int MAX_NAMESPACES = 20_000;

    private final List<XMLSecEvent> held = new ArrayList<>();
    private final Map<String, Map<String, XMLSecNamespace>> namespaces = new HashMap<>();
    private int heldSize;
    private int namespaceCount;
    private @Nullable XMLSecStartElement open;
    private @Nullable CanonicalizerBase canonicalizer;
    private @Nullable Sink sink;
    private boolean wholeDocument;

    /** Takes the reader's event. Events are held back until the signature has said how to digest them. */
    void accept(XMLStreamReader reader) throws XMLStreamException, TrustException {
        XMLSecEvent event = convert(reader);
        if (event == null) {
            return;
        }
        if (canonicalizer == null) {
            heldSize += 1 + (event.isCharacters() ? reader.getTextLength() : 0);
            heldSize += event.isProcessingInstruction() ? reader.getPIData().length() : 0;
            if (heldSize > MAX_HELD) {
                throw new TrustException("The metadata has too much text before its signature.");
            }
            held.add(event);
        } else if (wholeDocument || open != null || event.isEndElement()) {
            canonicalizer.transform(event);
        }
    }

    void start(SignedReference reference) throws XMLStreamException {
        wholeDocument = reference.wholeDocument();
        sink = new Sink(Fingerprints.digest(reference.digestAlgorithm()));
        // A reference within a document never covers comments, whichever canonicalisation it names.
        CanonicalizerBase chosen = reference.exclusive()
                ? new Canonicalizer20010315_ExclOmitCommentsTransformer()
                : new Canonicalizer20010315_OmitCommentsTransformer();
        try {
            if (reference.exclusive()) {
                chosen.setProperties(
                        Map.of(Canonicalizer20010315_Excl.INCLUSIVE_NAMESPACES_PREFIX_LIST, reference.prefixes()));
            }
            chosen.setOutputStream(sink);
        } catch (XMLSecurityException e) {
            throw new XMLStreamException(e);
        }
        boolean covered = wholeDocument;
        for (XMLSecEvent event : held) {
            covered |= event.isStartElement();
            if (covered) {
                chosen.transform(event);
            }
        }
        canonicalizer = chosen;
    }

    byte[] finish() {
        return Objects.requireNonNull(sink).finish();
    }

    private @Nullable XMLSecEvent convert(XMLStreamReader reader) throws TrustException {
        int event = reader.getEventType();
        if (MetadataCursor.isText(event)) {
            return XMLSecEventFactory.createXmlSecCharacters(
                    reader.getTextCharacters(), reader.getTextStart(), reader.getTextLength());
        }
        if (event == XMLStreamConstants.START_ELEMENT) {
            open = startElement(reader);
            return open;
        }
        if (event == XMLStreamConstants.END_ELEMENT) {
            XMLSecStartElement closed = Objects.requireNonNull(open);
            open = closed.getParentXMLSecStartElement();
            return XMLSecEventFactory.createXmlSecEndElement(closed.getName());
        }
        return event == XMLStreamConstants.PROCESSING_INSTRUCTION
                ? XMLSecEventFactory.createXMLSecProcessingInstruction(reader.getPITarget(), reader.getPIData())
                : null;
    }

    private XMLSecStartElement startElement(XMLStreamReader reader) throws TrustException {
        List<XMLSecNamespace> declared = new ArrayList<>(reader.getNamespaceCount());
        for (int i = 0; i < reader.getNamespaceCount(); i++) {
            declared.add(namespace(reader.getNamespacePrefix(i), reader.getNamespaceURI(i)));
        }
        List<XMLSecAttribute> attributes = new ArrayList<>(reader.getAttributeCount());
        for (int i = 0; i < reader.getAttributeCount(); i++) {
            QName name = reader.getAttributeName(i);
            XMLSecNamespace ofAttribute = namespace(name.getPrefix(), name.getNamespaceURI());
            attributes.add(new XMLSecAttributeImpl(name, reader.getAttributeValue(i)) {
                @Override
                public XMLSecNamespace getAttributeNamespace() {
                    return ofAttribute;
                }
            });
        }
        XMLSecNamespace ofElement = namespace(reader.getPrefix(), reader.getNamespaceURI());
        return new XMLSecStartElementImpl(reader.getName(), attributes, declared, open) {
            @Override
            public XMLSecNamespace getElementNamespace() {
                return ofElement;
            }
        };
    }

    // Santuario's own table of namespaces is global, never shrinks and is only partly locked, so it is asked seldom.
    private XMLSecNamespace namespace(@Nullable String prefix, @Nullable String uri) throws TrustException {
        Map<String, XMLSecNamespace> byUri = namespaces.computeIfAbsent(prefix, unused -> new HashMap<>());
        XMLSecNamespace namespace = byUri.get(uri);
        if (namespace == null) {
            if (++namespaceCount > MAX_NAMESPACES) {
                throw new TrustException("The metadata declares too many different namespaces.");
            }
            synchronized (StreamDigest.class) {
                namespace = XMLSecEventFactory.createXMLSecNamespace(prefix, uri);
            }
            byUri.put(uri, namespace);
        }
        return namespace;
    }

    /** The canonicaliser writes byte by byte, which the JDK's locked streams make several times slower. */
    private static final class Sink extends OutputStream {
        private final MessageDigest digest;
        private final byte[] buffer = new byte[8192];
        private int size;

        Sink(MessageDigest digest) {
            this.digest = digest;
        }

        @Override
        public void write(int value) {
            if (size == buffer.length) {
                flush();
            }
            buffer[size++] = (byte) value;
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            if (length > buffer.length - size) {
                flush();
                digest.update(bytes, offset, length);
            } else {
                System.arraycopy(bytes, offset, buffer, size, length);
                size += length;
            }
        }

        @Override
        public void flush() {
            digest.update(buffer, 0, size);
            size = 0;
        }

        byte[] finish() {
            flush();
            return digest.digest();
        }
    }
}
