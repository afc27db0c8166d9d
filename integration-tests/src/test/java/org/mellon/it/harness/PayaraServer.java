package org.mellon.it.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Payara Server, which takes EARs. Its stock domain is copied and kept to loopback: no data grid, phoning home, JMS,
 * JMX or database listener.
 */
record PayaraServer(Path home) implements Product {

    @Override
    public ProcessBuilder prepare(Path directory, int httpPort, int httpsPort, List<String> jvmOptions)
            throws IOException {
        Build.copyTree(home.resolve("glassfish/domains/domain1"), directory);
        Path file = directory.resolve("config/domain.xml");
        String xml = Files.readString(file);
        xml = edit(
                xml,
                "<hazelcast-config-specific-configuration></hazelcast-config-specific-configuration>",
                "<hazelcast-config-specific-configuration enabled='false'/>"
                        + "<phone-home-runtime-configuration enabled='false'/><jms-service type='DISABLED'/>");
        xml = edit(
                xml,
                "<jmx-connector ",
                "<das-config autodeploy-polling-interval-in-seconds='1'/><jmx-connector enabled='false' ");
        xml = edit(xml, "port=\"8080\"", "address='127.0.0.1' port='" + httpPort + "'");
        xml = edit(xml, "port=\"8181\"", "address='127.0.0.1' port='" + httpsPort + "'");
        xml = edit(xml, "port=\"4848\"", "address='127.0.0.1' port='" + Ports.free() + "'");
        for (String port : List.of("port=\"3700\"", "port=\"3820\"", "port=\"3920\"", "telnet.port=6666")) {
            xml = edit(xml, port, port.replaceFirst("\\d+", String.valueOf(Ports.free())));
        }
        xml = edit(
                xml,
                "<jvm-options>-Xmx512m</jvm-options>",
                jvmOptions.stream()
                        .map(option -> "<jvm-options>" + option.replace("&", "&amp;") + "</jvm-options>")
                        .collect(Collectors.joining()));
        Files.writeString(file, xml.replace("\"0.0.0.0\"", "\"127.0.0.1\"").replace(";AUTO_SERVER=TRUE", ""));
        return new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-jar",
                home.resolve("glassfish/lib/client/appserver-cli.jar").toString(),
                "start-domain",
                "--verbose",
                "--domaindir",
                directory.getParent().toString(),
                directory.getFileName().toString());
    }

    /** Fails where another version's file differs, rather than start a server that listens to the world. */
    private static String edit(String xml, String stock, String replacement) {
        if (!xml.contains(stock)) {
            throw new IllegalStateException("domain.xml has no " + stock);
        }
        return xml.replaceFirst(Pattern.quote(stock), Matcher.quoteReplacement(replacement));
    }

    @Override
    public String readyMessage() {
        return " startup time : ";
    }

    @Override
    public String dropInDirectory() {
        return "autodeploy";
    }

    @Override
    public String deployedSuffix() {
        return "_deployed";
    }

    @Override
    public String failedSuffix() {
        return "_deployFailed";
    }

    @Override
    public List<String> undeployedSuffixes() {
        return List.of("_undeployed", "_undeployFailed");
    }
}
