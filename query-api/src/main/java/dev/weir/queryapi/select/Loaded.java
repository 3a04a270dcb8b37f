package dev.weir.queryapi.select;

import dev.weir.atproto.syntax.Did;
import dev.weir.lexicons.plan.View;
import java.util.Map;
import java.util.stream.Stream;

/** Rows of one view by their ids, in order, and for each embedded field the rows that it shows. */
public record Loaded(View view, Map<String, Item> items, Map<String, Loaded> embedded) {
    Stream<Did> authors() {
        return Stream.concat(
                items.values().stream().map(Item::author),
                embedded.values().stream().flatMap(Loaded::authors));
    }
}
