package org.mellon.it.apache;

import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Locale;

/** Lists a request's headers as Apache's page does, in the bytes that the server took them to be. */
@WebServlet("/headers/*")
public class PrintEnv extends HttpServlet {
    private static final long serialVersionUID = 1L;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        StringBuilder page = new StringBuilder();
        for (String name : Collections.list(request.getHeaderNames())) {
            for (String value : Collections.list(request.getHeaders(name))) {
                page.append("HTTP_" + name.toUpperCase(Locale.ROOT).replace('-', '_') + "=" + value + "\n");
            }
        }
        response.getOutputStream().write(page.toString().getBytes(StandardCharsets.ISO_8859_1));
    }
}
