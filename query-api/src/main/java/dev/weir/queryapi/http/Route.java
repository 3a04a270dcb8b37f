package dev.weir.queryapi.http;

import org.jspecify.annotations.Nullable;

/** Some of the paths of a port. Only {@link #handle} may block, and it may throw an {@link HttpError}. */
public interface Route {
    boolean takes(String path);

    Response handle(Request request);

    /** Its label in metrics. */
    default String label() {
        return "other";
    }

    /** Null for the workers that answer queries, which must never wait for another host. */
    default @Nullable Lane lane() {
        return null;
    }

    /** If true, a POST is handled as soon as its headers are there, and {@link Request#content} has no limit. */
    default boolean streamsBody() {
        return false;
    }
}
