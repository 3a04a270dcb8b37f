package dev.weir.atproto.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLEncoder;
import java.util.Locale;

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

    /** A URL's origin as a browser writes it. */
    public static String origin(URI url) {
        String scheme = String.valueOf(url.getScheme()).toLowerCase(Locale.ROOT);
        boolean isUsualPort = url.getPort() < 0 || url.getPort() == (scheme.equals("https") ? 443 : 80);
        return scheme + "://" + String.valueOf(url.getHost()).toLowerCase(Locale.ROOT)
                + (isUsualPort ? "" : ":" + url.getPort());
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
