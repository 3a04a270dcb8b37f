package dev.weir.lexicons.plan;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.media.Media;
import dev.weir.lexicons.media.MediaOrigins;
import dev.weir.lexicons.pages.PagePlan;
import dev.weir.lexicons.queries.Field;
import dev.weir.lexicons.queries.Query;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.tables.Table;
import dev.weir.lexicons.writes.Writes;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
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
        MediaOrigins mediaOrigins,
        PagePlan pages,
        String fingerprint,
        List<Problem> warnings) {
    public String name() {
        return files.name();
    }

    /** The {@code media} fields of all views of a table. */
    public List<Media> mediaOf(Table table) {
        return views.values().stream()
                .filter(view -> view.table() != null && view.table().name().equals(table.name()))
                .flatMap(view -> view.fields().stream())
                .flatMap(field -> field instanceof Field.Address address ? Stream.of(address.media()) : Stream.empty())
                .toList();
    }

    public View view(String name) {
        return requireNonNull(views.get(name), name);
    }

    /** Those that it has a table for. */
    public Set<Nsid> collectionsKept() {
        return tables.stream().map(Table::collection).collect(toSet());
    }
}
