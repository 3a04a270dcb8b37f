package dev.weir.cli.queries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.TestWeir;
import dev.weir.lexicons.queries.Query;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.sql.Fragment;
import dev.weir.storage.changes.ChangeJournal;
import dev.weir.storage.entries.LogEntry;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An API process that keeps rows from earlier requests answers as one that has just started. */
class ReuseTest {
    private static final int STEPS = 50 * Integer.getInteger("weir.models", 1);
    private static final RecordUri TRACK = RecordUri.parse("at://did:plc:ana/fm.plyr.track/" + World.key(1));

    @ParameterizedTest
    @ValueSource(strings = {"music", "everything"})
    void noChangeLeavesAKeptRowBehind(String app) throws IOException {
        try (Tables tables = new Tables(ModelTest.app(app))) {
            World world = new World(1, tables.collections());
            tables.apply(Stream.generate(world::step)
                    .limit(15L * tables.collections().size())
                    .toList());
            Map<String, JsonNode> last = new TreeMap<>();
            tables.app.plan().queries().forEach((name, query) -> {
                if (query instanceof Query.Page && query.parameters().isEmpty()) {
                    last.put(name, null);
                }
            });
            int changes = 0;
            for (int step = 0; step < STEPS; step++) {
                LogEntry entry = world.step();
                tables.apply(List.of(entry));
                Did viewer = step / 10 % 2 == 0 ? null : World.ACCOUNTS.get(step / 20 % World.ACCOUNTS.size());
                for (String name : last.keySet()) {
                    JsonNode fresh = Tables.call(tables.newApi(), tables.app, name, Map.of(), viewer);
                    assertThat(tables.call(name, Map.of(), viewer))
                            .as("%s after %s", name, entry)
                            .isEqualTo(fresh);
                    changes += fresh.equals(last.put(name, fresh)) ? 0 : 1;
                }
            }
            assertThat(changes).isGreaterThan(STEPS / 4);
        }
    }

    /** The counter is changed behind the journal's back, which shows where an answer came from. */
    @Test
    void aRowIsKeptUntilTheJournalNamesItOrHasAGap() {
        try (Tables tables = new Tables(TestWeir.music())) {
            tables.apply(List.of(track("First"), like("bo", TRACK)));
            assertThat(likes(tables)).isEqualTo(1);
            addSecretly(tables, 10);
            tables.apply(List.of(like("bo", RecordUri.parse(TRACK + "x"))));
            assertThat(likes(tables)).isEqualTo(1);
            tables.apply(List.of(like("cy", TRACK)));
            assertThat(likes(tables)).isEqualTo(12);
            addSecretly(tables, 10);
            tables.writing.run(sql -> new ChangeJournal(sql, 1).leaveGap(0));
            assertThat(likes(tables)).isEqualTo(22);
        }
    }

    /** After a failover, the journal's numbers may stand for other changes. */
    @Test
    void nothingIsKeptPastTheEndOfTheConnections() {
        try (Tables tables = new Tables(TestWeir.music())) {
            tables.apply(List.of(track("First"), like("bo", TRACK)));
            assertThat(likes(tables)).isEqualTo(1);
            addSecretly(tables, 10);
            int backend = tables.snapshots()
                    .read(reads -> reads.list(Fragment.of("SELECT pg_backend_pid()"), row -> row.getInt(1))
                            .get(0));
            tables.writing.run(sql -> sql.list("SELECT pg_terminate_backend(?, 10000)", row -> true, backend));
            await().ignoreExceptions().until(() -> likes(tables) == 11);
        }
    }

    @Test
    void anOlderSnapshotGetsNoRowThatALaterOneLoaded() {
        try (Tables tables = new Tables(TestWeir.music(), 2)) {
            tables.apply(List.of(track("First")));
            tables.snapshots().read(reads -> likes(tables)); // opens both connections
            Response older = tables.queries.answer(
                    tables.app,
                    tables.app.plan().queries().get("getLatestTracks"),
                    new Request("GET", "/", Map.of(), Map.of(), Bytes.wrap(new byte[0])),
                    null,
                    reads -> {
                        reads.list(Fragment.of("SELECT 1"), row -> true);
                        tables.apply(List.of(track("Second")));
                        assertThat(latest(tables).toString()).contains("Second");
                        return reads;
                    });
            assertThat(Tables.bodyOf(older).toString()).contains("First");
        }
    }

    private static LogEntry track(String title) {
        return Tables.put(
                TRACK,
                Json.record("{'title':'%s','artist':'A','fileType':'mp3','createdAt':'%s'}", title, Tables.NOW),
                Tables.NOW);
    }

    private static LogEntry like(String fan, RecordUri track) {
        return Tables.put(
                RecordUri.parse("at://did:plc:" + fan + "/fm.plyr.like/"
                        + World.key(track.toString().length())),
                Json.record(
                        "{'subject':{'uri':'%s','cid':'%s'},'createdAt':'%s'}",
                        track, Cid.ofBlock(Bytes.wrap(new byte[1])), Tables.NOW),
                Tables.NOW);
    }

    private static void addSecretly(Tables tables, int likes) {
        tables.writing.run(sql -> sql.list(
                        "SELECT table_name FROM information_schema.columns WHERE table_schema = ? AND column_name = 'n_all'",
                        row -> row.getString(1),
                        tables.app.generation().schema())
                .forEach(counter -> sql.update(
                        "UPDATE " + tables.app.table(counter) + " SET n = n + ?, n_all = n_all + ?", likes, likes)));
    }

    private static JsonNode latest(Tables tables) {
        return tables.call("getLatestTracks", Map.of(), null).requiredAt("/items/0");
    }

    private static int likes(Tables tables) {
        return latest(tables).required("likeCount").intValue();
    }
}
