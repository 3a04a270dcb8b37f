package dev.weir.cli.queries;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Json;
import dev.weir.lexicons.app.Bundled;
import dev.weir.sandbox.media.Stock;
import dev.weir.storage.entries.LogEntry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What people type, in any script, against what they would expect to find. */
class SearchTest {
    private static final Did ANA = new Did("did:plc:ana");
    private static final List<String> TITLES = List.of(
            "夜の音楽",
            "音を楽しむ",
            "Caf\u00e9 composed",
            "Cafe\u0301 decomposed",
            "Straße",
            "İstanbul",
            "ıslak",
            "midnight",
            "100%_pure",
            "100 percent",
            "1000 miles",
            "!!!",
            "ΟΔΥΣΣΕΥΣ",
            "Москва",
            "مُحَمَّد",
            "नमस्ते दुनिया",
            "สวัสดีครับ",
            "사랑해요",
            "ＦＵＬＬ ｗｉｄｔｈ",
            "Łódź og Sørlandet",
            "on 🔥",
            "it's a \\ 'quoted' \0 thing",
            "seven silver rivers under winter bridges",
            "東京の夜空に花火");

    private static Tables music;

    @BeforeAll
    static void fill() {
        music = new Tables(Bundled.apps().get("music"));
        music.apply(tracks(0, TITLES));
    }

    @AfterAll
    static void close() {
        music.close();
    }

    private static LogEntry put(String collection, int key, MapValue.Builder record) {
        return Tables.put(
                RecordUri.parse("at://" + ANA + "/" + collection + "/" + World.key(key)),
                record.put("createdAt", Datetimes.format(Instant.EPOCH.plusSeconds(key)))
                        .build(),
                Tables.NOW);
    }

    private static List<LogEntry> tracks(int firstKey, List<String> titles) {
        return IntStream.range(0, titles.size())
                .mapToObj(i -> put(
                        "fm.plyr.track",
                        firstKey + i,
                        MapValue.builder()
                                .put("title", titles.get(i))
                                .put("artist", "A")
                                .put("fileType", "mp3")))
                .toList();
    }

    private static List<String> found(Tables tables, String query, String text) {
        return Json.each(tables.call(query, Map.of("q", List.of(text)), null), "/record/title");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '=', quoteCharacter = '`', textBlock = """
            音楽=夜の音楽
            夜=東京の夜空に花火;夜の音楽
            東京の夜室に花火=東京の夜空に花火
            cafe=Cafe\u0301 decomposed;Caf\u00e9 composed
            CAFE\u0301=Cafe\u0301 decomposed;Caf\u00e9 composed
            strasse=Straße
            STRAẞE=Straße
            istanbul=İstanbul
            ISLAK=ıslak
            midnigt=midnight
            mdinight=midnight
            `  Midn  `=midnight
            midnight & !(=midnight
            100%_=100%_pure
            %=100%_pure
            !!!=!!!
            οδυσσέυς=ΟΔΥΣΣΕΥΣ
            масква=Москва
            محمد=مُحَمَّد
            दुनिया=नमस्ते दुनिया
            ครับ=สวัสดีครับ
            사랑=사랑해요
            full width=ＦＵＬＬ ｗｉｄｔｈ
            sorlandet lodz=Łódź og Sørlandet
            sorlandt ldoz=Łódź og Sørlandet
            sevn silvr rivrs undr wintr brigdes=seven silver rivers under winter bridges
            🔥=on 🔥
            """)
    void finds(String text, String titles) {
        assertThat(found(music, "searchTracks", text)).containsExactlyInAnyOrder(titles.split(";"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"'", "\\", "\\'", ":*", "a:* | b", "'; --", "\0", " ", "\1", "<->", "m_dnight", "mid%", "\ud800"
            })
    void syntaxIsOnlyText(String text) {
        assertThat(found(music, "search", text)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5})
    void slipsExcuseNoMissingWord(int missing) {
        String[] words = "sevn silvr rivrs undr wintr brigdes".split(" ");
        words[missing] = "midnight";
        assertThat(found(music, "searchTracks", String.join(" ", words))).isEmpty();
    }

    @Test
    void aSlipFindsAWordFromTheMomentItIsIndexedAndUntilItIsDeleted() {
        try (Tables tables = new Tables(Bundled.apps().get("music"))) {
            assertThat(found(tables, "searchTracks", "harbor lihgts")).isEmpty();
            tables.apply(tracks(0, List.of("Harbour Lights")));
            assertThat(found(tables, "searchTracks", "harbor lihgts")).containsExactly("Harbour Lights");
            tables.apply(tracks(0, List.of("Renamed")));
            assertThat(found(tables, "searchTracks", "harbor lihgts")).isEmpty();
            assertThat(found(tables, "searchTracks", "renmaed")).containsExactly("Renamed");
        }
    }

    @Test
    void aSlipFindsAnAccountByItsName() {
        try (Tables tables = new Tables(Bundled.apps().get("music"))) {
            tables.apply(tracks(0, List.of("A track")));
            tables.apply(List.of(Tables.put(
                    RecordUri.parse("at://" + ANA + "/app.bsky.actor.profile/self"),
                    MapValue.builder().put("displayName", "Lighthouse").build(),
                    Tables.NOW)));
            assertThat(Json.each(tables.call("search", Map.of("q", List.of("lihgthouse")), null), "/did"))
                    .containsExactly(ANA.value());
        }
    }

    @Test
    void theLongestSearchesAreAnsweredAndLongerOnesRefused() {
        for (String word : List.of("москва ", "ﷺ", "音楽の夜", "a ", "abcdefghijklmnopqrstuvwx ")) {
            assertThat(found(music, "search", ("zz " + word.repeat(256)).substring(0, 256)))
                    .isEmpty();
        }
        assertThat(music.call("search", Map.of("q", List.of("a".repeat(257))), null)
                        .get("message")
                        .asText())
                .isEqualTo("The parameter q is not valid: it may have 256 characters");
    }

    @Test
    void aWordThatThousandsOfRowsHaveIsPagedLikeARareOne() {
        try (Tables tables = new Tables(Bundled.apps().get("music"))) {
            List<String> titles =
                    IntStream.range(0, 2100).mapToObj(n -> n + " common").toList();
            tables.apply(tracks(1, titles));
            tables.apply(tracks(0, List.of("Common")));
            List<String> all = new ArrayList<>();
            JsonNode page = Json.parse("{\"cursor\":\"\"}");
            while (page.has("cursor")) {
                List<String> cursor = List.of(page.get("cursor").asText());
                page = tables.call(
                        "searchTracks",
                        Map.of("q", List.of("common"), "limit", List.of("100"), "cursor", cursor),
                        null);
                all.addAll(Json.each(page, "/record/title"));
            }
            Collections.reverse(all);
            assertThat(all)
                    .isEqualTo(
                            Stream.concat(titles.stream(), Stream.of("Common")).toList());
        }
    }

    @Test
    void aPostIsFoundByTheWordsInItsBlocksButNotByAStubForItsBlob() {
        String pages = """
                "pages": [{"$type": "pub.leaflet.pages.linearDocument", "blocks": [
                  {"block": {"$type": "pub.leaflet.blocks.unorderedList", "children": [
                    {"content": {"$type": "pub.leaflet.blocks.text", "plaintext": "outer"},
                     "children": [{"content": {"$type": "pub.leaflet.blocks.text", "plaintext": "heron"}}]}]}},
                  {"block": {"$type": "pub.leaflet.blocks.website", "src": "https://cormorant.example"}},
                  {"block": {"$type": "pub.leaflet.blocks.membersOnlyDelimiter", "audience": "paid"}},
                  {"block": {"$type": "pub.leaflet.blocks.text", "plaintext": "kingfisher"}}]}]""";
        String head = "\"site\": \"https://a.example\", \"publishedAt\": \"2020-01-01T00:00:00Z\", \"content\": ";
        String content = head + "{\"$type\": \"pub.leaflet.content\", " + pages;
        String spans = """
                {"$type": "org.other.text", "blocks": [{"spans": [{"text": "he"}, {"text": "ron", "bold": true}]}]}""";
        try (Tables blog = new Tables(Bundled.apps().get("blog"))) {
            blog.apply(List.of(
                    post("site.standard.document", 0, "New", content + "}"),
                    post(
                            "site.standard.document",
                            1,
                            "Long",
                            content + ", \"blobPages\": " + Stock.pictureFor("") + "}"),
                    post("site.standard.document", 2, "Spans", head + spans),
                    post("pub.leaflet.document", 3, "Old", "\"author\": \"a.test\", " + pages)));
            assertThat(found(blog, "searchPosts", "heron")).containsExactlyInAnyOrder("New", "Spans", "Old");
            for (String unseen : List.of("kingfisher", "cormorant", "leaflet", "members", "loaded")) {
                assertThat(found(blog, "searchPosts", unseen)).as(unseen).isEmpty();
            }
        }
    }

    private static LogEntry post(String collection, int key, String title, String fields) {
        return put(
                collection,
                key,
                DataJson.parseMap("{" + fields + "}").toBuilder().put("title", title));
    }

    @Test
    void aBlogIsSearchedByWhatItsReaderSeesHoweverLongItIs() {
        try (Tables blog = new Tables(Bundled.apps().get("blog"))) {
            String manyWords =
                    IntStream.range(0, 120_000).mapToObj(n -> "w" + n).collect(joining(" "));
            blog.apply(List.of(
                    put(
                            "com.whtwnd.blog.entry",
                            1,
                            MapValue.builder()
                                    .put("title", "Body")
                                    .put("content", "Mid**night** [walks](https://elsewhere.example)")),
                    put(
                            "com.whtwnd.blog.entry",
                            0,
                            MapValue.builder().put("title", "At midnight").put("content", "")),
                    put(
                            "com.whtwnd.blog.entry",
                            2,
                            MapValue.builder()
                                    .put("title", "Midnight")
                                    .put("content", "")
                                    .put("isDraft", true)),
                    put(
                            "site.standard.document",
                            3,
                            MapValue.builder()
                                    .put("title", "Long")
                                    .put("description", "harbour")
                                    .put("textContent", "lantern " + manyWords)
                                    .put("site", "https://a.example")
                                    .put("publishedAt", "2026-01-01T00:00:00Z"))));
            assertThat(found(blog, "searchEntries", "midnight")).containsExactly("At midnight", "Body");
            assertThat(found(blog, "searchEntries", "wakls")).containsExactly("Body");
            assertThat(found(blog, "searchEntries", "elsewhere")).isEmpty();
            assertThat(found(blog, "searchPosts", "harbour lantern w9000")).containsExactly("Long");
        }
    }
}
