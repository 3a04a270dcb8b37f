package dev.weir.pages.records;

import dev.weir.lexicons.pages.Part;
import dev.weir.pages.fields.Fields;
import dev.weir.pages.render.Shown;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record with what stands around its content, on a page and on a card.
 *
 * @param drawing null if it is behind a warning, and nothing of it has been drawn
 * @param warnings the labels that put it there
 */
public record Framed(Shown record, Fields fields, Chain.@Nullable Drawing drawing, List<String> warnings) {
    public @Nullable Instant time() {
        return fields.time(Part.TIME).orElse(null);
    }

    public @Nullable String renderer() {
        return drawing == null ? null : drawing.renderer().name();
    }

    /** Those that are for people to read. */
    public List<String> labels() {
        return record.labels().stream().filter(label -> !label.startsWith("!")).toList();
    }
}
