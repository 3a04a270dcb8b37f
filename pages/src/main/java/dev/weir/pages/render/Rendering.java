package dev.weir.pages.render;

import dev.weir.atproto.syntax.RecordUri;
import org.jspecify.annotations.Nullable;

/** What came of asking a renderer. */
public sealed interface Rendering {
    /** The renderer has nothing for this kind of record. */
    Rendering NONE = new Passed(null);

    /**
     * The record's content. The page puts the author and the time around it.
     *
     * @param html trusted, so all that comes from a record has been escaped
     * @param by completes "Rendered by", as in "a view definition of @ana.test"
     * @param source the record that says how to draw it
     */
    record Drawn(String html, String by, @Nullable RecordUri source) implements Rendering {}

    /**
     * The next renderer is asked.
     *
     * @param failure a sentence for the page, if there was something to use and it did not work
     */
    record Passed(@Nullable String failure) implements Rendering {}
}
