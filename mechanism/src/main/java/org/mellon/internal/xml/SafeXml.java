package org.mellon.internal.xml;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.Provider;
import java.security.Security;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import javax.xml.XMLConstants;
import javax.xml.crypto.dsig.XMLSignatureFactory;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Document;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** The JDK's own parser, whatever the server ships, with no DOCTYPE and a bounded depth. Safe to share. */
public final class SafeXml {
    public static final int MAX_DEPTH = 64;
    public static final int MAX_ATTRIBUTES = 64;

    /** For protocol messages, in which neither a comment nor CDATA may split an element's text. */
    public static final SafeXml MESSAGES = forMessages();

    /** A parser remembers every name that it has read, so it is dropped after this much. */
    private static final int BYTES_PER_PARSER = 256 * 1024;

    private record Parser(DocumentBuilder builder, long bytesRead) {}

    private final DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
    // A pool, because a thread-local would pin the application's class loader to the server's threads.
    private final BlockingQueue<Parser> idle = new ArrayBlockingQueue<>(16);

    public SafeXml() {
        try {
            factory.setNamespaceAware(true);
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.setFeature("http://apache.org/xml/features/dom/defer-node-expansion", false);

            factory.setAttribute("jdk.xml.maxElementDepth", MAX_DEPTH);
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException("The JDK's XML parser cannot be hardened", e);
        }
    }

    private static SafeXml forMessages() {
        SafeXml xml = new SafeXml();
        xml.factory.setIgnoringComments(true);
        xml.factory.setCoalescing(true);
        xml.factory.setAttribute("jdk.xml.elementAttributeLimit", MAX_ATTRIBUTES);
        return xml;
    }

    public Document parse(byte[] xml) throws SAXException {
        Parser parser = borrow();
        try {
            Document document = parser.builder().parse(new ByteArrayInputStream(xml));
            long bytesRead = parser.bytesRead() + xml.length;
            if (bytesRead < BYTES_PER_PARSER) {
                idle.offer(new Parser(parser.builder(), bytesRead));
            }
            return document;
        } catch (IOException e) {
            throw new SAXException("Unreadable character encoding: " + e.getMessage(), e);
        }
    }

    public Document newDocument() {
        Parser parser = borrow();
        Document document = parser.builder().newDocument();
        idle.offer(parser);
        return document;
    }

    /** Returns the node as UTF-8 with no declaration and no added white space, so that signatures survive. */
    public static byte[] serialize(Node node) {
        try {
            Transformer transformer = TransformerFactory.newDefaultInstance().newTransformer();
            transformer.setOutputProperty(OutputKeys.OMIT_XML_DECLARATION, "yes");
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            transformer.transform(new DOMSource(node), new StreamResult(bytes));
            return bytes.toByteArray();
        } catch (TransformerException e) {
            throw new IllegalStateException("Cannot serialise XML", e);
        }
    }

    /** Returns the JDK's own implementation of XML signatures, whatever the server has registered before it. */
    public static XMLSignatureFactory signatureFactory() {
        Provider jdk = Security.getProvider("XMLDSig");
        return jdk == null ? XMLSignatureFactory.getInstance("DOM") : XMLSignatureFactory.getInstance("DOM", jdk);
    }

    private Parser borrow() {
        Parser pooled = idle.poll();
        if (pooled != null) {
            return pooled;
        }
        synchronized (factory) {
            try {
                DocumentBuilder builder = factory.newDocumentBuilder();
                // Throws on fatal errors, without printing them.
                builder.setErrorHandler(new DefaultHandler());
                return new Parser(builder, 0);
            } catch (ParserConfigurationException e) {
                throw new IllegalStateException("The JDK's XML parser cannot be created", e);
            }
        }
    }
}
