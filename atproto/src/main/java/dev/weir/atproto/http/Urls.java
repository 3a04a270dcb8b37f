package dev.weir.atproto.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLEncoder;

/** Builds the URLs of the protocol's calls. */
public final class Urls {
    private Urls() {}

    /** Appends a path, which must already be escaped, to a base URL with or without a slash at its end. */
    public static URI join(URI base, String path) {
        String text = base.toString();
        int end = text.length();
        while (text.charAt(end - 1) == '/') {
            end--;
        }
        return URI.create(text.substring(0, end) + path);
    }

    public static URI xrpc(URI base, String method) {
        return join(base, "/xrpc/" + method);
    }

    public static URI withParameter(URI url, String name, Object value) {
        return URI.create(url
                + (url.getRawQuery() == null ? "?" : "&")
                + name
                + '='
                + URLEncoder.encode(value.toString(), UTF_8));
    }
}
