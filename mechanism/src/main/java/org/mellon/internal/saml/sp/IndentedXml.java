package org.mellon.internal.saml.sp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.StringWriter;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes XML that people will read. An element that is opened ends with {@link #close} or {@link #text}. */
final class IndentedXml {
    static final String DECLARATION = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

    private final StringWriter text = new StringWriter().append(DECLARATION.strip());
    private final XMLStreamWriter writer;
    private int depth;

    IndentedXml() throws XMLStreamException {
        writer = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
    }

    IndentedXml open(String name) throws XMLStreamException {
        newLine();
        writer.writeStartElement(name);
        depth++;
        return this;
    }

    IndentedXml empty(String name) throws XMLStreamException {
        newLine();
        writer.writeEmptyElement(name);
        return this;
    }

    IndentedXml attribute(String name, Object value) throws XMLStreamException {
        writer.writeAttribute(name, printable(value.toString()));
        return this;
    }

    /** Ends the open element with this content, on the same line. */
    void text(String content) throws XMLStreamException {
        depth--;
        writer.writeCharacters(printable(content));
        writer.writeEndElement();
    }

    void close() throws XMLStreamException {
        depth--;
        newLine();
        writer.writeEndElement();
    }

    byte[] toBytes() throws XMLStreamException {
        newLine();
        writer.flush();
        return text.toString().getBytes(UTF_8);
    }

    private void newLine() throws XMLStreamException {
        writer.writeCharacters("\n" + "  ".repeat(depth));
    }

    // XML has no way to write most control characters.
    private static String printable(String value) {
        return value.replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", " ");
    }
}
