package dev.weir.queryapi.http;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.syntax.Quoting;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A request.
 *
 * @param path decoded, without the query
 * @param headers by their names in lower case
 * @param body empty if there is an upload
 * @param upload the body as it arrives, where the handler has asked for that
 * @param peer the other end of the connection, which may be a proxy; null if the request came by none
 */
public record Request(
        String method,
        String path,
        Map<String, List<String>> parameters,
        Map<String, String> headers,
        Bytes body,
        @Nullable InputStream upload,
        @Nullable InetAddress peer) {
    public Request(
            String method, String path, Map<String, List<String>> parameters, Map<String, String> headers, Bytes body) {
        this(method, path, parameters, headers, body, null, null);
    }

    /** The body, whichever way it comes. A read fails if the client leaves, or stops sending. */
    public InputStream content() {
        return upload != null ? upload : new ByteArrayInputStream(body.toArray());
    }

    /** Throws unless the method is GET or HEAD. */
    public void requireRead() {
        if (!method.equals("GET") && !method.equals("HEAD")) {
            throw HttpError.wrongMethod("GET", method);
        }
    }

    /** Throws unless the method is this one. */
    public void requireMethod(String expected) {
        if (!method.equals(expected)) {
            throw HttpError.wrongMethod(expected, method).withHeaders(Map.of("Allow", expected));
        }
    }

    /** Throws if there is any other parameter. For filters, where a slip would widen the answer unnoticed. */
    public void allowOnly(String... known) {
        for (String parameter : parameters.keySet()) {
            if (!List.of(known).contains(parameter)) {
                throw HttpError.badParameter(Quoting.quote(parameter), "is not one of " + String.join(", ", known));
            }
        }
    }

    /** Every value of a parameter that may be repeated. */
    public List<String> all(String parameter) {
        return parameters.getOrDefault(parameter, List.of());
    }

    /** A parameter that may be given once. An empty value counts as none, which is how forms leave a field out. */
    public Optional<String> find(String parameter) {
        List<String> values = all(parameter);
        if (values.size() > 1) {
            throw HttpError.badParameter(parameter, "may be given only once");
        }
        return values.stream().findFirst().filter(value -> !value.isEmpty());
    }

    /** The same, parsed. What the parser throws as an {@link IllegalArgumentException} becomes a 400. */
    public <T> Optional<T> find(String parameter, Function<String, T> parser) {
        return find(parameter).map(value -> parse(parameter, value, parser));
    }

    /** Where a {@link Push} is to resume. A browser that reconnects sends its old URL, and a newer cursor in a header. */
    public Optional<String> resumingFrom(String parameter) {
        return Optional.ofNullable(headers.get("last-event-id"))
                .filter(id -> !id.isEmpty())
                .or(() -> find(parameter));
    }

    public <T> T require(String parameter, Function<String, T> parser) {
        return find(parameter, parser).orElseThrow(() -> HttpError.badParameter(parameter, "is required"));
    }

    public <T> List<T> all(String parameter, Function<String, T> parser) {
        return all(parameter).stream()
                .map(value -> parse(parameter, value, parser))
                .toList();
    }

    private static <T> T parse(String parameter, String value, Function<String, T> parser) {
        try {
            return parser.apply(value);
        } catch (NumberFormatException e) {
            throw HttpError.badParameter(parameter, "must be a whole number, not " + Quoting.quote(value));
        } catch (IllegalArgumentException e) {
            throw HttpError.badParameter(parameter, "is not valid: " + e.getMessage());
        }
    }
}
