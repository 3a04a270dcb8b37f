package dev.weir.queryapi.select;

import static java.util.Objects.requireNonNull;

import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.queries.Audience;
import dev.weir.lexicons.queries.Embeds;
import dev.weir.lexicons.queries.Field;
import dev.weir.lexicons.queries.Operand;
import dev.weir.lexicons.queries.Tally;
import dev.weir.lexicons.queries.Term;
import dev.weir.queryapi.labels.LabelChoice;
import dev.weir.queryapi.reuse.Shelf;
import dev.weir.queryapi.sql.Statements;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives the rows of one view with their counts, from the shelf where it can, and otherwise by one statement. */
record ItemSource(Reads reads, Statements statements, View view, Allowance allowance) {
    private record Kind(String view, LabelChoice labels) {}

    /** With no audience, all are known to be visible. */
    List<Item> load(Set<String> ids, Embeds with, @Nullable Audience audience, @Nullable Shelf shelf) {
        List<Field> columns = statements.columnsOf(view, with);
        if (ids.isEmpty()) {
            return List.of();
        } else if (shelf == null
                || audience != null
                || view.table() == null
                || view.hasStubs()
                || !columns.stream().allMatch(field -> isOwnCount(field) || isViewersMark(field))) {
            return read(ids, columns, audience, allowance);
        }
        List<Field> counts = columns.stream().filter(ItemSource::isOwnCount).toList();
        List<Item> items = shelf
                .get(
                        Item.class,
                        new Kind(view.name(), statements.scope().labels()),
                        ids,
                        missing -> read(missing, counts, null, allowance.copy()))
                .stream()
                .map(Item::copy)
                .toList();
        items.forEach(item -> allowance.take(requireNonNull(item.record()).bytes()));
        addMarks(items, columns.stream().filter(ItemSource::isViewersMark).toList());
        return items;
    }

    private List<Item> read(Collection<String> ids, List<Field> columns, @Nullable Audience audience, Allowance room) {
        ShownLabels labels = new ShownLabels(statements.scope().labels());
        return reads.list(
                statements.rows(view, columns, ids, audience, room.left()),
                row -> Item.read(row, view, columns, room, labels));
    }

    private void addMarks(List<Item> items, List<Field> marks) {
        if (marks.isEmpty()) {
            return;
        }
        Map<String, Item> byId = items.stream().collect(Collectors.toMap(Item::id, item -> item));
        reads.list(statements.marks(marks, byId.keySet()), row -> {
            Item item = requireNonNull(byId.get(row.getString(1)));
            for (int i = 0; i < marks.size(); i++) {
                item.targets()
                        .put(
                                marks.get(i).name(),
                                Stream.ofNullable(row.getString(2 + i)).toList());
            }
            return item;
        });
    }

    /** A counter that is keyed by the row's URI. The journal names that URI whenever it changes. */
    private static boolean isOwnCount(Field field) {
        return field instanceof Field.Aggregate aggregate
                && aggregate.tally() instanceof Tally.Stored stored
                && stored.keyType() == KeyType.AT_URI
                && isOwnUri(stored.at());
    }

    /** A {@code has} that needs nothing of the row but its URI. It is never kept. */
    private static boolean isViewersMark(Field field) {
        return field instanceof Field.Has has
                && has.selections().stream()
                        .flatMap(selection -> selection.rows().filters().stream())
                        .allMatch(filter -> !filter.usesOwner()
                                || filter.asEquality()
                                        .filter(equality -> isOwnUri(equality.operand()))
                                        .isPresent());
    }

    private static boolean isOwnUri(@Nullable Operand operand) {
        return new Operand.Owner(new Term.Stored(Key.Builtin.URI)).equals(operand);
    }
}
