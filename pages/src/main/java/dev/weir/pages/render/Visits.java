package dev.weir.pages.render;

import dev.weir.queryapi.http.Lane;
import dev.weir.queryapi.http.Request;

/** Starts a {@link Visit} for each request. */
@FunctionalInterface
public interface Visits {
    /** A visit may wait for other hosts, so every route that starts one runs here. */
    Lane LANE = new Lane("pages", 48);

    /** The viewer is known by the cookie. Throws an {@code HttpError} while the rules of some app are unknown. */
    Visit start(Request request);
}
