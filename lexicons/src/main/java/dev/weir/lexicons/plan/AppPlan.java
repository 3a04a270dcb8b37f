package dev.weir.lexicons.plan;

import static java.util.Objects.requireNonNull;

import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.queries.Query;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.tables.Table;
import dev.weir.lexicons.writes.Writes;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A compiled app. It is a pure function of the app's files, so every role that reads those files agrees on it.
 *
 * @param namespace what the names of its queries start with; empty if it publishes nothing
 * @param queries by their last name, batch gets included
 * @param profile the table whose {@code self} record gives an author's display name
 * @param fingerprint equal for two plans exactly if the same log leaves the same rows in their tables
 */
public record AppPlan(
        AppFiles files,
        String namespace,
        LexiconSet lexicons,
        List<Table> tables,
        Extras extras,
        Map<String, View> views,
        Map<String, Query> queries,
        Writes writes,
        @Nullable Table profile,
        String fingerprint,
        List<Problem> warnings) {
    public String name() {
        return files.name();
    }

    public View view(String name) {
        return requireNonNull(views.get(name), name);
    }
}
