package dev.weir.sandbox.proofs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.scopes.MediaTypes;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.queryapi.http.Request;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The fields of a query or a body. An empty one counts as absent, and none may come twice. */
public record Form(Map<String, List<String>> fields) {
    private static final int MAX_FIELD_LENGTH = 8192;

    /** Reads a form or a JSON object. */
    public static Form bodyOf(Request request) {
        String type = MediaTypes.essence(request.headers().getOrDefault("content-type", ""));
        String text = new String(request.body().toArray(), UTF_8);
        if (type.equals("application/x-www-form-urlencoded")) {
            return decode(text);
        } else if (!type.equals("application/json")) {
            throw new OAuthError(
                    415,
                    "invalid_request",
                    "The Content-Type must be application/x-www-form-urlencoded or application/json");
        }
        try {
            Map<String, List<String>> fields = new HashMap<>();
            DataJson.parseMap(text)
                    .fields()
                    .forEach((name, value) -> fields.put(
                            name, List.of(value instanceof Value.Text word ? word.value() : DataJson.toText(value))));
            return new Form(fields);
        } catch (DataException e) {
            throw OAuthError.invalidRequest("The body cannot be read: " + e.getMessage());
        }
    }

    public static Form decode(String query) {
        try {
            return new Form(new QueryStringDecoder("?" + query, UTF_8, true, 1024, true).parameters());
        } catch (IllegalArgumentException e) {
            throw OAuthError.invalidRequest("A % is not followed by two hexadecimal digits");
        }
    }

    public Optional<String> find(String name) {
        List<String> values = fields.getOrDefault(name, List.of());
        if (values.size() > 1) {
            throw OAuthError.invalidRequest(name + " may be given only once");
        } else if (values.size() == 1 && values.get(0).length() > MAX_FIELD_LENGTH) {
            throw OAuthError.invalidRequest(name + " is longer than " + MAX_FIELD_LENGTH + " characters");
        }
        return values.stream().findFirst().filter(value -> !value.isEmpty());
    }

    /** Throws if the field is there, even if empty, and is not as described. */
    public void expect(String name, Predicate<String> isRight, String description) {
        String value = find(name).orElse("");
        if (fields.containsKey(name) && !isRight.test(value)) {
            throw OAuthError.invalidRequest(name + " must be " + description + ", not " + Quoting.quote(value));
        }
    }

    /** A field whose values are the names of an enum, in lower case. */
    public <E extends Enum<E>> Optional<E> choice(String name, Class<E> type) {
        List<String> names = Stream.of(type.getEnumConstants())
                .map(choice -> choice.name().toLowerCase(Locale.ROOT))
                .toList();
        return find(name).map(value -> {
            if (!names.contains(value)) {
                throw OAuthError.invalidRequest(name + " must be one of " + String.join(", ", names));
            }
            return type.getEnumConstants()[names.indexOf(value)];
        });
    }

    public String require(String name) {
        return require(name, "invalid_request");
    }

    /** Its absence is an error with this code. */
    public String require(String name, String code) {
        return find(name).orElseThrow(() -> new OAuthError(code, name + " is required"));
    }
}
