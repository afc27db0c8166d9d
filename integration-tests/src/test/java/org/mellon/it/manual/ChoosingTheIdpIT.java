package org.mellon.it.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mellon.it.manual.App.CAMPUS;
import static org.mellon.it.manual.App.IDP;
import static org.mellon.it.manual.App.OTHER_IDP;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
import org.mellon.it.harness.OnEachServer;
import org.mellon.it.harness.Server;
import org.mellon.testidp.Browser;
import org.mellon.testidp.BrowserRequest;
import org.mellon.testidp.Page;
import org.mellon.testidp.SamlBinding;
import org.mellon.testidp.SamlMessage;
import org.mellon.testidp.TestIdp;
import org.mellon.testidp.TestUser;

/** login-flows.adoc, "Choosing the IdP". Every entity ID here is an address of a test IdP, since probes visit them. */
class ChoosingTheIdpIT extends ManualSection {

    private static final String DISCOVERY = IDP.baseUrl() + "/discovery";
    private static final String MARKUP_NAME = "R&D <Lab>";

    static void configure(Locations campus) {
        String other = OTHER_IDP.entityId();
        String discovery = "discoveryUrl=" + DISCOVERY + "?fed=1";
        String absent = IDP.entityId() + " " + IDP.baseUrl() + "/absent";
        campus.add("only", "idp=" + other, discovery, "defaultIdp=" + IDP.entityId())
                .add("discovered", discovery, "defaultIdp=" + other)
                .add("defaulted", "defaultIdp=" + other)
                .add("first", "idpChooser=false")
                .addProvider("federation", "idpMetadata=classpath:federation.xml");
        probing(campus, "probe-listed", "probeIdps=" + absent + ", " + other + " " + OTHER_IDP.metadataUrl());
        probing(campus, "probe-silent", "probeIdps=" + absent);
        probing(campus, "probe-ten", "idpMetadata=classpath:nine.xml, " + App.BOTH_IDPS, "defaultIdp=" + other);
        probing(campus, "probe-eleven", "idpMetadata=classpath:ten.xml, " + App.BOTH_IDPS, "defaultIdp=" + other);
        String lab = entity(other, OTHER_IDP, "<![CDATA[" + MARKUP_NAME + "]]>", "Universität", "lab.example");
        campus.war()
                .resource("nine.xml", colleges(9, ""))
                .resource("ten.xml", colleges(10, ""))
                .resource("federation.xml", colleges(40, lab));
    }

    @OnEachServer
    void locationsIdpComesFirstAndOnlyItsSessionsCount(Server server) {
        String wish = "IdP=" + encode(IDP.entityId());
        Browser fromIdp = new Browser();
        logInOnCampus(fromIdp, server, IDP, TestUser.named("ida"), "/members/probe");
        Browser fromOther = new Browser();
        logInOnCampus(fromOther, server, OTHER_IDP, TestUser.named("olga"), "/members/probe");

        assertGoesTo(OTHER_IDP, server, "/only/probe?" + wish);
        assertGoesTo(OTHER_IDP, server, "/mellon/login?ReturnTo=/campus/only/probe");
        assertRefused(open(server, "/mellon/login?ReturnTo=/campus/only/probe&" + wish), 400, "idp-not-offered");
        for (String path : resources("only")) {
            assertThat(caller(fromOther.open(CAMPUS.url(server, path)))).isEqualTo("olga");
            assertThat(fromIdp.oneHop().open(CAMPUS.url(server, path)).status())
                    .as(path)
                    .isEqualTo(303);
        }
    }

    @OnEachServer
    void sessionOfAnotherIdpLeadsToALoginAtTheLocationsIdp(Server server) {
        Browser browser = new Browser();
        logInOnCampus(browser, server, IDP, TestUser.named("ida"), "/members/probe");

        assertThat(redirect(browser, CAMPUS.url(server, "/only/page.xhtml"))).startsWith(OTHER_IDP.baseUrl() + "/");
    }

    @OnEachServer
    void parameterComesBeforeDiscoveryAndTheDefault(Server server) {
        String wish = "IdP=" + encode(IDP.entityId());
        for (String path : resources("discovered")) {
            assertGoesTo(IDP, server, path + "?" + wish);
            assertGoesTo(IDP, server, "/mellon/login?ReturnTo=/campus" + path + "&" + wish);
        }
    }

    @OnEachServer
    void discoveryServiceIsAskedAndItsAnswerUsed(Server server) {
        Browser browser = new Browser();
        String link = CAMPUS.url(server, "/discovered/page.xhtml?a=b");
        String service = redirect(browser, link);
        Map<String, String> asked = BrowserRequest.get(service).fields();

        assertThat(service).startsWith(DISCOVERY + "?fed=1&");
        assertThat(asked)
                .containsEntry("entityID", CAMPUS.url(server, "/mellon/metadata"))
                .containsEntry("returnIDParam", "IdP");
        Page form = browser.open(asked.get("return") + "&IdP=" + encode(IDP.entityId()));
        assertThat(form.url()).startsWith(IDP.baseUrl() + "/");
        assertThat(form.logIn("bob", "bob").url()).isEqualTo(link);
    }

    @OnEachServer
    void passiveDiscoveryWithoutAnAnswerReturnsTheVisitor(Server server) {
        String login = CAMPUS.url(server, "/mellon/login?IsPassive=true&ReturnTo=/campus/discovered/probe");
        Map<String, String> asked =
                BrowserRequest.get(redirect(new Browser(), login)).fields();

        assertThat(asked).containsEntry("isPassive", "true");
        assertThat(redirect(new Browser(), asked.get("return"))).isEqualTo(CAMPUS.url(server, "/discovered/probe"));
    }

    @OnEachServer
    void passiveLoginShowsNoChooser(Server server) {
        String login = CAMPUS.url(server, "/mellon/login?IsPassive=true&ReturnTo=/campus/public/probe");

        assertThat(redirect(new Browser(), login)).isEqualTo(CAMPUS.url(server, "/public/probe"));
    }

    @OnEachServer
    void unknownIdpIsNotRemembered(Server server) {
        Page page = open(server, "/mellon/login?ReturnTo=/campus/&Remember=true&IdP=urn:unknown");

        assertRefused(page, 400, "idp-not-offered");
        assertThat(page.headers("Set-Cookie")).isEmpty();
    }

    @OnEachServer
    void thenComeTheDefaultTheChooserAndTheFirstIdp(Server server) {
        assertGoesTo(OTHER_IDP, server, "/defaulted/page.xhtml");
        assertThat(open(server, "/members/page.xhtml").text()).contains("Choose your organisation", "2 organisations");
        assertGoesTo(IDP, server, "/first/page.xhtml");
        assertGoesTo(IDP, server, "/first/page.xhtml?IdP=urn:unknown");
    }

    @OnEachServer
    void answerFromAnIdpThatWasNotAskedIsRefused(Server server) {
        Browser browser = new Browser();
        String id = samlRequest(browser, CAMPUS.url(server, "/defaulted/probe")).id();
        String endpoints = CAMPUS.url(server, "/mellon/");
        SamlMessage answer = response(endpoints, "postResponse", id).build();

        assertRefused(
                browser.send(BrowserRequest.post(endpoints + "postResponse", answer.form(null))),
                400,
                "issuer-not-asked");
    }

    @OnEachServer
    void chooserShowsThirtyAndSearchesNamesAndDomainsWithoutJavaScript(Server server) {
        Page chooser = open(server, "/federation/page.xhtml");

        assertThat(choices(chooser)).hasSize(30);
        assertThat(chooser.body()).doesNotContain("<script");
        for (String query : List.of("r&d", "UNIVERSITAT", "Universität", "lab.example", "kim@cs.lab.example")) {
            assertThat(choices(chooser.submit(Map.of("q", query)))).as(query).containsExactly(MARKUP_NAME);
        }
        assertThat(chooser.submit(Map.of("q", "\"><b>")).body())
                .contains("No organisation matches")
                .doesNotContain("<b>");
    }

    @OnEachServer
    void chooserShowsNamesInTheBrowsersLanguage(Server server) {
        String found = open(server, "/federation/page.xhtml")
                .submit(Map.of("q", "lab"))
                .url();

        assertThat(choices(new Browser().send(BrowserRequest.get(found).header("Accept-Language", "fr, de-CH;q=0.8"))))
                .containsExactly("Universität");
    }

    @OnEachServer
    void chooserSignsInAndRemembersTheChoiceForAYear(Server server) {
        Browser browser = new Browser();
        String link = CAMPUS.url(server, "/federation/page.xhtml");
        Page chosen =
                browser.stopBefore("/sso").open(link).submit(Map.of("q", "lab")).click(MARKUP_NAME + " lab.example");

        assertThat(chosen.headers("Set-Cookie"))
                .filteredOn(cookie -> cookie.startsWith("mellon-idp="))
                .singleElement()
                .asString()
                .contains("Max-Age=" + Duration.ofDays(365).toSeconds());
        assertThat(caller(chosen.follow().logIn("bob", "bob"))).isEqualTo("bob");
        browser.open(CAMPUS.url(server, "/federation/probe?do=logout"));
        assertThat(browser.open(link).text()).contains("Your last choice " + MARKUP_NAME);
        assertThat(caller(browser.open(
                        CAMPUS.url(server, "/federation/mellon/login?IsPassive=true&ReturnTo=" + encode(link)))))
                .isEqualTo("bob");
    }

    @OnEachServer
    void probePicksTheFirstListedIdpThatAnswers(Server server) {
        assertThat(open(server, "/probe-listed/page.xhtml").url()).startsWith(OTHER_IDP.baseUrl() + "/");
        assertRefused(open(server, "/probe-silent/page.xhtml"), 502, "probe-unanswered");
    }

    @OnEachServer
    void withoutAListTenIdpsAreProbedAndThenTheDefaultIsUsed(Server server) {
        assertThat(open(server, "/probe-ten/page.xhtml").url()).startsWith(IDP.baseUrl() + "/");
        assertThat(open(server, "/probe-eleven/page.xhtml").url()).startsWith(OTHER_IDP.baseUrl() + "/");
    }

    @OnEachServer
    void probeNeedsATimeoutAndJudgesItsReturnAddress(Server server) {
        String probe = "/mellon/probeDisco?returnIDParam=IdP&return=";

        assertRefused(open(server, probe + "/campus/"), 400, "endpoint-disabled");
        assertRefused(open(server, "/probe-listed" + probe + IDP.baseUrl()), 400, "return-address-refused");
    }

    private static Page open(Server server, String path) {
        return new Browser().open(CAMPUS.url(server, path));
    }

    private static void assertGoesTo(TestIdp idp, Server server, String path) {
        assertThat(redirect(new Browser(), CAMPUS.url(server, path))).as(path).startsWith(idp.baseUrl() + "/sso?");
    }

    private static List<String> choices(Page chooser) {
        return Jsoup.parse(chooser.body()).select(".choices bdi").eachText();
    }

    private static void probing(Locations campus, String name, String... settings) {
        campus.addProvider(name, settings)
                .add(name, "probeTimeout=30s", "discoveryUrl=/campus/" + name + "/mellon/probeDisco");
    }

    /** Returns an aggregate of IdPs whose entity IDs answer 404. */
    private static String colleges(int count, String more) {
        return IntStream.range(0, count)
                .mapToObj(i -> entity(
                        IDP.baseUrl() + "/college" + i, IDP, "College " + i, "Kolleg " + i, "college" + i + ".example"))
                .collect(Collectors.joining(
                        "",
                        "<EntitiesDescriptor xmlns=\"urn:oasis:names:tc:SAML:2.0:metadata\">",
                        more + "</EntitiesDescriptor>"));
    }

    private static String entity(String entityId, TestIdp idp, String english, String german, String domain) {
        return """
                <EntityDescriptor entityID="%s" xmlns:ui="urn:oasis:names:tc:SAML:metadata:ui">
                <IDPSSODescriptor protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol">
                <Extensions>
                <ui:UIInfo><ui:DisplayName xml:lang="en">%s</ui:DisplayName><ui:DisplayName xml:lang="de">%s</ui:DisplayName></ui:UIInfo>
                <ui:DiscoHints><ui:DomainHint>%s</ui:DomainHint></ui:DiscoHints>
                </Extensions>
                <KeyDescriptor><KeyInfo xmlns="http://www.w3.org/2000/09/xmldsig#">
                <X509Data><X509Certificate>%s</X509Certificate></X509Data>
                </KeyInfo></KeyDescriptor>
                <SingleSignOnService Binding="%s" Location="%s/sso"/>
                </IDPSSODescriptor></EntityDescriptor>
                """.formatted(
                        entityId,
                        english,
                        german,
                        domain,
                        idp.key().certificateBase64(),
                        SamlBinding.REDIRECT.uri(),
                        idp.baseUrl());
    }
}
