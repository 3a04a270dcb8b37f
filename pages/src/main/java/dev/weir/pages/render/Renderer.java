package dev.weir.pages.render;

import java.util.List;

/** One way to draw records. The first of a chain that draws a record is used. */
public interface Renderer {
    /** The value of {@code ?layout=} that picks it, and its label in metrics. */
    String name();

    /** The stylesheets among the assets that its markup needs. */
    default List<String> styles() {
        return List.of();
    }

    /** It may block, but for no longer than {@link Visit#timeLeft}. */
    Rendering render(Shown record, Size size, Visit visit);
}
