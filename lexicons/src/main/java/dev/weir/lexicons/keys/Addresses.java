package dev.weir.lexicons.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.weir.lexicons.search.Folding;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Web addresses in the form in which they are compared: without the scheme, the fragment and the slashes at the ends,
 * with the host in lower case and with escapes decoded.
 */
public final class Addresses {
    private static final Pattern WEB = Pattern.compile("(?is)https?://([^/?#]+)(.*)");
    private static final Pattern LOOSE_PERCENT = Pattern.compile("%(?!\\p{XDigit}{2})");

    private Addresses() {}

    /** Null unless the text is an http or https URL. */
    public static @Nullable String ofUrl(String url) {
        Matcher parts = WEB.matcher(url.strip());
        if (!parts.matches()) {
            return null;
        }
        String host = Folding.ofCase(parts.group(1));
        String path = ofPath(parts.group(2));
        return path.isEmpty() ? host : host + '/' + path;
    }

    /** For what follows a base address. */
    static String ofPath(String path) {
        int fragment = path.indexOf('#');
        String escaped = LOOSE_PERCENT
                .matcher(fragment < 0 ? path : path.substring(0, fragment))
                .replaceAll("%25");
        return Arrays.stream(URLDecoder.decode(escaped.strip().replace("+", "%2B"), UTF_8)
                        .split("/", -1))
                .filter(segment -> !segment.isEmpty())
                .collect(joining("/"));
    }
}
