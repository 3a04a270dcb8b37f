package dev.weir.indexer.tables;

import dev.weir.atproto.syntax.Did;
import dev.weir.storage.log.Arrears;
import dev.weir.storage.log.Batch;
import dev.weir.storage.postgres.Sql;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;

/**
 * Hides and shows the rows of a large account a slice at a time, between the log's batches, so that it holds up nobody else.
 * Each slice leaves flags and counters in agreement, and is written with the account's standing of that moment.
 *
 * @param slice the most rows of one table that an account may have rewritten in one transaction
 */
record LargeAccounts(List<RecordTable> tables, ToIntFunction<Did> partitions, int slice) {
    /** An account's records after one URI, up to and including another. */
    record Slice(Did did, String after, String last) {}

    /** Puts the large ones among the accounts off, and returns the others. */
    Set<Did> putOff(Sql sql, Batch batch, Set<Did> accounts) {
        Set<Did> small = new HashSet<>(accounts);
        for (RecordTable table : tables) {
            for (Did large : table.withMoreRowsThan(sql, slice, small)) {
                small.remove(large);
                int partition = partitions.applyAsInt(large);
                new Arrears(sql, batch.reader())
                        .add(
                                large,
                                batch.moves().stream()
                                        .filter(move -> move.partition() == partition)
                                        .findFirst()
                                        .orElseThrow());
            }
        }
        return small;
    }

    /** Takes the next slice that is owed in the batch's partitions. The caller must write it in this transaction. */
    Optional<Slice> takeSlice(Sql sql, Batch batch) {
        Arrears arrears = new Arrears(sql, batch.reader());
        return arrears.next(batch.moves().stream().map(Batch.Move::partition).toList())
                .map(item -> {
                    String after = item.after().isEmpty() ? "at://" + item.did() + "/" : item.after();
                    String end = "at://" + item.did() + "0";
                    Optional<String> last = tables.stream()
                            .flatMap(table -> table.uriAt(sql, slice, after, end).stream())
                            .min(Comparator.naturalOrder());
                    last.ifPresentOrElse(uri -> arrears.advance(item, uri), () -> arrears.finish(item));
                    return new Slice(item.did(), after, last.orElse(end));
                });
    }
}
