package dev.weir.queryapi.select;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.keys.Stub;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.tables.Table;
import dev.weir.queryapi.sql.PrivateSql;
import dev.weir.queryapi.sql.Scope;
import dev.weir.queryapi.stubs.Reader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Puts in the place of stubs the records that they stand for, where the viewer may read those. */
record Opener(Reads reads, Scope scope, View view) {
    /** It takes one statement, or none if nothing could open. */
    List<Item> open(List<Item> items, Allowance allowance) {
        PrivateSql sql = new PrivateSql(scope, view);
        if (items.isEmpty() || !view.hasStubs() || !sql.hasTerms()) {
            return items;
        }
        Map<String, Bytes> sealed = new HashMap<>();
        reads.list(
                        sql.contents(items.stream().map(Item::id).toList(), allowance.left()),
                        row -> Map.entry(row.getString(1), allowance.take(row.getBytes(2))))
                .forEach(found -> sealed.put(found.getKey(), found.getValue()));
        return items.stream()
                .map(item -> Optional.ofNullable(sealed.get(item.id()))
                        .flatMap(content -> open(item, content))
                        .orElse(item))
                .toList();
    }

    private Optional<Item> open(Item item, Bytes sealed) {
        Item.Stored stub = requireNonNull(item.record());
        RecordUri uri = stub.facts().uri();
        Table table = requireNonNull(view.table());
        Predicate<MapValue> isValid = value -> table.checkContent(scope.plan().lexicons(), uri.rkey(), value) == null;
        Reader.Content content = Stub.of(stub.facts().record())
                .flatMap(parsed -> scope.reader().open(uri, parsed, sealed, isValid))
                .orElse(null);
        if (content == null) {
            return Optional.empty();
        }
        Facts facts = new Facts(uri, content.value(), stub.facts().timeMicros());
        // The indexer has seen only the stub, which does not say that it stands for a draft.
        if (table.everyone() != null && !table.everyone().matches(facts) && !scope.isViewer(uri.did())) {
            return Optional.empty();
        }
        List<MapValue> labels = new ShownLabels(scope.labels()).ofContent(stub, facts);
        return Optional.of(item.showing(
                new Item.Stored(facts, stub.cid(), stub.indexedAt(), sealed.length(), labels), content.cid()));
    }
}
