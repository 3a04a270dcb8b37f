package dev.weir.ingest.ledger;

import dev.weir.storage.StorageException;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The stored cursor, as one run of ingest holds it. A later run takes it away. */
public final class StreamPosition {
    private static final String IS_CURRENT = "term = (SELECT max(term) FROM stream_position)";

    private final Database database;
    private final Stored start;

    private record Stored(long term, long numbering, OptionalLong cursor) {}

    private StreamPosition(Database database, Stored start) {
        this.database = database;
        this.start = start;
    }

    /** A {@code seq} means something on one relay only, so each has its own numbering, which begins at {@code firstCursor}. */
    public static StreamPosition takeOver(Database database, String relay, OptionalLong firstCursor) {
        return new StreamPosition(database, database.call(sql -> {
            sql.update(
                    """
                    INSERT INTO stream_position (relay, term, numbering)
                    SELECT ?, coalesce(max(term), 0) + 1, ? FROM stream_position
                    ON CONFLICT (relay) DO UPDATE SET term = excluded.term""",
                    relay,
                    new SecureRandom()
                            .nextLong(1, Long.MAX_VALUE)); // random, since the heads in a log can outlive this table
            Stored stored = load(sql).orElseThrow();
            return stored.cursor().isPresent() ? stored : new Stored(stored.term(), stored.numbering(), firstCursor);
        }));
    }

    /** The {@code seq} up to which everything is in the log; empty before the first frame. */
    public static OptionalLong storedCursor(Sql sql) {
        return load(sql).map(Stored::cursor).orElse(OptionalLong.empty());
    }

    private static Optional<Stored> load(Sql sql) {
        return sql.first(
                "SELECT term, numbering, seq FROM stream_position WHERE " + IS_CURRENT,
                row -> new Stored(
                        row.getLong(1),
                        row.getLong(2),
                        row.getObject(3) == null ? OptionalLong.empty() : OptionalLong.of(row.getLong(3))));
    }

    public long numbering() {
        return start.numbering();
    }

    /** Where this run begins; empty for live. */
    public OptionalLong cursor() {
        return start.cursor();
    }

    /** Stores a cursor together with the refusals that it has passed, so that none of those is lost. */
    public void save(OptionalLong cursor, List<Refusal> refusals) {
        database.run(sql -> {
            if (cursor.isPresent()
                    && sql.update(
                                    "UPDATE stream_position SET seq = ? WHERE term = ? AND " + IS_CURRENT,
                                    cursor.getAsLong(),
                                    start.term())
                            == 0) {
                throw new StorageException("Another process has become the ingest of this log");
            }
            Refusals.store(sql, refusals);
        });
    }
}
