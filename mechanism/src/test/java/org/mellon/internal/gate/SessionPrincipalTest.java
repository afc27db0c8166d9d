package org.mellon.internal.gate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mellon.LoginEvent;
import org.mellon.MellonPrincipal;
import org.mellon.internal.runtime.Site;

/** Applications keep the principal in HttpSessions, which may outlive an upgrade. */
class SessionPrincipalTest {
    @RegisterExtension
    final Site site = new Site();

    @Test
    void serialisedPrincipalOpensWhole() throws Exception {
        site.deploy("exports=login uid");
        site.logIn("alice");
        MellonPrincipal alice = site.events(LoginEvent.class).get(0).principal();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(alice);
        }

        assertThat(read(new ByteArrayInputStream(bytes.toByteArray())))
                .usingRecursiveComparison()
                .isEqualTo(alice);
    }

    @Test
    void firstSerialFormStillOpens() throws Exception {
        MellonPrincipal alice = read(getClass().getResourceAsStream("principal-v1.ser"));

        assertThat(alice.getName()).isEqualTo("alice");
        assertThat(alice.nameId()).contains("alice");
        assertThat(alice.groups()).containsExactlyInAnyOrder("user", "admin");
        assertThat(alice.attribute("login")).contains("alice");
        assertThat(alice.expiresAt()).isAfter(alice.authenticatedAt());
    }

    private static MellonPrincipal read(InputStream bytes) throws IOException, ClassNotFoundException {
        try (ObjectInputStream in = new ObjectInputStream(bytes)) {
            return (MellonPrincipal) in.readObject();
        }
    }
}
