package org.mellon.internal.saml.sp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.StringWriter;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes XML that people will read. Attributes are given as names and values in turn. */
final class IndentedXml {
    static final String DECLARATION = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

    private final StringWriter text = new StringWriter().append(DECLARATION.strip());
    private final XMLStreamWriter writer;
    private int depth;

    IndentedXml() throws XMLStreamException {
        writer = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
    }

    void open(String name, String... attributes) throws XMLStreamException {
        newLine();
        writer.writeStartElement(name);
        write(attributes);
        depth++;
    }

    void close() throws XMLStreamException {
        depth--;
        newLine();
        writer.writeEndElement();
    }

    void empty(String name, String... attributes) throws XMLStreamException {
        newLine();
        writer.writeEmptyElement(name);
        write(attributes);
    }

    void text(String name, String content, String... attributes) throws XMLStreamException {
        newLine();
        writer.writeStartElement(name);
        write(attributes);
        writer.writeCharacters(printable(content));
        writer.writeEndElement();
    }

    byte[] toBytes() throws XMLStreamException {
        newLine();
        writer.flush();
        return text.toString().getBytes(UTF_8);
    }

    private void write(String... attributes) throws XMLStreamException {
        for (int i = 0; i < attributes.length; i += 2) {
            writer.writeAttribute(attributes[i], printable(attributes[i + 1]));
        }
    }

    private void newLine() throws XMLStreamException {
        writer.writeCharacters("\n" + "  ".repeat(depth));
    }

    // XML has no way to write most control characters.
    private static String printable(String value) {
        return value.replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", " ");
    }
}
