package org.mellon.internal.saml;

import static org.mellon.internal.xml.Namespaces.SOAP_ENVELOPE;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.mellon.internal.diagnostics.LogText;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.xml.Elements;
import org.mellon.internal.xml.SafeXml;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** A SOAP 1.1 envelope around one SAML message. */
final class SoapEnvelope {
    private SoapEnvelope() {}

    /** Returns the one element in the body. */
    static Element content(Element envelope, Checks checks) throws Refusal {
        String expected = "a SOAP 1.1 envelope whose one body holds one message";
        if (!Elements.is(envelope, SOAP_ENVELOPE, "Envelope")) {
            throw checks.fail("SOAP", SamlReason.SOAP_MALFORMED, expected, envelope.getNodeName());
        }
        List<Element> bodies = Elements.children(envelope, SOAP_ENVELOPE, "Body");
        List<Element> content = bodies.size() == 1 ? Elements.children(bodies.get(0)) : List.of();
        if (content.size() != 1) {
            String found = bodies.size() == 1 ? content.size() + " messages" : bodies.size() + " bodies";
            throw checks.fail("SOAP", SamlReason.SOAP_MALFORMED, expected, found);
        }
        Element message = content.get(0);
        Optional<String> fault = faultIn(envelope);
        if (fault.isPresent()) {
            throw checks.fail("SOAP", SamlReason.SOAP_FAULT, expected, fault.get());
        }
        checks.pass("SOAP", expected, message.getLocalName());
        return message;
    }

    /** Describes the fault that an envelope of either SOAP version holds, by its code, text and detail. */
    static Optional<String> faultIn(Element envelope) {
        String soap = String.valueOf(envelope.getNamespaceURI());
        return Elements.child(envelope, soap, "Body")
                .flatMap(body -> Elements.child(body, soap, "Fault"))
                .map(fault -> Elements.children(fault).stream()
                        .map(part -> part.getTextContent().trim())
                        .collect(Collectors.joining(": ", "the fault ", "")))
                .map(text -> Ascii.truncate(text, LogText.MAX_LENGTH, "..."));
    }

    /** Moves the document's root, if it has one, into the body of a new envelope, and returns that body. */
    static Element wrap(Document document) {
        Element message = document.getDocumentElement();
        if (message != null) {
            document.removeChild(message);
        }
        Element body = Elements.append(Elements.append(document, SOAP_ENVELOPE, "S:Envelope"), SOAP_ENVELOPE, "S:Body");
        if (message != null) {
            body.appendChild(message);
        }
        return body;
    }

    static byte[] fault(boolean ourFault, String text) {
        Document document = SafeXml.MESSAGES.newDocument();
        Element fault = Elements.append(wrap(document), SOAP_ENVELOPE, "S:Fault");
        fault.appendChild(document.createElementNS(null, "faultcode"))
                .setTextContent(ourFault ? "S:Server" : "S:Client");
        fault.appendChild(document.createElementNS(null, "faultstring"))
                .setTextContent(text.replaceAll("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]", " "));
        return SafeXml.serialize(document);
    }
}
