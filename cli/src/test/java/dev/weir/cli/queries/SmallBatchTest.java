package dev.weir.cli.queries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.app.Bundled;
import dev.weir.storage.entries.HandleCheck;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.postgres.Sql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** PostgreSQL keeps a plan that it made while a table was tiny. A small batch must stay cheap when the table has grown. */
class SmallBatchTest {
    private static final int MANY = 600;

    /** The driver has the server keep a statement from its fifth use on. */
    private static final int ROUNDS = 7;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noTableIsReadWhole(boolean wasAnalyzedWhileTiny) {
        try (Tables tables = new Tables(Bundled.apps().get("music"))) {
            String schema = tables.app.generation().schema();
            tables.apply(members(1));
            tables.writing.run(sql -> {
                for (String table : sql.list(
                        "SELECT tablename FROM pg_tables WHERE schemaname = ?", row -> row.getString(1), schema)) {
                    sql.execute("ALTER TABLE " + tables.app.table(table) + " SET (autovacuum_enabled = false)");
                    if (wasAnalyzedWhileTiny) {
                        sql.execute("ANALYZE " + tables.app.table(table));
                    }
                }
            });
            for (int round = 0; round < ROUNDS; round++) {
                tables.apply(members(1));
            }
            tables.apply(members(MANY));

            Map<String, Long> read = tables.writing.call(sql -> {
                Map<String, Long> before = rowsRead(sql, schema);
                tables.apply(sql, members(1));
                Map<String, Long> after = rowsRead(sql, schema);
                before.forEach((name, rows) -> after.merge(name, -rows, Long::sum));
                return after;
            });
            assertThat(read.get("_blobs_pkey")).isPositive();
            assertThat(read)
                    .allSatisfy((name, rows) -> assertThat(rows).as(name).isLessThan(MANY / 4));
        }
    }

    private static Map<String, Long> rowsRead(Sql sql, String schema) {
        Map<String, Long> rows = new HashMap<>();
        sql.forEach(
                "SELECT relname, pg_stat_get_xact_tuples_returned(oid) FROM pg_class WHERE relnamespace = ?::text::regnamespace",
                row -> rows.put(row.getString(1), row.getLong(2)),
                schema);
        return rows;
    }

    /** Each has a handle, a profile and a track that it likes, and knows an account on a host that is taken down. */
    private static List<LogEntry> members(int count) {
        List<LogEntry> entries = new ArrayList<>();
        for (int n = 0; n < count; n++) {
            Did did = new Did("did:plc:member" + n);
            Cid cid = Cid.ofBlob(Bytes.wrap(new byte[] {(byte) n, (byte) (n >> 8)}));
            MapValue audio = MapValue.builder()
                    .put(MapValue.TYPE, "blob")
                    .put("ref", cid)
                    .put("mimeType", "audio/mpeg")
                    .put("size", 2)
                    .build();
            LogEntry.RecordEntry track = put(
                    did,
                    "fm.plyr.track/" + World.key(0),
                    MapValue.builder()
                            .put("title", "Track " + n)
                            .put("artist", "A")
                            .put("fileType", "mp3")
                            .put("audioBlob", audio));
            MapValue subject = MapValue.builder()
                    .putText("uri", track.uri())
                    .putText("cid", cid)
                    .build();
            entries.addAll(List.of(
                    track,
                    put(did, "fm.plyr.like/" + World.key(0), MapValue.builder().put("subject", subject)),
                    put(did, "app.bsky.actor.profile/self", MapValue.builder().put("displayName", "Member " + n)),
                    new LogEntry.HandleEntry(
                            did, new HandleCheck(new Handle("member" + n + ".test"), 1, HandleCheck.State.SETTLED)),
                    new LogEntry.StatusEntry(did, AccountStatus.ACTIVE),
                    new LogEntry.HostEntry(new Did("did:plc:banned" + n), "pds.example", true)));
        }
        return entries;
    }

    private static LogEntry.RecordEntry put(Did did, String path, MapValue.Builder record) {
        return (LogEntry.RecordEntry) Tables.put(
                RecordUri.parse("at://" + did + "/" + path),
                record.put("createdAt", Datetimes.format(Tables.NOW)).build(),
                Tables.NOW);
    }
}
