package dev.weir.queryapi.http;

import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Quoting;
import java.util.HashMap;
import java.util.Map;

/** Ends a request with an error in the protocol's form: {@code {"error": NAME, "message": TEXT}}. */
public final class HttpError extends RuntimeException {
    private final int status;
    private final String name;
    private final Map<String, String> headers = new HashMap<>();

    public HttpError(int status, String name, String message) {
        super(message, null, false, false);
        this.status = status;
        this.name = name;
    }

    public static HttpError invalidRequest(String message) {
        return new HttpError(400, "InvalidRequest", message);
    }

    public static HttpError badParameter(String parameter, String problem) {
        return invalidRequest("The parameter " + parameter + " " + problem);
    }

    static HttpError wrongMethod(String expected, String found) {
        return new HttpError(405, "InvalidRequest", "Use " + expected + " here, not " + Quoting.quote(found));
    }

    public static HttpError noSuchRoute(String path) {
        return new HttpError(404, "NotFound", "There is nothing at " + Quoting.quote(path));
    }

    public static HttpError unavailable(String message) {
        return new HttpError(503, "ServiceUnavailable", message);
    }

    /** Adds these to the answer, in place of any that the status brings. */
    public HttpError withHeaders(Map<String, String> more) {
        headers.putAll(more);
        return this;
    }

    public String name() {
        return name;
    }

    /** For an answer whose status has been sent. */
    Event toEvent() {
        return new Event(
                null,
                DataJson.toText(MapValue.builder()
                        .put("type", "error")
                        .put("status", status)
                        .put("error", name)
                        .put("message", String.valueOf(getMessage()))
                        .build()));
    }

    public Response toResponse() {
        Response response = Response.json(status, json -> {
            json.writeStartObject();
            json.writeStringField("error", name);
            json.writeStringField("message", getMessage());
            json.writeEndObject();
        });
        response = switch (status) {
            case 401 -> response.withHeader("WWW-Authenticate", "Bearer");
            case 405 -> response.withHeader("Allow", "GET, HEAD");
            case 503 -> response.withHeader("Retry-After", "1");
            default -> response;
        };
        for (Map.Entry<String, String> header : headers.entrySet()) {
            response = response.withHeader(header.getKey(), header.getValue());
        }
        return response;
    }
}
