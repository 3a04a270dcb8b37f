package dev.weir.queryapi.viewers;

import dev.weir.atproto.syntax.Did;
import dev.weir.queryapi.http.Request;
import org.jspecify.annotations.Nullable;

/** Knows the browsers that have signed in. */
@FunctionalInterface
public interface Cookies {
    /**
     * Whose cookie a request has; null if it has none that counts. It may read the database, and calls no other host.
     *
     * @throws HttpError if the request must be refused, and not merely answered as a stranger's
     */
    @Nullable
    Did viewerOf(Request request);
}
