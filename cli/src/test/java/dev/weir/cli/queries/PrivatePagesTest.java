package dev.weir.cli.queries;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.cli.harness.Json;
import dev.weir.lexicons.app.Bundled;
import dev.weir.queryapi.xrpc.Queries;
import dev.weir.storage.entries.LogEntry;
import dev.weir.storage.keys.Keyring;
import dev.weir.stratos.reading.Memberships;
import dev.weir.stratos.reading.Vault;
import dev.weir.stratos.service.StratosMetrics;
import dev.weir.stratos.store.PrivateRecord;
import dev.weir.stratos.store.PrivateStore;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.URI;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A timeline is found from the viewer's keyed hashes while those are few, and by a walk over the stubs when they are many. */
class PrivatePagesTest {
    private static final Did SERVICE = new Did("did:web:stratos.test");
    private static final Did AUTHOR = new Did("did:web:author.test");
    private static final int BOUNDARIES = 20;
    private static final int POSTS = 450;

    private record Member(Set<String> boundaries) implements Memberships {
        @Override
        public Set<Did> services() {
            return Set.of(SERVICE);
        }

        @Override
        public CompletableFuture<Map<Did, Set<String>>> boundariesOf(Did account) {
            return CompletableFuture.completedFuture(Map.of(SERVICE, boundaries));
        }

        @Override
        public boolean isAttested(RecordUri uri, MapValue enrollment) {
            return false;
        }
    }

    @Test
    void bothWaysGiveFullPagesOfExactlyWhatTheViewerMayRead() {
        Random random = new Random(1);
        Keyring keys = Keyring.generate();
        String cid = Cid.ofBlock(Bytes.wrap(new byte[1])).toString();
        List<String> names =
                IntStream.range(0, BOUNDARIES).mapToObj(i -> SERVICE + "/" + i).toList();
        Map<String, List<String>> newestFirst = new LinkedHashMap<>();
        List<LogEntry> stubs = new ArrayList<>();
        List<PrivateRecord> contents = new ArrayList<>();
        for (int i = 0; i < POSTS; i++) {
            Instant time = Tables.NOW.minusSeconds(i);
            RecordUri uri = RecordUri.parse("at://" + AUTHOR + "/zone.stratos.feed.post/" + Tid.at(time));
            List<String> shuffled = new ArrayList<>(names);
            Collections.shuffle(shuffled, random);
            List<String> boundaries = i % 3 == 0 ? List.of(SERVICE + "/hidden") : shuffled.subList(0, 10);
            newestFirst.put(uri.toString(), boundaries);
            stubs.add(Tables.put(
                    uri,
                    Json.record(
                            "{'createdAt':'%s','source':{'vary':'authenticated','subject':{'uri':'%s','cid':'%s'},'service':'%s'}}",
                            Datetimes.format(time), uri, cid, SERVICE),
                    Tables.NOW));
            contents.add(new PrivateRecord(
                    uri,
                    SERVICE,
                    cid,
                    PrivateRecord.Origin.CREATE,
                    Json.record(
                            "{'$type':'%s','createdAt':'%s','boundary':{'values':[%s]}}",
                            uri.collection(),
                            Datetimes.format(time),
                            boundaries.stream()
                                    .map(name -> "{'value':'" + name + "'}")
                                    .collect(Collectors.joining(",")))));
        }
        try (Tables tables = new Tables(Bundled.apps().get("stratos"))) {
            tables.apply(stubs);
            PrivateStore store = new PrivateStore(keys);
            tables.writing.run(sql -> contents.forEach(content -> store.put(sql, content)));
            // With all boundaries, the viewer's hashes have 3,000 entries.
            for (List<String> held : List.of(names.subList(0, 1), names.subList(0, 3), names)) {
                Queries queries = new Queries(
                        tables.snapshots(),
                        Clock.systemUTC(),
                        () -> URI.create("https://weir.example"),
                        new Vault(keys, new Member(Set.copyOf(held)), new StratosMetrics(new SimpleMeterRegistry())));
                List<String> expected = newestFirst.keySet().stream()
                        .filter(uri -> !Collections.disjoint(newestFirst.get(uri), held))
                        .toList();
                String cursor = "";
                for (int from = 0; from < expected.size(); from += 50) {
                    JsonNode page = Tables.call(
                            queries,
                            tables.app,
                            "getTimeline",
                            Map.of("cursor", List.of(cursor)),
                            new Did("did:web:viewer.test"));
                    assertThat(Json.each(page, "/uri"))
                            .isEqualTo(expected.subList(from, Math.min(from + 50, expected.size())));
                    assertThat(Json.each(page, "/access")).containsOnly("open");
                    cursor = page.path("cursor").asText();
                }
                assertThat(cursor).isEmpty();
            }
        }
    }
}
