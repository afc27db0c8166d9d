package org.mellon.internal.saml;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mellon.internal.diagnostics.Refusal;
import org.mellon.internal.xml.SafeXml;
import org.w3c.dom.Element;
import org.xml.sax.SAXException;

/** Turns bytes from outside into XML: size limits first, then the parser, then the structure. */
final class MessageParser {
    /** Bounds the DOM, which can be many times larger than its bytes. */
    static final int MAX_TAGS_AND_ATTRIBUTES = 200_000;

    private static final Pattern DECLARED_ENCODING = Pattern.compile("encoding\\s*+=\\s*+[\"']([^\"']*+)");
    private static final Pattern COUNTABLE_ENCODING = Pattern.compile(
            "utf-(8|16|16[bl]e)|(us-)?ascii|iso-8859-\\d{1,2}|windows-125\\d", Pattern.CASE_INSENSITIVE);
    private static final byte EBCDIC_LESS_THAN = 0x4C;

    private MessageParser() {}

    static ParsedMessage parse(byte[] bytes, String label, Checks checks) throws Refusal {
        Element root = checks.attempt("XML", () -> parse(bytes));
        checks.pass("XML", "well-formed, within the limits, no DOCTYPE", bytes.length + " bytes");
        checks.trace().message(label, root);
        ParsedMessage message = checks.attempt("Structure", () -> MessageStructure.check(root));
        checks.pass("Structure", "unique IDs, nothing ambiguous, signatures of the SAML profile", root.getLocalName());
        return message;
    }

    static Element parse(byte[] bytes) throws Refusal {
        checkSize(bytes);
        checkEncoding(bytes);
        try {
            return SafeXml.MESSAGES.parse(bytes).getDocumentElement();
        } catch (SAXException e) {
            throw refusalFor(e);
        }
    }

    private static void checkSize(byte[] bytes) throws Refusal {
        if (bytes.length > Encodings.MAX_XML_BYTES) {
            throw SamlReason.MESSAGE_TOO_LARGE.refusal(
                    "at most " + Encodings.MAX_XML_BYTES + " bytes of XML", bytes.length + " bytes");
        }
        if (bytes.length > MAX_TAGS_AND_ATTRIBUTES) {
            int marks = 0;
            for (byte b : bytes) {
                if (b == '<' || b == '=') {
                    marks++;
                }
            }
            if (marks > MAX_TAGS_AND_ATTRIBUTES) {
                throw SamlReason.MESSAGE_TOO_LARGE.refusal(
                        "at most " + MAX_TAGS_AND_ATTRIBUTES + " tags and attributes", "about " + marks);
            }
        }
    }

    /** The parser also reads encodings, such as EBCDIC, in which tags could not be counted beforehand. */
    private static void checkEncoding(byte[] bytes) throws Refusal {
        StringBuilder head = new StringBuilder();
        for (int i = 0; i < bytes.length && bytes[i] != '>'; i++) {
            if (bytes[i] > 0) {
                head.append((char) bytes[i]);
            }
        }
        Matcher declared = DECLARED_ENCODING.matcher(head);
        String encoding = head.indexOf("<?xml") == 0 && declared.find() ? declared.group(1) : "UTF-8";
        boolean ebcdic = bytes.length > 0 && bytes[0] == EBCDIC_LESS_THAN;
        if (ebcdic || !COUNTABLE_ENCODING.matcher(encoding).matches()) {
            throw SamlReason.XML_MALFORMED.refusal(
                    "XML in UTF-8, UTF-16, ASCII, ISO-8859 or Windows-125x", ebcdic ? "something else" : encoding);
        }
    }

    /** The parser's texts are translated, but these names and codes in them are not. */
    private static Refusal refusalFor(SAXException e) {
        String problem = String.valueOf(e.getMessage());
        if (problem.contains("disallow-doctype-decl")) {
            return SamlReason.XML_DOCTYPE.refusal("no DOCTYPE", "a DOCTYPE");
        }
        if (problem.contains("JAXP00010006")) {
            return SamlReason.XML_TOO_DEEP.refusal("at most " + SafeXml.MAX_DEPTH + " levels", "more");
        }
        if (problem.contains("JAXP00010002")) {
            return SamlReason.MESSAGE_TOO_LARGE.refusal(
                    "at most " + SafeXml.MAX_ATTRIBUTES + " XML attributes on an element", "more");
        }
        return SamlReason.XML_MALFORMED.refusal("well-formed XML", problem);
    }
}
