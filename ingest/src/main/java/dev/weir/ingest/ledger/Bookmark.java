package dev.weir.ingest.ledger;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.ingest.queue.Upkeep;
import dev.weir.ingest.rules.Coverage;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Wanted;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.LogScanner;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What ingest leaves in the log's ticks for the day that the database is lost: the cursor with its numbering, and since
 * when each collection is kept. Without these, the heads' {@code seq} and {@code coverage} would mean nothing, and every
 * repository would be fetched again.
 */
public final class Bookmark {
    private static final Logger LOG = LoggerFactory.getLogger(Bookmark.class);

    private final Database database;
    private final StreamPosition position;
    private final Supplier<Coverage> coverage;
    private @Nullable Coverage noted;

    public Bookmark(Database database, StreamPosition position, Supplier<Coverage> coverage) {
        this.database = database;
        this.position = position;
        this.coverage = coverage;
    }

    /** An old cursor only costs repeats, but old collections could pass off a history with holes as whole. */
    public boolean isOutdated() {
        return !coverage.get().equals(noted);
    }

    /** The note for the next tick. */
    public Bytes take(OptionalLong cursor) {
        noted = coverage.get();
        return DagCbor.encode(MapValue.builder()
                .put("relay", position.relay())
                .put("numbering", position.numbering())
                .put("cursor", cursor.isPresent() ? new Value.Int(cursor.getAsLong()) : null)
                .put("collections", database.call(Bookmark::collections))
                .build());
    }

    private static List<MapValue> collections(Sql sql) {
        return sql.list(
                "SELECT collection, companion, dropped, wanted_since FROM collections ORDER BY collection",
                row -> MapValue.builder()
                        .put("name", row.getString(1))
                        .put("companion", row.getBoolean(2))
                        .put("dropped", row.getBoolean(3))
                        .put("since", row.getLong(4))
                        .build());
    }

    /** Stores the log's last note in a database on which ingest has never run. */
    public static void recall(Database database, Log log) {
        if (database.call(sql -> sql.first("SELECT true FROM stream_position LIMIT 1", row -> true))
                .isPresent()) {
            return;
        }
        try (LogScanner scanner = log.scanner()) {
            scanner.lastNote()
                    .map(DagCbor::decodeMap)
                    .ifPresent(note ->
                            database.run(sql -> store(sql, note, new Catalog(sql, database.prefix()).wanted())));
        }
    }

    private static void store(Sql sql, MapValue note, Wanted wanted) {
        Optional<Long> cursor = note.find("cursor", Value.Int.class).map(Value.Int::value);
        sql.update(
                "INSERT INTO stream_position (relay, term, numbering, seq) VALUES (?, 1, ?, ?::bigint)",
                note.text("relay"),
                note.integer("numbering"),
                cursor.orElse(null));
        List<String> unwanted = new ArrayList<>();
        for (Value item : note.require("collections", Value.Array.class).items()) {
            MapValue collection = (MapValue) item;
            sql.update(
                    "INSERT INTO collections (collection, companion, dropped, wanted_since) VALUES (?, ?, ?, ?)",
                    collection.text("name"),
                    collection.bool("companion"),
                    collection.bool("dropped"),
                    collection.integer("since"));
            if (!collection.bool("dropped") && !wanted.contains(new Nsid(collection.text("name")))) {
                unwanted.add(collection.text("name"));
            }
        }
        LOG.warn(
                "The database is new and the log is not, so the tables are being rebuilt from the log. Answers are incomplete"
                        + " until weir status says that Weir has caught up. The exact cursor is lost: {}. Also lost are the apps'"
                        + " files, jobs, refusals, and your own SQL views and grants.",
                cursor.map(seq -> "Weir goes back to " + seq + ", which the log had noted")
                        .orElse("the log had noted none"));
        if (!unwanted.isEmpty()) {
            LOG.warn(
                    "The log has records that no app wants now, of {}. Apply their apps again with weir apply.",
                    String.join(", ", unwanted));
        }
        Upkeep.noteGap(sql, "the database was lost");
    }
}
