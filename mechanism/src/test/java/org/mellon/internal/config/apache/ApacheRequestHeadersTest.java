package org.mellon.internal.config.apache;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mellon.internal.config.HeaderRule;
import org.mellon.internal.config.HeaderRule.Facts;
import org.mellon.internal.config.source.Loaded;

class ApacheRequestHeadersTest {
    private static final Facts ANN = new Facts("ann", Map.of("MELLON_uid", "a1", "LOGIN", "a2")::get, true);

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "a b"                                       | a b      | a b
            100%%-%{MELLON_uid}e%                       | 100%-a1% | 100%-(null)%
            %{LOGIN}e env=LOGIN                         | a2       | skipped
            guest env=!MELLON_uid                       | skipped  | guest
            %{REMOTE_USER}s                             | ann      | (null)
            %{REMOTE_USER}e                             | (null)   | (null)
            %{MELLON_uid}e early                        | (null)   | (null)
            expr=<%{REMOTE_USER}>                       | <ann>    | <>
            expr=%{reqenv:MELLON_uid}/%{ENV:LOGIN}      | a1/a2    | /
            expr=%{REQUEST_SCHEME}-%{HTTPS}             | https-on | http-off
            x env=HTTPS                                 | x        | skipped
            x "expr=-n %{REMOTE_USER}"                  | x        | skipped
            x "expr=-z reqenv('MELLON_uid')"            | skipped  | x
            x "expr=! -z %{env:MELLON_uid}"             | x        | skipped
            x "expr=%{REMOTE_USER} != ''"               | x        | skipped
            x "expr=env('MELLON_uid') == 'a1'"          | x        | skipped
            """)
    void valuesAndConditionsMeanWhatTheyDoInApache(String rest, String forAnn, String forNobody) {
        Loaded loaded = load("RequestHeader SET X-User: " + rest + " ; MellonSetEnvNoPrefix LOGIN uid");

        assertThat(loaded.faults().errors()).isEmpty();
        HeaderRule rule = loaded.configuration().headerRules().get(0);
        assertThat(rule.name()).isEqualTo("X-User");
        assertThat(outcome(rule, ANN)).isEqualTo(forAnn);
        assertThat(outcome(rule, Facts.anonymous(false))).isEqualTo(forNobody);
    }

    @Test
    void earlyLinesRunFirstThenTheServersThenTheLocations() {
        Loaded loaded = load("<Location /a> ; RequestHeader unset C ; RequestHeader unset Never early ; </Location> ; "
                + "RequestHeader unset B ; RequestHeader unset A early");

        assertThat(loaded.configuration().headerRules())
                .extracting(HeaderRule::name)
                .containsExactly("A", "B", "C");
        assertThat(loaded.configuration().headerRules())
                .filteredOn(rule -> rule.appliesAt("/b"))
                .hasSize(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            RequestHeader edit A b c                                         | 1 | Write one of set, unset
            RequestHeader set A                                              | 1 | missing
            RequestHeader set A b c                                          | 1 | cannot evaluate
            RequestHeader set "A B" c                                        | 1 | a header's name
            RequestHeader unset Cookie                                       | 1 | has acted on Cookie
            RequestHeader set A t=%t                                         | 1 | does not know
            RequestHeader set A a\\r\\nB:c                                   | 1 | does not know
            RequestHeader set A %{SSL_CLIENT_S_DN}s                          | 1 | not known here
            RequestHeader set A expr=%{REMOTE_ADDR}                          | 1 | not known here
            RequestHeader set A expr=%{tolower:%{REMOTE_USER}}               | 1 | nests
            RequestHeader unset A "expr=%{REMOTE_USER} =~ /a/"               | 1 | cannot evaluate
            RequestHeader unset A "expr=-n %{HTTPS} && -n %{REMOTE_USER}"    | 1 | cannot evaluate
            RequestHeader unset A env=!INSIDE                                | 1 | would come from Apache
            RequestHeader set A %{RU}e ; RewriteRule . - [E=RU:%1]           | 1 | expr=%{REMOTE_USER}
            RequestHeader set A %{MELLON_a}e ; SetEnv MELLON_a b             | 1 | would come from Apache
            <If "true"> ; RequestHeader unset A ; </If>                      | 2 | inside <If>
            <Proxy *> ; RequestHeader set A b ; </Proxy>                     | 2 | inside <Proxy>
            <IfDefine SSO> ; RequestHeader unset A ; </IfDefine>             | 1 | Write Define SSO
            <Location a> ; RequestHeader set A b ; </Location>               | 1 | Begin it with a slash
            RequestHeaders unset A                                           | 1 | Did you mean RequestHeader?
            """)
    void aFormThatWeCannotHonourIsAFault(String lines, int line, String cause) {
        assertThat(load(lines).onlyError()).contains("mellon.conf:" + line + ": ", cause);
    }

    private static String outcome(HeaderRule rule, Facts facts) {
        return rule.condition().test(facts) ? rule.value().apply(facts) : "skipped";
    }

    private Loaded load(String lines) {
        return Loaded.file(folder, "", lines.replace(" ; ", "\n") + "\nMellonUser a");
    }
}
