package dev.weir.queryapi.http.html;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.weir.atproto.data.Bytes;
import dev.weir.queryapi.http.Response;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * Answers with pages, under a content security policy.
 *
 * @param sources what each directive of that policy allows
 */
public record Html(Map<String, String> sources) {
    /** No script, no frame around it, nothing from another host, and forms only to this one. */
    public static final Html STRICT = new Html(Map.of(
            "default-src", "'none'",
            "style-src", "'self'",
            "img-src", "'self'",
            "form-action", "'self'",
            "base-uri", "'none'",
            "frame-ancestors", "'none'"));

    public Html {
        sources = Collections.unmodifiableMap(new TreeMap<>(sources));
    }

    /** Chromium holds every redirect that follows a form to {@code form-action}, so name where those lead too. */
    public Html allowing(String directive, String more) {
        Map<String, String> wider = new HashMap<>(sources);
        wider.merge(directive, more, (earlier, added) -> earlier.equals("'none'") ? added : earlier + " " + added);
        return new Html(wider);
    }

    /** No cache keeps it, unless the caller replaces {@code Cache-Control}. */
    public Response page(int status, String markup) {
        return privately(Response.of(status, "text/html; charset=utf-8", Bytes.wrap(markup.getBytes(UTF_8))))
                .withHeader(
                        "Content-Security-Policy",
                        sources.entrySet().stream()
                                .map(directive -> directive.getKey() + " " + directive.getValue())
                                .collect(joining("; ")));
    }

    /** Sends the browser on to an address, which must be ASCII. */
    public static Response redirect(int status, String location) {
        return privately(new Response(
                status, Map.of("Location", location), Response.noContent().body()));
    }

    /** Under {@code no-referrer} a browser would post a page's own forms with {@code Origin: null}. */
    private static Response privately(Response response) {
        return response.withHeader("Cache-Control", "no-store").withHeader("Referrer-Policy", "same-origin");
    }
}
