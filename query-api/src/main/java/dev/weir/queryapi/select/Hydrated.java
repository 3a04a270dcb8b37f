package dev.weir.queryapi.select;

import dev.weir.atproto.syntax.Did;
import java.util.List;
import java.util.Map;

/** The rows of an answer, in order, with all that they show. */
public record Hydrated(List<Shown> rows, Map<Did, Author> authors) {
    /** A row, among the others that were loaded with it. */
    public record Shown(Loaded among, String id) {}
}
