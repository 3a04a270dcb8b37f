package dev.weir.cli.queries;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Json;
import dev.weir.lexicons.app.AppFiles;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Valid records with values that a careless index would choke on, or misread. */
class AwkwardValuesTest {
    private static final AppFiles NOTES = new AppFiles("notes", Map.of("app.yaml", """
            namespace: test.notes
            tables:
              notes: {collection: test.notes.note, public: {meta.draft: {not: true}, meta.level: {not: 5}}}
            views: {note: {of: notes, url: "{text}"}}
            queries:
              all: {list: note}
              since: {list: note, where: {createdAt: {lt: "2000-01-01T00:00:00Z"}}, order: createdAt}
              levelled: {list: note, where: {meta.level: {exists: true}}}
              low: {list: note, where: {meta.level: {lt: 9}}}
              atLevel: {list: note, where: {meta.level: $level}}
              valued: {list: note, where: {embed.v: {exists: true}}}
              find: {list: note, where: {text: {match: $q}}}
              same: {list: note, where: {text: {ieq: $text}}}
              at: {list: note, where: {_url: $url}}
            """, "lexicons/note.json", """
            {"lexicon": 1, "id": "test.notes.note", "defs": {
              "a": {"type": "object", "properties": {"v": {"type": "string"}}},
              "b": {"type": "object", "properties": {"v": {"type": "integer"}}},
              "main": {"type": "record", "key": "any", "record": {"type": "object", "properties": {
                "text": {"type": "string"}, "meta": {"type": "unknown"}, "embed": {"type": "union", "refs": ["#a", "#b"]},
                "createdAt": {"type": "string", "format": "datetime"}}}}}}"""));

    private final Tables tables = new Tables(NOTES);

    @AfterEach
    void close() {
        tables.close();
    }

    private void put(String key, String record) {
        RecordUri uri = RecordUri.parse("at://did:plc:ana/test.notes.note/" + key);
        tables.apply(List.of(Tables.put(uri, Json.record(record), Tables.NOW)));
    }

    private List<String> keys(String query, String... parameter) {
        Map<String, List<String>> given =
                parameter.length == 0 ? Map.of() : Map.of(parameter[0], List.of(parameter[1]));
        return Json.each(tables.call(query, given, null), "/uri").stream()
                .map(uri -> uri.substring(uri.lastIndexOf('/') + 1))
                .toList();
    }

    @Test
    void aPathWithNoTypeIsComparedAsItsValuesAre() {
        put("draft", "{'meta':{'draft':true}}");
        put("five", "{'meta':{'level':5}}");
        put("ten", "{'meta':{'level':10},'embed':{'$type':'test.notes.note#b','v':1}}");
        put("three", "{'meta':{'level':3},'embed':{'$type':'test.notes.note#a','v':'x'}}");
        assertThat(List.of(keys("all"), keys("levelled"), keys("valued"))).containsOnly(List.of("three", "ten"));
        assertThat(keys("low")).containsExactly("three");
        assertThat(keys("atLevel", "level", "10")).containsExactly("ten");
    }

    @Test
    void theLeapDayOfTheYearZeroIsServedAndReplaced() {
        put("leap", "{'createdAt':'0000-02-29T00:00:00Z'}");
        put("leap", "{'createdAt':'0000-02-29T00:00:01Z'}");
        assertThat(List.of(keys("all"), keys("since"))).containsOnly(List.of("leap"));
    }

    @Test
    void recordsOfAMegabyteMakePagesShortAndLoseNoRow() {
        List<String> written =
                IntStream.range(10, 22).mapToObj(Integer::toString).toList();
        written.forEach(key -> put(key, "{'ballast':'" + "x".repeat(990_000) + "'}"));
        List<String> uris = new ArrayList<>();
        for (JsonNode page = Json.parse("{\"cursor\":\"\"}"); page.has("cursor"); ) {
            page = tables.call(
                    "all", Map.of("cursor", List.of(page.get("cursor").asText())), null);
            assertThat(page.get("items").size()).isBetween(1, 4);
            uris.addAll(Json.each(page, "/uri"));
        }
        assertThat(uris).hasSameSizeAs(written).doesNotHaveDuplicates();
        assertThat(List.of(uris, Collections.nCopies(100, uris.get(0))))
                .map(asked -> tables.call("getNoteBatch", Map.of("uris", asked), null)
                        .path("message")
                        .asText())
                .allMatch(message -> message.contains("more than 4 MiB of records"));
    }

    /** Folded as whole strings, these take hours. */
    @ParameterizedTest
    @ValueSource(strings = {"Σ", "ß", "İ", "\u0301\u0316", "\u0301\uff9e", "\u0301\u200d\u05b0\u0f71", "ﷺ"})
    void aLongRunOfAwkwardLettersIsIndexedAndFound(String letters) {
        String text = "https://word" + letters.repeat(900_000 / letters.getBytes(UTF_8).length);
        put("long", "{'text':'" + text + "'}");
        assertThat(keys("find", "q", "word")).containsExactly("long");
        assertThat(keys("same", "text", "HTTPS" + text.substring(5))).containsExactly("long");
    }
}
