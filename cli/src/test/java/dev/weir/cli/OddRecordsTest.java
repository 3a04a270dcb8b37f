package dev.weir.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Scenario;
import dev.weir.cli.harness.TestWeir;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.sandbox.network.Write;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Records that have broken other indexers, from the socket to the answer. */
class OddRecordsTest extends Scenario {
    private static final String NOTE = "com.example.note";

    private List<String> quarantine() {
        return weir.sql("SELECT path || ' | ' || problem FROM APP._quarantine ORDER BY _uri");
    }

    /** A track with one more field, whose value is given as CBOR that no careful writer would produce. */
    private Write trackWithRaw(byte[] cbor) {
        RepoPath path = net.newPath(TRACK);
        byte[] block = Write.put(path, with(track("odd"), "zzzzzzzzzzzz", Value.Null.NULL))
                .block()
                .toArray();
        return new Write(
                path,
                Bytes.wrap(ByteBuffer.allocate(block.length - 1 + cbor.length)
                        .put(block, 0, block.length - 1)
                        .put(cbor)
                        .array()));
    }

    private static AppFiles notes(String properties, String rest) {
        String lexicon =
                "{'lexicon':1,'id':'%s','defs':{'main':{'type':'record','key':'tid','record':{'type':'object','properties':{%s}}}%s}}";
        return new AppFiles(
                "notes",
                Map.of(
                        "lexicons/note.json",
                        lexicon.formatted(NOTE, properties, rest).replace('\'', '"'),
                        "app.yaml",
                        """
                namespace: com.example
                tables: {notes: com.example.note}
                views:
                  note: {of: notes}
                queries:
                  byText: {list: note, where: {text: $text}}
                  sorted: {list: note, order: text}
                """));
    }

    @Test
    void a1NulInATitleIsServedAsWrittenAndCleanedOnlyInTheColumn() {
        net.commit(
                ana,
                Stream.of("one", "n\0l", "three")
                        .map(title -> Write.put(net.newPath(TRACK), track(title)))
                        .toArray(Write[]::new));
        sync();
        assertThat(titles()).containsExactly("three", "n\0l", "one");
        assertThat(weir.sql("SELECT title FROM APP.tracks ORDER BY _uri")).containsExactly("one", "n\ufffdl", "three");
    }

    @Test
    void a2EscapesComeBackIdentical() {
        String title = "back\\slash \"double\" 'single' \t tab \n line \r \\N \\. %s ? $1 😀";
        addTrack(ana, title);
        sync();
        assertThat(titles()).containsExactly(title);
        assertThat(weir.sql("SELECT title FROM APP.tracks")).containsExactly(title);
    }

    @Test
    void a3AFloatIsQuarantinedAndItsNeighbourIndexed() {
        net.commit(
                ana,
                trackWithRaw(HexFormat.of().parseHex("fb3ff8000000000000")),
                Write.put(net.newPath(TRACK), track("plain")));
        sync();
        assertThat(titles()).containsExactly("plain");
        assertThat(quarantine()).singleElement().asString().contains("float");
    }

    @Test
    void a4BrokenTextAndDeepNestingAreQuarantinedAndTheStreamGoesOn() {
        byte[] nested = new byte[10_001];
        Arrays.fill(nested, 0, 10_000, (byte) 0x81);
        net.commit(ana, trackWithRaw(HexFormat.of().parseHex("62c328")));
        net.commit(ana, trackWithRaw(nested));
        addTrack(ana, "after");
        sync();
        assertThat(titles()).containsExactly("after");
        assertThat(quarantine())
                .satisfiesExactly(
                        first -> assertThat(first).contains("UTF-8"),
                        second -> assertThat(second).contains("nest"));
        assertThat(client.metric("weir_indexer_records_total{app=\"music\",outcome=\"quarantined\"}"))
                .isEqualTo(2);
    }

    @Test
    void a5AnInvalidRecordIsKeptWholeWithItsFailingPath() {
        addTrack(ana, "before");
        RecordUri bad = net.create(
                ana, TRACK, with(track("bad"), "features", new Value.Array(List.of(Json.record("{'did':'nobody'}")))));
        addTrack(ana, "after");
        sync();
        assertThat(titles()).containsExactly("after", "before");
        assertThat(client.cids()).doesNotContainKey(bad.toString());
        assertThat(quarantine()).singleElement().asString().startsWith("features[0].did | ");
        assertThat(weir.sql("SELECT encode(_record, 'hex') FROM APP._quarantine"))
                .containsExactly(HexFormat.of()
                        .formatHex(net.network.records(ana).get(bad.path()).toArray()));
    }

    @Test
    void a6ARecordLeavesItsViewsAndCountsWhileItIsInvalid() {
        RecordUri track = addTrack(ana, "song");
        RecordUri like = like(bo, track);
        sync();
        assertThat(client.likes(track)).isOne();
        net.put(like, with(about(track), "createdAt", "yesterday"));
        sync();
        assertThat(client.likes(track)).isZero();
        assertThat(quarantine()).hasSize(1);
        net.put(like, about(track));
        sync();
        assertThat(client.likes(track)).isOne();
        assertThat(quarantine()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            A7  | {'audioBlob':{'cid':'%s','mimeType':'audio/mpeg'}}
            A8  | {'labels':{'$type':'com.example.unheard','n':1},'mood':{'deep':[true,null,-5]}}
            A13 | {'bytes':{'$bytes':'AAEC/w'},'link':{'$link':'%1$s'},'audioBlob':{'$type':'blob','ref':{'$link':'%1$s'},'mimeType':'audio/wav','size':9}}
            """)
    void legacyBlobsUnknownPartsBytesAndLinksPassThrough(String row, String extra) {
        MapValue.Builder record = track(row).toBuilder().put(MapValue.TYPE, TRACK);
        Json.record(extra, SOME_CID).fields().forEach(record::put);
        RecordUri uri = net.create(ana, TRACK, record.build());
        sync();
        JsonNode served = view(uri).get("record");
        Json.parse(extra.formatted(SOME_CID).replace('\'', '"'))
                .properties()
                .forEach(field -> assertThat(served.get(field.getKey())).isEqualTo(field.getValue()));
        assertThat(client.records().get(0).get("value")).isEqualTo(served);
    }

    @Test
    void a9AFutureRecordSortsByItsEntryAlsoAfterARebuild() {
        net.create(ana, TRACK, with(track("future"), "createdAt", "9999-12-31T23:59:59.999Z"));
        sync();
        net.create(ana, TRACK, with(track("now"), "createdAt", Datetimes.format(Instant.now())));
        sync();
        JsonNode before = client.query("getLatestTracks");
        assertThat(titles()).containsExactly("now", "future");

        String schema = client.status().at("/apps/0/generation").asText();
        Map<String, String> files = new HashMap<>(TestWeir.music().files());
        files.merge("app.yaml", "  byTitle: {list: track, order: title}\n", String::concat);
        start(new AppFiles("music", files));
        sync();
        assertThat(client.status().at("/apps/0/generation").asText()).isNotEqualTo(schema);
        assertThat(client.query("getLatestTracks")).isEqualTo(before);
    }

    @Test
    void a10TimesAreOrderedByInstantAndReturnedAsWritten() {
        List<String> newestFirst = List.of(
                "2025-01-01T03:00:01Z",
                "2025-01-01T03:00:00.500000000001Z",
                "2025-01-01T12:00:00+09:00",
                "2024-12-31T21:59:59-05:00",
                "1969-12-31T23:59:59.999Z",
                "1582-10-10T00:00:00Z",
                "0001-01-01T00:00:00Z",
                "0000-06-01T00:00:00Z",
                "0000-01-01T00:00:00Z");
        newestFirst.forEach(time -> net.create(ana, TRACK, with(track("t"), "createdAt", time)));
        sync();
        assertThat(client.pages("getLatestTracks", 1).stream()
                        .flatMap(page -> Json.each(page, "/record/createdAt").stream()))
                .isEqualTo(newestFirst);
    }

    @Test
    void a11AwkwardNamesGetDistinctColumns() {
        List<String> names = List.of(
                "text",
                "select",
                "user",
                "order",
                "_uri",
                "_time",
                "uri",
                "xmin",
                "aB",
                "a_b",
                "x".repeat(63) + "One",
                "x".repeat(63) + "Two");
        start(notes(
                names.stream().map(name -> "'" + name + "':{'type':'string'}").collect(Collectors.joining(",")), ""));
        MapValue.Builder record = MapValue.builder();
        names.forEach(name -> record.put(name, "value of " + name));
        RecordUri uri = net.create(ana, NOTE, record.build());
        sync();
        assertThat(weir.sql("SELECT value FROM APP.notes n, json_each_text(to_json(n))"))
                .containsAll(names.stream().map(name -> "value of " + name).toList());
        assertThat(Json.each(client.query("com.example.sorted"), "/uri")).containsExactly(uri.toString());
    }

    @Test
    void a12LongStringsInAnIndexedFieldAreToldApart() {
        start(notes("'text':{'type':'string'}", ""));
        byte[] noise = new byte[2500];
        new Random(12).nextBytes(noise);
        String stem = HexFormat.of().formatHex(noise);
        RecordUri first = net.create(ana, NOTE, Json.record("{'text':'%sa'}", stem));
        net.create(ana, NOTE, Json.record("{'text':'%sb'}", stem));
        sync();
        assertThat(Json.each(client.query("com.example.byText", "text", stem + "a"), "/uri"))
                .containsExactly(first.toString());
        assertThat(client.pages("com.example.sorted", 1)).hasSize(2);
    }

    @Test
    void a14AScriptUrlIsOnlyEverTextInJsonThatNoBrowserRenders() {
        RecordUri uri =
                net.create(ana, TRACK, with(track("<script>alert(1)</script>"), "audioUrl", "javascript:alert(1)"));
        sync();
        HttpResponse<String> answer = client.call("getTrack", "uri", uri);
        assertThat(Json.parse(answer.body()).at("/record/audioUrl").asText()).isEqualTo("javascript:alert(1)");
        assertThat(answer.headers().allValues("Content-Type")).containsExactly("application/json; charset=utf-8");
        assertThat(answer.headers().allValues("X-Content-Type-Options")).containsExactly("nosniff");
    }

    @Test
    void a15AnUnknownDefinitionAndAMissingFileAreOnlyWarnings() {
        AppFiles app = notes(
                "'text':{'type':'string'},'place':{'type':'ref','ref':'com.example.absent#place'}",
                ",'novel':{'type':'hologram'}");
        assertThat(AppCompiler.compile(app).warnings().toString()).contains("hologram", "com.example.absent");
        start(app);
        net.create(ana, NOTE, Json.record("{'text':'a','place':7}"));
        net.create(ana, NOTE, Json.record("{'text':'b','place':{'any':['thing']}}"));
        sync();
        assertThat(client.cids()).isEqualTo(net.cids());
    }

    @Test
    void recordsNearTheProtocolsLimitAreIndexedAndStreamed() {
        for (int i = 0; i < 4; i++) {
            byte[] noise = new byte[950_000];
            new Random(i).nextBytes(noise);
            net.create(ana, TRACK, with(track("large"), "noise", Bytes.wrap(noise)));
        }
        sync();
        assertThat(client.cids()).isEqualTo(net.cids());
    }
}
