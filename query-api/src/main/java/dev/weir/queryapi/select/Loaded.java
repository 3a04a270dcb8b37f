package dev.weir.queryapi.select;

import dev.weir.atproto.syntax.Did;
import dev.weir.lexicons.plan.View;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Rows of one view by their ids, in order, and for each embedded field the rows that it shows. */
public record Loaded(View view, Map<String, Item> items, Map<String, Loaded> embedded) {
    /** For each row, the bytes of its record and of all that it embeds, counted as often as they are shown. */
    Map<String, Long> sizes() {
        Map<String, Long> sizes = new HashMap<>();
        items.forEach((id, item) ->
                sizes.put(id, item.record() == null ? 0L : item.record().bytes()));
        embedded.forEach((field, rows) -> {
            Map<String, Long> inner = rows.sizes();
            items.forEach((id, item) -> item.targets()
                    .getOrDefault(field, List.of())
                    .forEach(target -> sizes.merge(id, inner.getOrDefault(target, 0L), Long::sum)));
        });
        return sizes;
    }

    Stream<Did> authors() {
        return Stream.concat(
                items.values().stream().map(Item::author),
                embedded.values().stream().flatMap(Loaded::authors));
    }
}
