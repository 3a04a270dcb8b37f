package dev.weir.atproto.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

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

    /** Empty unless it is a URL with a scheme. */
    public static Optional<URI> tryParse(String text) {
        try {
            return Optional.of(new URI(text)).filter(URI::isAbsolute);
        } catch (URISyntaxException e) {
            return Optional.empty();
        }
    }

    /** Empty unless it is an http or https URL with a host, and with no user name. */
    public static Optional<URI> tryParseWeb(String text) {
        return tryParse(text)
                .filter(url -> "https".equalsIgnoreCase(url.getScheme()) || "http".equalsIgnoreCase(url.getScheme()))
                .filter(url -> url.getHost() != null && url.getRawUserInfo() == null);
    }

    /** Names and values of parameters take turns. */
    public static URI xrpc(URI base, String method, Object... parameters) {
        URI url = join(base, "/xrpc/" + method);
        for (int i = 0; i < parameters.length; i += 2) {
            url = withParameter(url, parameters[i].toString(), parameters[i + 1]);
        }
        return url;
    }

    /** Fields as a query or a form has them. */
    public static String query(Map<String, String> fields) {
        return fields.entrySet().stream()
                .map(field ->
                        URLEncoder.encode(field.getKey(), UTF_8) + '=' + URLEncoder.encode(field.getValue(), UTF_8))
                .collect(joining("&"));
    }

    public static URI withParameter(URI url, String name, Object value) {
        return URI.create(url
                + (url.getRawQuery() == null ? "?" : "&")
                + name
                + '='
                + URLEncoder.encode(value.toString(), UTF_8));
    }
}
