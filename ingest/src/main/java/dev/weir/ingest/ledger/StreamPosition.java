package dev.weir.ingest.ledger;

import dev.weir.ingest.queue.Upkeep;
import dev.weir.storage.StorageException;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The stored cursor, as one run of ingest holds it. A later run takes it away. */
public final class StreamPosition {
    private static final String IS_CURRENT = "term = (SELECT max(term) FROM stream_position)";

    private final Database database;
    private final Stored start;
    private final AtomicReference<@Nullable String> gap = new AtomicReference<>();

    private record Stored(String relay, long term, long numbering, OptionalLong cursor) {}

    private StreamPosition(Database database, Stored start) {
        this.database = database;
        this.start = start;
    }

    /** A {@code seq} means something on one relay only, so each has its own numbering, which begins at {@code firstCursor}. */
    public static StreamPosition takeOver(Database database, String relay, OptionalLong firstCursor) {
        return new StreamPosition(database, database.call(sql -> {
            Optional<Stored> before = load(sql);
            sql.update("""
                    INSERT INTO stream_position (relay, term, numbering)
                    SELECT ?, coalesce(max(term), 0) + 1, ? FROM stream_position
                    ON CONFLICT (relay) DO UPDATE SET term = excluded.term""", relay, newNumbering());
            Stored stored = load(sql).orElseThrow();
            if (before.isPresent() && !before.get().relay().equals(relay)) {
                Upkeep.noteGap(sql, "the relay was " + before.get().relay() + " and is now " + relay);
            } else if (before.isPresent() && stored.cursor().isEmpty() && firstCursor.isEmpty()) {
                Upkeep.noteGap(sql, "no frame had come before the restart, so there was no cursor to go on from");
            }
            return stored.cursor().isPresent()
                    ? stored
                    : new Stored(relay, stored.term(), stored.numbering(), firstCursor);
        }));
    }

    /** Random, since the heads in a log can outlive this table. */
    private static long newNumbering() {
        return new SecureRandom().nextLong(1, Long.MAX_VALUE);
    }

    /** Begins a new numbering on the current relay. The run that holds the old one can save no more. */
    public static void reset(Sql sql, long cursor) {
        sql.update(
                "UPDATE stream_position SET term = term + 1, numbering = ?, seq = ? WHERE " + IS_CURRENT,
                newNumbering(),
                cursor);
        Upkeep.noteGap(sql, "the cursor was reset to " + cursor);
    }

    /** The {@code seq} up to which everything is in the log; empty before the first frame. */
    public static OptionalLong storedCursor(Sql sql) {
        return load(sql).map(Stored::cursor).orElse(OptionalLong.empty());
    }

    private static Optional<Stored> load(Sql sql) {
        return sql.first(
                "SELECT relay, term, numbering, seq FROM stream_position WHERE " + IS_CURRENT,
                row -> new Stored(
                        row.getString(1),
                        row.getLong(2),
                        row.getLong(3),
                        row.getObject(4) == null ? OptionalLong.empty() : OptionalLong.of(row.getLong(4))));
    }

    String relay() {
        return start.relay();
    }

    public long numbering() {
        return start.numbering();
    }

    /** Where this run begins; empty for live. */
    public OptionalLong cursor() {
        return start.cursor();
    }

    /** False once the cursor has been reset, or another run has taken it. */
    public boolean isHeld() {
        return database.call(StreamPosition::load).orElseThrow().term() == start.term();
    }

    /** Notes that events may have been lost. It never blocks: the next {@link #save} stores it. */
    public void noteGap(String cause) {
        gap.set(cause);
    }

    public boolean hasUnsavedGap() {
        return gap.get() != null;
    }

    /** Stores a cursor together with the refusals and any gap that it has passed, so that none of those is lost. */
    public void save(OptionalLong cursor, List<Refusal> refusals) {
        String cause = gap.get();
        database.run(sql -> {
            if (cursor.isPresent()
                    && sql.update(
                                    "UPDATE stream_position SET seq = ? WHERE term = ? AND " + IS_CURRENT,
                                    cursor.getAsLong(),
                                    start.term())
                            == 0) {
                throw new StorageException(
                        "The cursor has been reset, or another process has become the ingest of this log");
            }
            Refusals.store(sql, refusals);
            if (cause != null) {
                Upkeep.noteGap(sql, cause);
            }
        });
        gap.compareAndSet(cause, null);
    }
}
