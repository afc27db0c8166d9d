package org.mellon.internal.saml.idp.metadata;

import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.mellon.internal.saml.keys.TrustException;

/** Walks a document once, in bounded memory. The signature sees every event, whether it is read or skipped. */
final class MetadataCursor {
    static final int MAX_TEXT = 64 * 1024;
    static final int MAX_TOKEN = 4 << 20;
    // These bound the parser, far above what one member of a federation could get past its registry.
    static final int MAX_DEPTH = 1000;
    static final int MAX_NAME_BYTES = 8 << 20;
    private static final int NAME_OVERHEAD = 128;

    private final TokenLimit source;
    private final XMLStreamReader reader;
    private final @Nullable StreamedSignature signature;
    private final Map<String, Set<String>> namesByPrefix = new HashMap<>();
    private final StringBuilder text = new StringBuilder();
    private int depth;
    private int nameBytes;

    MetadataCursor(Reader characters, @Nullable StreamedSignature signature) throws XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        // Newer JDKs count each &amp; against these, and with no DOCTYPE there is nothing to expand.
        for (String limit : List.of("totalEntitySizeLimit", "maxGeneralEntitySizeLimit", "maxElementDepth")) {
            factory.setProperty("jdk.xml." + limit, "0");
        }
        this.source = new TokenLimit(characters);
        this.reader = factory.createXMLStreamReader(source);
        this.signature = signature;
        if ("1.1".equals(reader.getVersion())) {
            throw new XMLStreamException("XML 1.1 is not supported");
        }
    }

    /** Returns how many elements are open. */
    int depth() {
        return depth;
    }

    /** Moves to the next child of the element open at that depth, past whatever is left of the previous child. */
    boolean nextChild(int parentDepth) throws XMLStreamException, TrustException {
        while (depth >= parentDepth && reader.hasNext()) {
            if (advance() == XMLStreamConstants.START_ELEMENT && depth == parentDepth + 1) {
                return true;
            }
        }
        return false;
    }

    boolean is(String namespace, String localName) {
        return localName.equals(reader.getLocalName()) && namespace.equals(reader.getNamespaceURI());
    }

    String name() {
        return reader.getName().toString();
    }

    /** Returns the value of an attribute that has no namespace, or an empty string. */
    String attribute(String localName) {
        return attribute(null, localName);
    }

    boolean flag(String localName) {
        String value = attribute(localName);
        return value.equals("true") || value.equals("1");
    }

    String language() {
        return attribute(XMLConstants.XML_NS_URI, "lang");
    }

    /** Returns all the text up to the element's end, so that no comment, which is never signed, can cut it short. */
    String text() throws XMLStreamException, TrustException, InvalidEntityException {
        text.setLength(0);
        for (int own = depth; depth >= own; ) {
            if (isText(advance())) {
                if (text.length() + reader.getTextLength() > MAX_TEXT) {
                    throw new InvalidEntityException("it has a text of more than " + MAX_TEXT + " characters");
                }
                text.append(reader.getTextCharacters(), reader.getTextStart(), reader.getTextLength());
            }
        }
        return text.toString().strip();
    }

    void readToEnd() throws XMLStreamException, TrustException {
        while (reader.hasNext()) {
            advance();
        }
    }

    static boolean isText(int event) {
        return event == XMLStreamConstants.CHARACTERS
                || event == XMLStreamConstants.CDATA
                || event == XMLStreamConstants.SPACE;
    }

    private String attribute(@Nullable String namespace, String localName) {
        for (int i = 0; i < reader.getAttributeCount(); i++) {
            if (localName.equals(reader.getAttributeLocalName(i))
                    && Objects.equals(namespace, reader.getAttributeNamespace(i))) {
                return reader.getAttributeValue(i).strip();
            }
        }
        return "";
    }

    private int advance() throws XMLStreamException, TrustException {
        source.sinceEvent = 0;
        int event = reader.next();
        switch (event) {
            case XMLStreamConstants.START_ELEMENT -> enter();
            case XMLStreamConstants.END_ELEMENT -> depth--;
            case XMLStreamConstants.PROCESSING_INSTRUCTION -> count("", reader.getPITarget());
            case XMLStreamConstants.DTD -> throw new TrustException("The metadata has a DOCTYPE, which is refused.");
            case XMLStreamConstants.ENTITY_REFERENCE -> throw new XMLStreamException("Undeclared entity");
            default -> {}
        }
        if (signature != null) {
            signature.accept(reader, depth);
        }
        return event;
    }

    private void enter() throws TrustException {
        if (++depth > MAX_DEPTH) {
            throw new TrustException("The metadata nests deeper than " + MAX_DEPTH + " elements.");
        }
        count(reader.getPrefix(), reader.getLocalName());
        for (int i = 0; i < reader.getAttributeCount(); i++) {
            count(reader.getAttributePrefix(i), reader.getAttributeLocalName(i));
        }
        for (int i = 0; i < reader.getNamespaceCount(); i++) {
            count("xmlns", reader.getNamespacePrefix(i));
            count("", reader.getNamespaceURI(i));
        }
    }

    // The parser remembers every name until the end of the document.
    private void count(String prefix, @Nullable String name) throws TrustException {
        if (name != null
                && namesByPrefix
                        .computeIfAbsent(prefix, unused -> new HashSet<>())
                        .add(name)) {
            nameBytes += NAME_OVERHEAD + 3 * (prefix.length() + name.length());
            if (nameBytes > MAX_NAME_BYTES) {
                throw new TrustException("The metadata uses too many different XML names.");
            }
        }
    }

    /** The parser hands over text in pieces, but holds a tag, a comment or a CDATA section whole. */
    private static final class TokenLimit extends FilterReader {
        private int sinceEvent;

        TokenLimit(Reader in) {
            super(in);
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            int read = super.read(buffer, offset, length);
            sinceEvent += read;
            if (sinceEvent > MAX_TOKEN) {
                throw new IOException("One tag or comment is longer than " + MAX_TOKEN + " characters");
            }
            return read;
        }
    }
}
