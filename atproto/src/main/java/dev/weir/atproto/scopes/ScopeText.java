package dev.weir.atproto.scopes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The form that all scopes with parameters share: {@code resource[:positional][?name=value&...]}.
 *
 * @param parameters decoded, each with at least one value
 */
record ScopeText(String resource, @Nullable String positional, Map<String, List<String>> parameters) {
    private static final Pattern FORM = Pattern.compile("(?=[!-~]+$)([a-z]+)(?::([^?]*))?(?:\\?(.*))?");

    static Optional<ScopeText> read(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            return Optional.empty();
        }
        try {
            Map<String, List<String>> parameters = new HashMap<>();
            for (String pair : Objects.requireNonNullElse(parts.group(3), "").split("&", -1)) {
                String[] sides = pair.split("=", 2);
                if (!pair.isEmpty()) {
                    parameters
                            .computeIfAbsent(decode(sides[0]), name -> new ArrayList<>())
                            .add(sides.length == 2 ? decode(sides[1]) : "");
                }
            }
            String positional = parts.group(2);
            return Optional.of(
                    new ScopeText(parts.group(1), positional == null ? null : decode(positional), parameters));
        } catch (IllegalArgumentException e) {
            return Optional.empty(); // a % without two hex digits
        }
    }

    /** A plus is itself, as in image/svg+xml: no valid value has a space. */
    private static String decode(String text) {
        return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    }

    /** No resource has more than two parameters. The first is positional if it has one value. */
    static String write(String resource, String first, List<String> firsts, String second, Collection<?> seconds) {
        StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
        if (firsts.size() > 1) {
            firsts.forEach(value -> query.add(first + '=' + encode(value)));
        }
        seconds.forEach(value -> query.add(second + '=' + encode(value.toString())));
        return resource + (firsts.size() == 1 ? ':' + encode(firsts.get(0)) : "") + query;
    }

    private static String encode(String value) {
        return URLEncoder.encode(value, UTF_8).replace("%3A", ":").replace("%2F", "/");
    }
}
