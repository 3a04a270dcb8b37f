package dev.weir.richtext;

import static dev.weir.richtext.Texts.html;
import static dev.weir.richtext.Texts.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.richtext.model.Document;
import dev.weir.richtext.read.Facets;
import dev.weir.richtext.write.PlainText;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class FacetsTest {
    private static String facet(long start, long end, String feature) {
        return "{'index':{'byteStart':%s,'byteEnd':%s},'features':[%s]}".formatted(start, end, feature);
    }

    private static Document read(String text, String... facets) {
        return Facets.read(text, json("[" + String.join(",", facets) + "]"));
    }

    static List<Arguments> features() {
        return Texts.cases("""
            {F#bold} => <strong>é</strong>
            {F#italic} => <em>é</em>
            {F#underline} => <u>é</u>
            {F#strikethrough} => <del>é</del>
            {F#code} => <code>é</code>
            {F#highlight} => <mark>é</mark>
            {F#id,'id':'Here'} => <span id='text-here'></span>é
            {F#link,'uri':' HTTPS://a.example/ü b%?q=[1]#a#b'} => <a href='HTTPS://a.example/%C3%BC%20b%25?q=%5B1%5D#a%23b'>é</a>
            {F#link,'uri':'//a.example'} => é
            {F#didMention,'did':'did:plc:ana'} => <a href='/at/did:plc:ana'>é</a>
            {F#atMention,'atURI':'POST'} => <a href='/at/did:plc:ana/app.bsky.feed.post/1'>é</a>
            {F#atMention,'atURI':'x','href':'https://a.example'} => <a href='https://a.example'>é</a>
            {F#sparkle} => é
            {'$type':'app.bsky.richtext.facet#link','uri':'https://a.example'} => <a href='https://a.example'>é</a>
            {'$type':'app.bsky.richtext.facet#mention','did':'did:plc:ana'} => <a href='/at/did:plc:ana'>é</a>
            {'$type':'app.bsky.richtext.facet#tag','tag':'known'} => <a href='/tag'>é</a>
            {'$type':'app.bsky.richtext.facet#tag','tag':'other'} => é
            """);
    }

    @ParameterizedTest
    @MethodSource("features")
    void eachFeatureAppliesToItsBytes(String feature, String expected) {
        assertThat(html(read("🔥é夜", facet(4, 6, feature)))).isEqualTo("<p>🔥" + expected + "夜</p>");
    }

    @Test
    void aFootnoteFollowsItsRangeAndHasFacetsOfItsOwn() {
        Document document = read(
                "ab",
                facet(
                        0,
                        1,
                        "{F#footnote,'footnoteId':'x','contentPlaintext':'c','contentFacets':["
                                + facet(0, 1, "{F#bold}") + "]}"));
        assertThat(html(document))
                .isEqualTo(
                        "<p>a<sup class='note-mark'><a id='text-mark.1' href='#text-note.1'>1</a></sup>b</p>"
                                + "<ol class='notes'><li id='text-note.1'><strong>c</strong> <a href='#text-mark.1'>↑</a></li></ol>");
        assertThat(PlainText.of(document)).isEqualTo("ab\nc");
    }

    @Test
    void stylesThatOverlapAddUpAndLinksNeverNest() {
        assertThat(html(read(
                        "abcd",
                        facet(1, 3, "{F#link,'uri':'http://a'}"),
                        facet(0, 4, "{F#link,'uri':'http://b'}"),
                        facet(0, 2, "{F#bold}"),
                        facet(1, 2, "{F#bold},{F#italic}"))))
                .isEqualTo(
                        "<p><a href='http://b'><strong>a</strong></a><a href='http://a'><strong><em>b</em></strong>c</a><a href='http://b'>d</a></p>");
    }

    @ParameterizedTest
    @CsvSource({
        "2,3,a<em>🔥</em>b",
        "5,9223372036854775807,a🔥<em>b</em>",
        "3,3,a🔥b",
        "5,1,a🔥b",
        "-1,1,a🔥b",
        "7,9,a🔥b"
    })
    void aRangeIsMendedOrIgnored(long start, long end, String expected) {
        assertThat(html(read("a🔥b", facet(start, end, "{F#italic}")))).isEqualTo("<p>" + expected + "</p>");
    }

    @Test
    void noRangesChangeTheText() {
        Random random = new Random(1);
        String text = "a🔥é夜👩‍👩‍👧<b>&\"z";
        for (int round = 0; round < 300; round++) {
            String[] facets = Stream.generate(() -> facet(
                            random.nextInt(-2, 40),
                            random.nextInt(-2, 40),
                            random.nextBoolean() ? "{F#bold}" : "{F#link,'uri':'http://" + random.nextInt(3) + "'}"))
                    .limit(8)
                    .toArray(String[]::new);
            assertThat(PlainText.of(read(text, facets))).isEqualTo(text);
        }
    }

    @Test
    void plainTextHasParagraphsAndLineBreaks() {
        assertThat(html(Facets.read("a\r\nb\r\n \r\n\r\nc\0", null))).isEqualTo("<p>a<br>b</p><p>c</p>");
    }
}
