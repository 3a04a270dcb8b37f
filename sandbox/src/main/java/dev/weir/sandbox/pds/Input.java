package dev.weir.sandbox.pds;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.scopes.MediaTypes;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import java.util.Optional;
import java.util.function.Function;

/** The JSON body of a procedure, or an object in it. Whatever is wrong with a field becomes a 400 that names it. */
record Input(MapValue fields) {
    /** Throws rather than let a compressed body be taken for the thing itself. */
    static void requireUncompressed(Request request) {
        if (!request.headers().getOrDefault("content-encoding", "identity").equalsIgnoreCase("identity")) {
            throw new HttpError(
                    415, "UnsupportedMediaType", "The sandbox takes no Content-Encoding. Send the body as it is");
        }
    }

    static Input of(Request request) {
        requireUncompressed(request);
        if (!MediaTypes.essence(request.headers().getOrDefault("content-type", ""))
                .equals("application/json")) {
            throw HttpError.invalidRequest("The body must be JSON, with the Content-Type application/json");
        }
        try {
            return new Input(DataJson.parseMap(new String(request.body().toArray(), UTF_8)));
        } catch (DataException e) {
            throw HttpError.invalidRequest("The body cannot be read: " + e.getMessage());
        }
    }

    <T extends Value> T value(String name, Class<T> type) {
        try {
            return fields.require(name, type);
        } catch (DataException e) {
            throw HttpError.invalidRequest("The body's " + e.getMessage());
        }
    }

    String text(String name) {
        return value(name, Value.Text.class).value();
    }

    <T> T require(String name, Function<String, T> parser) {
        try {
            return parser.apply(text(name));
        } catch (IllegalArgumentException e) {
            throw HttpError.invalidRequest("The body's " + name + " is not valid: " + e.getMessage());
        }
    }

    <T> Optional<T> find(String name, Function<String, T> parser) {
        return fields.get(name) == null ? Optional.empty() : Optional.of(require(name, parser));
    }

    Optional<Boolean> flag(String name) {
        return fields.get(name) == null
                ? Optional.empty()
                : Optional.of(value(name, Value.Bool.class).value());
    }
}
