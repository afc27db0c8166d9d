package org.mellon.internal.config.apache;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mellon.internal.config.UrlSyntax;
import org.mellon.internal.config.source.Loaded;

class ApacheRoutingTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiterString = " @ ", quoteCharacter = '`', textBlock = """
            /    @ ProxyPass /mellon ! ; ProxyPass / ajp://localhost:8009/ ; ProxyPassReverse / ajp://localhost:8009/
            /    @ ProxyPass "/" "http://b:8080" retry=0 nocanon
            /    @ ProxyPass /editor http://b/editor ; ProxyPass / http://b/
            /    @ ProxyPass /ws ws://b:8080/ws ; ProxyPass / ajp://b:8009/
            /    @ ProxyPass / http://${BACKEND_OF_THIS_TEST}:8080/
            /    @ ProxyPass / unix:/run/app.sock|http://localhost/
            /    @ <Location /> ; ProxyPass http://b/ timeout=5 ; </Location>
            /    @ <Proxy balancer://c> ; BalancerMember http://b:8080 ; </Proxy> ; ProxyPass / balancer://c/
            /    @ ProxyPassMatch "^/(.*)" "http://b/$1"
            /    @ ProxyPassMatch ^(/.*)$ http://b$1
            /    @ ProxyPassMatch ^/(?!mellon)(.*)$ http://b/$1
            /    @ ProxyPassMatch ^/api/([0-9]+/live)$ http://b/api/$1 ; ProxyPass / http://b/
            /    @ ProxyPassMatch ^/(.*\\.php)$ fcgi://127.0.0.1:9000/var/www/$1
            /    @ RewriteCond %{REQUEST_URI} !^/mellon/ ; RewriteRule ^/?(.*) http://b/$1 [P,L]
            /    @ RewriteRule ^/mellon - [L] ; RewriteRule ^ http://b%{REQUEST_URI} [P]
            /    @ RewriteCond %{HTTP:Upgrade} =websocket ; RewriteRule /(.*) ws://b/$1 [P,L] ; ProxyPass / http://b/
            /    @ RewriteCond %{HTTPS} off ; RewriteRule (.*) https://%{HTTP_HOST}%{REQUEST_URI} [R=301,L]
            /    @ RewriteCond %{SERVER_PORT} !^443$ ; RewriteRule ^/(.*)$ https://sp.example/$1 [R]
            /    @ RewriteRule ^/m/login/mellon/login /mellon/login [R]
            /    @ RewriteRule ^/mellon/%2Fm%2F(.*) /m/$1 [R,L]
            /    @ RewriteRule .* - [E=A:b]
            /    @ RedirectMatch ^/$ /home/
            /    @ Redirect permanent / https://sp.example/
            /    @ Redirect /old /new ; ProxyPass / http://b/
            /    @ Alias /static /var/www/static
            /    @ <Directory /var/www> ; RewriteCond %{REQUEST_FILENAME} !-f ; RewriteRule ^ index.html [L] ; </Directory>
            /    @ JkMount /* w ; JkUnMount /mellon/* w
            /app @ ProxyPass / http://b/
            /app @ ProxyPassMatch ^/(.*)$ http://b/$1
            /app @ ProxyPassMatch ^/app/(.*)$ http://b/app/$1
            /app @ ProxyPass /app/ http://b/app/ ; ProxyPass /wiki http://c/ ; Redirect /old /app/
            /app @ RewriteRule ^/app$ /app/ [R] ; RewriteRule ^/$ /app/ [R]
            /app @ JkMount /app w ; JkMount /app/* w
            /app @ JkMount /app|/* w
            """)
    void aFileThatPassesEverythingOnUnchangedIsRead(String context, String lines) {
        assertThat(load(context, lines).faults().errors()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " @ ", quoteCharacter = '`', textBlock = """
            /    @ <Location /proxy/a> ; MellonEnable auth ; ProxyPass http://b/a ; </Location>   @ 3 @ passes /proxy/a on as /a
            /    @ ProxyPass /secure http://b/admin ; ProxyPass / http://b/                       @ 1 @ passes /secure on as /admin
            /    @ ProxyPass / http://b/ui/                                                       @ 1 @ set baseUrl
            /app @ ProxyPass / http://b/app/                                                      @ 1 @ set baseUrl
            /app @ ProxyPass /public http://b/app/public                                          @ 1 @ own path
            /    @ <Proxy balancer://c> ; BalancerMember http://b/ui ; </Proxy> ; ProxyPass / balancer://c/ @ 4 @ on as /ui/
            /    @ ProxyPassMatch ^/secure/(.*)$ http://b/$1                                      @ 1 @ own path
            /    @ ProxyPassMatch ^/(.*)$ http://b/ui/$1                                          @ 1 @ on as /ui/$1
            /    @ ProxyPassMatch ^/ http://b/ui                                                  @ 1 @ on as /ui
            /    @ RewriteRule ^/secure/(.*) http://b/$1 [P]                                      @ 1 @ own path
            /    @ ProxyPass /ui http://b/ui                                                      @ 1 @ only some
            /app @ ProxyPass /app/ui http://b/app/ui                                              @ 1 @ only some
            /    @ <Location /ui> ; ProxyPass http://b/ui ; </Location>                           @ 2 @ only some
            /    @ ProxyPassMatch ^/(ui|api)/(.*) http://b/$1/$2                                  @ 1 @ only some
            /    @ ProxyPassMatch ^/(?!internal)(.*) http://b/$1                                  @ 1 @ ProxyPassMatch
            /    @ ProxyPassMatch \\.jsp$ http://b                                                @ 1 @ only some
            /    @ RewriteCond %{REMOTE_ADDR} ^10\\. ; RewriteRule ^/(.*) http://b/$1 [P]         @ 2 @ only some
            /    @ RewriteRule ^/internal - [L] ; RewriteRule ^/(.*) http://b/$1 [P]              @ 2 @ only some
            /    @ RewriteRule !^/internal http://b%{REQUEST_URI} [P]                             @ 1 @ only some
            /    @ JkMount /ui/* w                                                                @ 1 @ only some
            /    @ JkMount /*.jsp w                                                               @ 1 @ only some
            /    @ <Location /ui> ; SetHandler proxy:ajp://b:8009 ; </Location>                   @ 2 @ only some
            /    @ ProxyPass /admin http://c/admin ; ProxyPass / http://b/                        @ 1 @ another server
            /    @ <Location /> ; SetHandler jakarta-servlet ; </Location> ; <Location /in> ; SetHandler None ; </Location> @ 5 @ keeps requests
            /    @ ProxyPass /internal ! nocanon ; ProxyPass / http://b/                          @ 1 @ keeps requests
            /    @ <Location /internal> ; ProxyPass ! retry=0 ; </Location>                       @ 2 @ keeps requests
            /    @ RewriteRule ^/admin - [F] #staff only ; ProxyPass / http://b/                  @ 1 @ cannot enforce
            /    @ RewriteRule ^/admin - [R=404] [L]                                              @ 1 @ cannot enforce
            /    @ RewriteRule ^/admin - "[NC, F ]"                                               @ 1 @ cannot enforce
            /    @ SetEnvIf Request_URI ^/internal no-jk                                          @ 1 @ keeps requests
            /    @ RewriteRule ^/secure/(.*) /internal/$1 [PT]                                    @ 1 @ elsewhere
            /    @ RewriteRule ^/admin /denied.html [L]                                           @ 1 @ elsewhere
            /    @ RewriteRule ^/admin / [R] ; ProxyPass / http://b/                              @ 1 @ elsewhere
            /    @ RewriteRule !^/public /public/ [R]                                             @ 1 @ elsewhere
            /app @ RewriteRule ^/APP/admin / [R,NC]                                               @ 1 @ elsewhere
            /    @ Redirect /admin https://intranet.example/admin                                 @ 1 @ elsewhere
            /    @ RewriteCond %{REQUEST_URI} ^/admin ; RewriteRule (.*) https://intranet.example$1 [R] @ 2 @ elsewhere
            /    @ Redirect /login /mellon/login                                                  @ 1 @ elsewhere
            /    @ RedirectMatch 302 ^/actuator /                                                 @ 1 @ elsewhere
            /    @ <Location /admin> ; Redirect / ; </Location> ; ProxyPass / http://b/           @ 2 @ elsewhere
            /    @ RewriteCond %{REMOTE_ADDR} !^10\\. ; RewriteRule ^ https://www.example%{REQUEST_URI} [R] @ 2 @ some visitors
            /    @ RewriteCond %{HTTP_COOKIE} !a= ; RewriteRule ^/$ /login [R]                    @ 2 @ some visitors
            /    @ <If "! -R '10.0.0.0/8'"> ; Redirect https://www.example/ ; </If>               @ 2 @ some visitors
            /    @ <Directory /a> ; RewriteCond %{REMOTE_USER} !ann ; RewriteRule ^ /no [R] ; </Directory> @ 3 @ some visitors
            """)
    void aLineThatKeptRequestsFromTheApplicationIsAFault(String context, String lines, int line, String cause) {
        assertThat(load(context, lines).onlyError()).contains("mellon.conf:" + line + ": ", cause);
    }

    @Test
    void whatEachFaultAdvisesCuresIt() {
        assertThat(load("/app", "ProxyPass / http://b/app/", "baseUrl=https://sp.example")
                        .faults()
                        .errors())
                .isEmpty();
        assertThat(load("/app", "ProxyPassMatch ^/(.*) http://b/app/$1", "baseUrl=https://sp.example")
                        .faults()
                        .errors())
                .isEmpty();
        assertThat(load("/", "ProxyPass /wiki http://c/ ; ProxyPass / http://b/", "otherPaths=/wiki")
                        .faults()
                        .errors())
                .isEmpty();
        assertThat(load("/", "<IfModule !mellon_ee> ; ProxyPass /ui http://b/ui ; </IfModule>")
                        .faults()
                        .errors())
                .isEmpty();
    }

    private Loaded load(String context, String lines, String... properties) {
        return Loaded.file(
                folder,
                UrlSyntax.withoutFinalSlash(context),
                lines.replace(" ; ", "\n") + "\nMellonUser a",
                properties);
    }
}
