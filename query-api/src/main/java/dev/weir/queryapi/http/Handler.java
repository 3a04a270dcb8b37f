package dev.weir.queryapi.http;

import java.util.Map;

/** Answers requests. It runs on a worker thread, so it may block, and it may throw an {@link HttpError}. */
@FunctionalInterface
public interface Handler {
    Response handle(Request request);

    /** A request with a larger body is refused. */
    default int maxBodyBytes() {
        return 64 * 1024;
    }

    /** Headers for every answer, those that the server makes by itself included. */
    default Map<String, String> commonHeaders() {
        return Map.of();
    }
}
