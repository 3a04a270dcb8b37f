package dev.weir.ingest.ledger;

import dev.weir.storage.StorageException;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The stored cursor, as one run of ingest holds it. A later run takes it away. */
public final class StreamPosition {
    private static final Logger LOG = LoggerFactory.getLogger(StreamPosition.class);

    private final Database database;
    private final Stored start;

    private record Stored(long term, String relay, long numbering, OptionalLong cursor) {}

    private StreamPosition(Database database, Stored start) {
        this.database = database;
        this.start = start;
    }

    /** A {@code seq} means something on one relay only, so another relay begins a new numbering at {@code firstCursor}. */
    public static StreamPosition takeOver(Database database, String relay, OptionalLong firstCursor) {
        return new StreamPosition(database, database.call(sql -> {
            Optional<Stored> before = load(sql);
            Optional<Stored> same = before.filter(stored -> stored.relay().equals(relay));
            if (before.isPresent() && same.isEmpty()) {
                LOG.warn(
                        "The relay was {} and is now {}, so the stored cursor no longer applies",
                        before.get().relay(),
                        relay);
            }
            Stored next = new Stored(
                    before.map(Stored::term).orElse(0L) + 1,
                    relay,
                    // Random, since the heads in a log can outlive this table.
                    same.map(Stored::numbering).orElseGet(() -> new SecureRandom().nextLong(1, Long.MAX_VALUE)),
                    same.map(Stored::cursor).filter(OptionalLong::isPresent).orElse(firstCursor));
            sql.update("DELETE FROM stream_position");
            sql.update(
                    "INSERT INTO stream_position (term, relay, numbering, seq) VALUES (?, ?, ?, ?::bigint)",
                    next.term(),
                    relay,
                    next.numbering(),
                    same.filter(stored -> stored.cursor().isPresent())
                            .map(stored -> stored.cursor().getAsLong())
                            .orElse(null));
            return next;
        }));
    }

    /** The {@code seq} up to which everything is in the log; empty before the first frame. */
    public static OptionalLong storedCursor(Sql sql) {
        return load(sql).map(Stored::cursor).orElse(OptionalLong.empty());
    }

    private static Optional<Stored> load(Sql sql) {
        return sql.first(
                "SELECT term, relay, numbering, seq FROM stream_position",
                row -> new Stored(
                        row.getLong(1),
                        row.getString(2),
                        row.getLong(3),
                        row.getObject(4) == null ? OptionalLong.empty() : OptionalLong.of(row.getLong(4))));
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
                    && sql.update("UPDATE stream_position SET seq = ? WHERE term = ?", cursor.getAsLong(), start.term())
                            == 0) {
                throw new StorageException("Another process has become the ingest of this log");
            }
            Refusals.store(sql, refusals);
        });
    }
}
