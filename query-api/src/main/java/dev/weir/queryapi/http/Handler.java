package dev.weir.queryapi.http;

import java.net.InetAddress;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Answers requests. It runs on a worker thread, so it may block, and it may throw an {@link HttpError}. */
@FunctionalInterface
public interface Handler {
    Response handle(Request request);

    /**
     * Decides whether a request may wait for a worker, and throws an {@link HttpError} if not. It must not block.
     *
     * @return headers for the answer, whatever that turns out to be
     */
    default Map<String, String> admit(Request request, InetAddress peer) {
        return Map.of();
    }

    /** Is told of a request that never reaches {@link #handle}: it was not admitted, or no worker was free. */
    default void noteRefusal(Request request, Response refusal) {}

    /** Whether {@link #handle} answers this without blocking, so that it need not wait behind other requests. */
    default boolean isInstant(Request request) {
        return false;
    }

    /** Which workers take a request; null for the usual ones. It must not block. */
    default @Nullable Lane laneOf(Request request) {
        return null;
    }

    /** Whether a POST to this path is handled before its body has arrived. It must not block. */
    default boolean streamsBody(String path) {
        return false;
    }

    /** A request with a larger body is refused, unless that is streamed. */
    default int maxBodyBytes() {
        return 64 * 1024;
    }

    /** Headers for every answer, those that the server makes by itself included. */
    default Map<String, String> commonHeaders() {
        return Map.of();
    }
}
