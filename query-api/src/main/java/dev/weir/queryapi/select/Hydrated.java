package dev.weir.queryapi.select;

import dev.weir.atproto.syntax.Did;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that an answer is made of.
 *
 * @param ids the rows to return, in order
 * @param next null on the last page
 */
public record Hydrated(
        List<String> ids,
        Loaded rows,
        Map<Did, Author> authors,
        @Nullable Cursor next) {}
