package org.mellon.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.xml.XmlEscapers;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;

/** Writes answers. Each one is committed, so that nothing further down can add to it. */
public final class Replies {

    public static final String XML = "text/xml;charset=UTF-8";

    private Replies() {}

    public static void redirect(Exchange exchange, String url) throws IOException {
        HttpServletResponse response = begin(exchange, HttpServletResponse.SC_SEE_OTHER);
        response.setHeader("Location", Urls.printable(url));
        response.setContentLength(0);
        response.flushBuffer();
    }

    public static void facesRedirect(Exchange exchange, String url) throws IOException {
        String xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<partial-response><redirect url=\""
                + XmlEscapers.xmlAttributeEscaper().escape(url) + "\"/></partial-response>";
        body(exchange, 200, XML, xml.getBytes(UTF_8));
    }

    public static void body(Exchange exchange, int status, String contentType, byte[] body) throws IOException {
        HttpServletResponse response = begin(exchange, status);
        response.setContentType(contentType);
        response.setHeader("X-Content-Type-Options", "nosniff");
        try {
            OutputStream stream = response.getOutputStream();
            response.setContentLength(body.length);
            stream.write(body);
        } catch (IllegalStateException writerInUse) {
            // The application took the writer before it called authenticate().
            response.getWriter().write(new String(body, UTF_8));
        }
        response.flushBuffer();
    }

    /** Leaves the body to web.xml's page for that status. With no message, since such pages often print it unescaped. */
    public static void errorPage(Exchange exchange, int status) throws IOException {
        begin(exchange, status).sendError(status);
    }

    private static HttpServletResponse begin(Exchange exchange, int status) throws IOException {
        HttpServletResponse response = exchange.response();
        if (response.isCommitted()) {
            throw new IOException("Cannot answer with " + status + ": the application has already sent its response");
        }
        response.resetBuffer();
        response.setStatus(status);
        response.setHeader("Cache-Control", "private, no-store, max-age=0, must-revalidate");
        exchange.trace().note("answer", Integer.toString(status));
        return response;
    }
}
