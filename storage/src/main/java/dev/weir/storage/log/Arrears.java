package dev.weir.storage.log;

import dev.weir.atproto.syntax.Did;
import dev.weir.storage.postgres.Sql;
import java.util.Collection;
import java.util.Optional;

/**
 * Work on single accounts that a reader has put off, so that the entries after it need not wait. Until it is done, {@link
 * ReaderOffsets} gives the reader's place as that of the batch which caused it.
 */
public record Arrears(Sql sql, String reader) {
    /** An account, and the URI up to which its records are done. */
    public record Item(Did did, int partition, String after) {}

    /** An account that is there already starts over. */
    public void add(Did did, Batch.Move cause) {
        sql.update("""
            INSERT INTO arrears VALUES (?, ?, ?, ?, '')
            ON CONFLICT (reader, log_partition, did) DO UPDATE SET after = ''""", reader, cause.partition(), did.value(), cause.from());
    }

    /** Those of these partitions take turns, so one that keeps starting over holds up no other. */
    public Optional<Item> next(Collection<Integer> partitions) {
        return sql.first(
                "SELECT did, log_partition, after FROM arrears WHERE reader = ? AND log_partition = ANY (?::bigint[]) ORDER BY queued_at, did LIMIT 1",
                row -> new Item(new Did(row.getString(1)), row.getInt(2), row.getString(3)),
                reader,
                Sql.longs(partitions, Integer::longValue));
    }

    public boolean isEmpty() {
        return sql.first("SELECT true FROM arrears WHERE reader = ? LIMIT 1", row -> true, reader)
                .isEmpty();
    }

    public void advance(Item item, String after) {
        sql.update(
                "UPDATE arrears SET after = ?, queued_at = DEFAULT WHERE reader = ? AND log_partition = ? AND did = ?",
                after,
                reader,
                item.partition(),
                item.did().value());
    }

    public void finish(Item item) {
        sql.update(
                "DELETE FROM arrears WHERE reader = ? AND log_partition = ? AND did = ?",
                reader,
                item.partition(),
                item.did().value());
    }
}
