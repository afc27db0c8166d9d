package org.mellon.internal.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Proxy;
import org.junit.jupiter.api.Test;
import org.mellon.internal.diagnostics.Refusal;

public class BodiesTest {
    public static HttpServletRequest request(long declared, long sent) {
        ServletInputStream body = new ServletInputStream() {
            private long left = sent;

            @Override
            public int read() {
                return left-- > 0 ? 'a' : -1;
            }

            @Override
            public boolean isFinished() {
                return left <= 0;
            }

            @Override
            public boolean isReady() {
                return true;
            }

            @Override
            public void setReadListener(ReadListener listener) {
                throw new UnsupportedOperationException();
            }
        };
        return (HttpServletRequest) Proxy.newProxyInstance(
                BodiesTest.class.getClassLoader(),
                new Class<?>[] {HttpServletRequest.class},
                (proxy, method, arguments) -> method.getName().equals("getInputStream") ? body : (Object) declared);
    }

    @Test
    void oversizedBodyIsRefusedWhetherDeclaredOrEndless() {
        assertThatThrownBy(() -> Bodies.message(request(Bodies.MAX_MESSAGE_BYTES + 1, 0)))
                .hasMessageStartingWith("body-too-large");
        assertThatThrownBy(() -> Bodies.message(request(-1, Long.MAX_VALUE))).hasMessageStartingWith("body-too-large");
    }

    @Test
    void chunkedBodyIsReadAndABrokenOneRefused() throws Refusal {
        assertThat(Bodies.message(request(-1, 3))).hasSize(3);
        assertThatThrownBy(() -> Bodies.message(request(4, 3))).hasMessageStartingWith("body-unreadable");
    }
}
