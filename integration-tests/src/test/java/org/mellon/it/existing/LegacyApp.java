package org.mellon.it.existing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.mellon.it.app.LocalGroups;
import org.mellon.it.existing.code.Accounts;
import org.mellon.it.existing.code.AsyncEvents;
import org.mellon.it.existing.code.Background;
import org.mellon.it.existing.code.CodeServlet;
import org.mellon.it.existing.code.PasswordStore;
import org.mellon.it.harness.Build;
import org.mellon.it.harness.Parallel;
import org.mellon.it.harness.Server;
import org.mellon.it.harness.Unchecked;
import org.mellon.it.harness.War;
import org.mellon.testidp.Browser;
import org.mellon.testidp.Page;
import org.mellon.testidp.TestIdp;
import org.mellon.testidp.TestUser;

/** A distributable application with observers, identity stores and a leftover login form. It stays for the run. */
final class LegacyApp {
    static final TestIdp IDP = TestIdp.builder().host("localhost").start();
    static final TestIdp PARTNER = TestIdp.builder().host("localhost").start();

    private static final Path AGGREGATE = Build.emptyDirectory("legacy").resolve("aggregate.xml");
    private static boolean deployed;

    private LegacyApp() {}

    private static WebArchive war() {
        return War.named("legacy")
                .classes(Accounts.class, AsyncEvents.class, PasswordStore.class, LocalGroups.class)
                .classes(CodeServlet.class, Background.class)
                .resource("idp.xml", IDP.metadata())
                .set("idpMetadata", "classpath:idp.xml," + AGGREGATE)
                .set("defaultIdp", IDP.entityId())
                .set("groupIdps", IDP.entityId())
                .set("userAttribute", "uid")
                .location("/protected/by-mail", "userAttribute", "mail")
                .location("/protected/auditors", "conditions", "groups auditor")
                .location("/protected/auditors", "mode", "auth")
                .probeAt("/open/*", "/protected/*", "/user/*", "/admin/*")
                .webXml("""
                        <distributable/>
                        <login-config>
                          <auth-method>FORM</auth-method>
                          <form-login-config>
                            <form-login-page>/login.html</form-login-page><form-error-page>/login.html</form-error-page>
                          </form-login-config>
                        </login-config>
                        """)
                .file("login.html", "the old form")
                .build();
    }

    static synchronized String url(Server server, String path) {
        if (!deployed) {
            deployed = true;
            publish(PARTNER);
            WebArchive war = war();
            Parallel.forEach(Server.selected(), each -> each.deploy(war));
        }
        return server.url("/legacy" + path);
    }

    /** Replaces the aggregate that the application trusts beside {@link #IDP}. */
    static void publish(TestIdp... members) {
        String xml = Stream.of(members)
                .map(idp -> idp.metadata().replaceFirst("<\\?xml.*?>", ""))
                .collect(Collectors.joining(
                        "",
                        "<EntitiesDescriptor xmlns='urn:oasis:names:tc:SAML:2.0:metadata'>",
                        "</EntitiesDescriptor>"));
        Unchecked.get(() -> Files.writeString(AGGREGATE, xml));
    }

    /** Returns a user whose uid is their name. */
    static TestUser user(String name) {
        return TestUser.named(name).with("uid", name).with("mail", name + "@example.org");
    }

    static Page logIn(Browser browser, Server server, String path, TestUser user) {
        IDP.addUser(user);
        return browser.open(url(server, path)).logIn(user.name(), user.name());
    }
}
