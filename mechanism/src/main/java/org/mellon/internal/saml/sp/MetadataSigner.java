package org.mellon.internal.saml.sp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.interfaces.RSAPublicKey;
import java.util.List;
import java.util.Set;
import javax.xml.crypto.MarshalException;
import javax.xml.crypto.dsig.CanonicalizationMethod;
import javax.xml.crypto.dsig.DigestMethod;
import javax.xml.crypto.dsig.Reference;
import javax.xml.crypto.dsig.SignatureMethod;
import javax.xml.crypto.dsig.SignedInfo;
import javax.xml.crypto.dsig.Transform;
import javax.xml.crypto.dsig.XMLSignatureException;
import javax.xml.crypto.dsig.XMLSignatureFactory;
import javax.xml.crypto.dsig.dom.DOMSignContext;
import javax.xml.crypto.dsig.keyinfo.KeyInfoFactory;
import javax.xml.crypto.dsig.spec.C14NMethodParameterSpec;
import javax.xml.crypto.dsig.spec.TransformParameterSpec;
import org.mellon.internal.diagnostics.LogText;
import org.mellon.internal.saml.idp.metadata.XmlText;
import org.mellon.internal.saml.keys.Fingerprints;
import org.mellon.internal.saml.keys.SpKey;
import org.mellon.internal.saml.keys.TrustException;
import org.mellon.internal.xml.Elements;
import org.mellon.internal.xml.Namespaces;
import org.mellon.internal.xml.SafeXml;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/** Signs a metadata document with SHA-256. */
public final class MetadataSigner {
    private MetadataSigner() {}

    /** Returns the document in UTF-8, with a signature in place of any that its root had. */
    public static byte[] sign(byte[] metadata, SpKey key) throws TrustException {
        Document document = parse(metadata);
        Element root = document.getDocumentElement();
        Elements.children(root, Namespaces.DSIG, "Signature").forEach(root::removeChild);
        if (root.getAttribute("ID").isEmpty()) {
            root.setAttributeNS(
                    null,
                    "ID",
                    "_" + Fingerprints.of(new String(metadata, ISO_8859_1)).substring(0, 32));
        }
        root.setIdAttributeNS(null, "ID", true);
        DOMSignContext context = new DOMSignContext(key.privateKey(), root);
        context.setNextSibling(root.getFirstChild());
        context.setDefaultNamespacePrefix("ds");
        try {
            XMLSignatureFactory factory = SafeXml.signatureFactory();
            KeyInfoFactory keys = factory.getKeyInfoFactory();
            factory.newXMLSignature(
                            signedInfo(factory, root.getAttribute("ID"), key),
                            keys.newKeyInfo(List.of(keys.newX509Data(List.of(key.certificate())))))
                    .sign(context);
        } catch (GeneralSecurityException | MarshalException | XMLSignatureException e) {
            throw new TrustException("The metadata cannot be signed: " + TrustException.describe(e) + ".", e);
        }
        // The JDK ends base64 lines with a carriage return, whose escape some IdPs cannot read.
        for (String name : List.of("SignatureValue", "X509Certificate")) {
            NodeList found = ((Element) root.getFirstChild()).getElementsByTagNameNS(Namespaces.DSIG, name);
            found.item(0).setTextContent(found.item(0).getTextContent().replace("\r", ""));
        }
        return (IndentedXml.DECLARATION + new String(SafeXml.serialize(document), UTF_8) + "\n").getBytes(UTF_8);
    }

    /** Parses a small metadata document as an editor may have saved it. */
    static Document parse(byte[] metadata) throws TrustException {
        try {
            Document document = new SafeXml().parse(XmlText.normalise(metadata));
            Element root = document.getDocumentElement();
            if (!Namespaces.METADATA.equals(root.getNamespaceURI())
                    || !Set.of("EntityDescriptor", "EntitiesDescriptor").contains(root.getLocalName())) {
                throw new TrustException(
                        "This is not SAML 2.0 metadata: its root element is " + LogText.quote(root.getTagName()) + ".");
            }
            return document;
        } catch (SAXException e) {
            throw new TrustException("The metadata is not well-formed XML: " + TrustException.describe(e) + ".", e);
        }
    }

    private static SignedInfo signedInfo(XMLSignatureFactory factory, String id, SpKey key)
            throws GeneralSecurityException {
        List<Transform> transforms = List.of(
                factory.newTransform(Transform.ENVELOPED, (TransformParameterSpec) null),
                factory.newTransform(CanonicalizationMethod.EXCLUSIVE, (TransformParameterSpec) null));
        Reference reference = factory.newReference(
                "#" + id, factory.newDigestMethod(DigestMethod.SHA256, null), transforms, null, null);
        boolean rsa = key.certificate().getPublicKey() instanceof RSAPublicKey;
        return factory.newSignedInfo(
                factory.newCanonicalizationMethod(CanonicalizationMethod.EXCLUSIVE, (C14NMethodParameterSpec) null),
                factory.newSignatureMethod(rsa ? SignatureMethod.RSA_SHA256 : SignatureMethod.ECDSA_SHA256, null),
                List.of(reference));
    }
}
