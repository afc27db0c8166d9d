package org.mellon;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

/** What users name in their POMs and module descriptors is still published. */
class ReleasedCoordinatesTest {

    @Test
    void artifactsKeepTheirNames() throws Exception {
        Document parent = pom(Released.ROOT);
        List<String> today = new ArrayList<>(List.of(coordinates(parent)));
        for (String module : texts(parent, "/project/modules/module")) {
            Document pom = pom(Released.ROOT.resolve(module));
            if (texts(pom, "/project/properties/maven.deploy.skip").contains("true")) {
                continue;
            }
            String name = coordinates(pom);
            today.add(name);
            texts(pom, "//artifacts/artifact/classifier").forEach(classifier -> today.add(name + ":" + classifier));
            texts(pom, "/project/properties/module.name").forEach(java -> today.add(name + " is the module " + java));
            texts(pom, "/project/dependencies/*[groupId='org.mellon' and not(scope or optional)]/artifactId")
                    .forEach(dependency -> today.add(name + " brings " + dependency));
        }
        Released.assertKept("coordinates.txt", today);
    }

    private static String coordinates(Document pom) throws XPathExpressionException {
        return last(pom, "/project/parent/groupId | /project/groupId", "")
                + ":" + last(pom, "/project/artifactId", "")
                + ":" + last(pom, "/project/packaging", "jar");
    }

    private static Document pom(Path directory) throws Exception {
        return DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(directory.resolve("pom.xml").toFile());
    }

    private static String last(Document pom, String path, String otherwise) throws XPathExpressionException {
        List<String> texts = texts(pom, path);
        return texts.isEmpty() ? otherwise : texts.get(texts.size() - 1);
    }

    private static List<String> texts(Document pom, String path) throws XPathExpressionException {
        NodeList nodes =
                (NodeList) XPathFactory.newDefaultInstance().newXPath().evaluate(path, pom, XPathConstants.NODESET);
        List<String> texts = new ArrayList<>();
        for (int i = 0; i < nodes.getLength(); i++) {
            texts.add(nodes.item(i).getTextContent());
        }
        return texts;
    }
}
