package dev.weir.queryapi.select;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.lexicons.plan.Embeds;
import dev.weir.lexicons.plan.Field;
import dev.weir.lexicons.plan.Selection;
import dev.weir.lexicons.plan.Tally;
import dev.weir.lexicons.plan.View;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.http.HttpError;
import dev.weir.storage.postgres.Sql;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads one answer, within one snapshot. The number of statements depends on the query alone, never on the number of
 * rows: one for the page, one or two for each link that is followed, and one for all authors.
 */
public final class Hydrator {
    /** How many rows one answer may embed. */
    private static final int MAX_EMBEDDED = 20_000;

    private record Placed(Item item, Cursor place) {}

    private final Sql sql;
    private final LiveApp app;
    private final Map<String, Value> arguments;

    /** The arguments are the request's parameters, as keys. */
    public Hydrator(Sql sql, LiveApp app, Map<String, Value> arguments) {
        this.sql = sql;
        this.app = app;
        this.arguments = arguments;
    }

    /** A cursor comes with it only if there is a row after the last. */
    public Hydrated page(Selection selection, Embeds with, @Nullable Cursor after, int limit) {
        List<Placed> rows = select(selection, with, after, limit + 1);
        List<Item> items = rows.stream().limit(limit).map(Placed::item).toList();
        return hydrate(
                selection.view(),
                items,
                with,
                rows.size() > limit ? rows.get(limit - 1).place() : null);
    }

    public Hydrated first(Selection selection, Embeds with) {
        return hydrate(
                selection.view(),
                select(selection, with, null, 1).stream().map(Placed::item).toList(),
                with,
                null);
    }

    /** Keeps the order and the repeats of {@code ids}, and leaves out what is missing. */
    public Hydrated batch(String view, List<String> ids) {
        Map<String, Item> found = byId(read(app.plan().view(view), Set.copyOf(ids), Embeds.NONE));
        return hydrate(
                view, ids.stream().map(found::get).filter(Objects::nonNull).toList(), Embeds.NONE, null);
    }

    public long tally(Tally tally) {
        return new Statement(app, arguments)
                .add("SELECT ")
                .tally(tally, "")
                .list(sql, row -> row.getLong(1))
                .get(0);
    }

    private List<Placed> select(Selection selection, Embeds with, @Nullable Cursor after, int limit) {
        ItemColumns columns = new ItemColumns(app.plan().view(selection.view()), with);
        Statement statement = new Statement(app, arguments);
        String alias = statement.newAlias();
        return columns.select(statement, alias)
                .add(", " + Statement.column(alias, selection.order().column()))
                .fromSelection(selection, alias, "", after, limit)
                .list(sql, row -> {
                    Item item = columns.read(row);
                    return new Placed(
                            item,
                            Cursor.read(
                                    row, columns.count() + 1, selection.order().type(), item.id()));
                });
    }

    private Hydrated hydrate(String view, List<Item> items, Embeds with, @Nullable Cursor next) {
        Loaded rows = expand(app.plan().view(view), items, with);
        Map<Did, Author> authors =
                new Directory(sql, app).authors(rows.authors().collect(Collectors.toSet()));
        return new Hydrated(items.stream().map(Item::id).toList(), rows, authors, next);
    }

    private Loaded expand(View view, List<Item> items, Embeds with) {
        Map<String, Loaded> embedded = new HashMap<>();
        Set<String> followed = new HashSet<>();
        for (Field field : view.fields()) {
            Embeds inner = with.fields().get(field.name());
            if (field instanceof Field.LinkCount count) {
                follow(count.link(), items, followed);
                items.forEach(item -> item.numbers()
                        .put(count.name(), (long) targetsOf(item, count.link()).size()));
            } else if (inner != null && field instanceof Field.Link link) {
                follow(link, items, followed);
                embedded.put(link.name(), embed(link, link.view(), items, inner));
            } else if (inner != null && field instanceof Field.One one) {
                embedded.put(one.name(), embed(one, one.selection().view(), items, inner));
            }
        }
        return new Loaded(view, byId(items), embedded);
    }

    /** Finds what a link shows. Its count and its list both come from this, so they agree. */
    private void follow(Field.Link link, List<Item> items, Set<String> followed) {
        if (!followed.add(link.name())) {
            return;
        }
        for (Item item : items) {
            List<Value> keys = link.key().all(requireNonNull(item.record()).facts());
            item.targets()
                    .put(
                            link.name(),
                            keys.stream().map(key -> ((Value.Text) key).value()).toList());
        }
        Set<String> visible = visibleAmong(app.plan().view(link.view()), allTargets(items, link));
        for (Item item : items) {
            item.targets()
                    .put(
                            link.name(),
                            targetsOf(item, link).stream()
                                    .filter(visible::contains)
                                    .limit(link.limit())
                                    .toList());
        }
    }

    private Set<String> visibleAmong(View view, Set<String> ids) {
        if (ids.isEmpty()) {
            return ids;
        }
        Statement statement = new Statement(app, arguments);
        String alias = statement.newAlias();
        return new HashSet<>(statement
                .add("SELECT " + Statement.column(alias, view.identity().column()))
                .from(view, alias)
                .whereIdIn(view, alias, ids)
                .list(sql, row -> row.getString(1)));
    }

    private Loaded embed(Field field, String viewName, List<Item> items, Embeds with) {
        Set<String> ids = allTargets(items, field);
        if (ids.size() > MAX_EMBEDDED) {
            throw HttpError.invalidRequest("The field " + field.name() + " would embed more than " + MAX_EMBEDDED
                    + " rows. Ask for a smaller page, or give the link a limit in the app.");
        }
        View view = app.plan().view(viewName);
        return expand(view, read(view, ids, with), with);
    }

    private List<Item> read(View view, Set<String> ids, Embeds with) {
        if (ids.isEmpty()) {
            return List.of();
        }
        ItemColumns columns = new ItemColumns(view, with);
        Statement statement = new Statement(app, arguments);
        String alias = statement.newAlias();
        return columns.select(statement, alias)
                .from(view, alias)
                .whereIdIn(view, alias, ids)
                .list(sql, columns::read);
    }

    private static List<String> targetsOf(Item item, Field field) {
        return item.targets().getOrDefault(field.name(), List.of());
    }

    private static Set<String> allTargets(List<Item> items, Field field) {
        return items.stream().flatMap(item -> targetsOf(item, field).stream()).collect(Collectors.toSet());
    }

    private static Map<String, Item> byId(List<Item> items) {
        return items.stream().collect(Collectors.toMap(Item::id, item -> item, (first, repeat) -> first));
    }
}
