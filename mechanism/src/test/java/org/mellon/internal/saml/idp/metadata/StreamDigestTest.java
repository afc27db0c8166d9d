package org.mellon.internal.saml.idp.metadata;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.mellon.internal.saml.idp.metadata.Documents.A;
import static org.mellon.internal.saml.idp.metadata.Documents.FEDERATION;
import static org.mellon.internal.saml.idp.metadata.Documents.ONE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import javax.xml.crypto.dsig.CanonicalizationMethod;
import javax.xml.crypto.dsig.DigestMethod;
import javax.xml.crypto.dsig.SignatureMethod;
import javax.xml.crypto.dsig.Transform;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mellon.internal.xml.Namespaces;

/**
 * StreamDigest subclasses Santuario's internals, which a new release may change unnoticed. So xmlsec1, which shares no
 * code with it, signs generated documents full of what canonicalisation must get right, and we must find the same digest.
 */
class StreamDigestTest {
    private static final String MARK = "to-be-changed";

    private Random random;

    static IntStream seeds() {
        return IntStream.range(0, 130);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void agreesWithXmlsec1(int seed, @TempDir Path directory) throws Exception {
        // Neighbouring seeds would begin with the same choices.
        random = new Random(new SplittableRandom(seed).nextLong());
        String signed = signedByXmlsec1(document(), directory);

        assertThat(Documents.read(signed, FEDERATION).find(ONE)).isPresent();
        assertThatThrownBy(() -> Documents.read(signed.replace(MARK, MARK + " "), FEDERATION))
                .hasMessageContaining("changed after it was signed");
    }

    private static String signedByXmlsec1(String template, Path directory) throws Exception {
        Files.writeString(directory.resolve("template.xml"), template);
        Files.writeString(directory.resolve("key.pem"), FEDERATION.privateKeyPem());
        String command = "xmlsec1 --sign --privkey-pem key.pem --output signed.xml --id-attr:ID " + Namespaces.METADATA
                + ":EntitiesDescriptor template.xml";
        Process process;
        try {
            process = new ProcessBuilder(command.split(" "))
                    .directory(directory.toFile())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException absent) {
            return abort("xmlsec1 is not installed");
        }
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();

        // Its output is normalised already, so only its two values are taken, into the document as we spelt it.
        String theirs = Files.readString(directory.resolve("signed.xml"));
        String signed = template;
        for (String name : List.of("DigestValue", "SignatureValue")) {
            String value = theirs.substring(theirs.indexOf("<ds:" + name + ">"), theirs.indexOf("</ds:" + name + ">"));
            signed = signed.replace("<ds:" + name + ">", value);
        }
        return signed;
    }

    private String document() {
        return pick("", "<?xml version='1.0' encoding='UTF-8'?>\n") + outside()
                + "<md:EntitiesDescriptor ID='all' xmlns:md='" + Namespaces.METADATA + "'"
                + " xmlns:a='urn:2' xmlns:b='urn:1' xmlns:c='urn:3'" + pick("", " xmlns='urn:1'") + attributes() + ">"
                + outside() + signature()
                + "<md:Extensions>" + element(0) + element(0) + MARK + "</md:Extensions>"
                + Documents.idp(ONE, A) + "</md:EntitiesDescriptor>" + outside();
    }

    private String signature() {
        String exclusive =
                "<ds:Transform Algorithm='%s'><InclusiveNamespaces xmlns='%1$s' PrefixList='%s'/></ds:Transform>"
                        .formatted(
                                CanonicalizationMethod.EXCLUSIVE, pick("a", "#default", "c b", "#default a unknown"));
        String plain = "<ds:Transform Algorithm='%s'/>".formatted(canonicalisation());
        return """
                <ds:Signature xmlns:ds="%s"><ds:SignedInfo><ds:CanonicalizationMethod Algorithm="%s"/>
                <ds:SignatureMethod Algorithm="%s"/><ds:Reference URI="%s">
                <ds:Transforms><ds:Transform Algorithm="%s"/>%s</ds:Transforms><ds:DigestMethod Algorithm="%s"/>
                <ds:DigestValue></ds:DigestValue></ds:Reference></ds:SignedInfo>
                <ds:SignatureValue></ds:SignatureValue></ds:Signature>""".formatted(
                        Namespaces.DSIG,
                        canonicalisation(),
                        SignatureMethod.RSA_SHA256,
                        pick("", "#all"),
                        Transform.ENVELOPED,
                        pick("", plain, plain, exclusive),
                        pick(DigestMethod.SHA256, DigestMethod.SHA512));
    }

    private String canonicalisation() {
        return pick(
                CanonicalizationMethod.EXCLUSIVE,
                CanonicalizationMethod.EXCLUSIVE_WITH_COMMENTS,
                CanonicalizationMethod.INCLUSIVE,
                CanonicalizationMethod.INCLUSIVE_WITH_COMMENTS,
                "http://www.w3.org/2006/12/xml-c14n11");
    }

    private String element(int depth) {
        String name = pick("", "", "a:", "b:", "c:") + pick("x", "y", "\u00e9");
        StringBuilder xml = new StringBuilder("<" + name);
        xml.append(pick("", "", " xmlns=''", " xmlns='urn:1'", " xmlns='urn:2'"));
        for (String prefix : List.of("c", "a", "b", "unused")) {
            xml.append(random.nextInt(4) == 0 ? " xmlns:" + prefix + "='urn:" + random.nextInt(1, 4) + "'" : "");
        }
        xml.append(attributes()).append(pick("", " ", "\r\n"));
        int children = depth > 4 ? 0 : random.nextInt(6);
        if (children == 0) {
            return xml + "/>";
        }
        xml.append('>');
        for (int i = 0; i < children; i++) {
            xml.append(random.nextBoolean() ? element(depth + 1) : content());
        }
        return xml + "</" + name + ">";
    }

    private String attributes() {
        List<String> names = new ArrayList<>(List.of("z", "Z", "m", "a:p", "b:q", "c:o", "a:\u00fc", "xml:lang"));
        Collections.shuffle(names, random);
        StringBuilder xml = new StringBuilder();
        for (String name : names.subList(0, random.nextInt(5))) {
            xml.append(pick(" ", "\n\t") + name + pick("=", " = ") + "'" + text() + text() + "'");
        }
        return xml.toString();
    }

    private String content() {
        return pick(text(), text(), outside(), "<![CDATA[<&>\r\n]]>", "x\uD83D\uDE00".repeat(random.nextInt(6000)));
    }

    private String text() {
        return pick(
                "",
                " ",
                "\t",
                "\r\n",
                "\r",
                "&#9;",
                "&#10;",
                "&#13;",
                "&lt;",
                ">",
                "&amp;",
                "\"",
                "&apos;",
                "word",
                "\u00df",
                "\u0085",
                "\u2028",
                "\u20ac",
                "\uD83D\uDE00",
                "&#x1F600;");
    }

    private String outside() {
        return pick("", "\n", "<!-- note -->", "<?empty?>", "<?target  some <data> ?>\n");
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
