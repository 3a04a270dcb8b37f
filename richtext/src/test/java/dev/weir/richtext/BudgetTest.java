package dev.weir.richtext;

import static dev.weir.richtext.Texts.html;
import static dev.weir.richtext.Texts.json;
import static dev.weir.richtext.Texts.leaflet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.Value;
import dev.weir.richtext.model.Block;
import dev.weir.richtext.model.Document;
import dev.weir.richtext.read.Facets;
import dev.weir.richtext.read.Markdown;
import dev.weir.richtext.read.RichText;
import dev.weir.richtext.write.PlainText;
import dev.weir.richtext.write.ProseHtml;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No input overflows the stack, or makes a page out of proportion to the limits. */
class BudgetTest {
    private static final String LONG_URL = "https://a.example/" + "a".repeat(4000);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "*",
                "**",
                "> ",
                "[",
                "![",
                "- ",
                "1. ",
                "_*",
                "<a ",
                "`",
                "~~",
                "$$",
                "<b>",
                "<ul><li>",
                "<table><td>",
                "[^a]: ",
                "[a](",
                "a@"
            })
    void noNestingLosesTheWordsBeforeIt(String mark) {
        Document document = Markdown.read("word\n\n" + mark.repeat(15_000) + "x" + mark.repeat(15_000));
        assertThat(PlainText.of(document)).startsWith("word");
        assertThat(html(document)).hasSizeLessThan(2_000_000);
    }

    @Test
    void anAddressThatIsUsedOverAndOverIsPaidForEachTime() {
        assertThat(html(Markdown.read("[a]: " + LONG_URL + "\n\n" + "[a] ".repeat(20_000))))
                .hasSizeLessThan(2_000_000)
                .contains("left out");
        String cuts = IntStream.range(0, 5000)
                .mapToObj(n -> "{'index':{'byteStart':%s,'byteEnd':%s},'features':[{F#id,'id':'a'}]},".formatted(n, n))
                .collect(Collectors.joining());
        Value facets = json("[" + cuts + "{'index':{'byteStart':0,'byteEnd':5000},'features':[{F#link,'uri':'"
                + LONG_URL + "'}]}]");
        assertThat(html(Facets.read("a".repeat(5000), facets)))
                .hasSizeLessThan(2_000_000)
                .contains("left out");
    }

    @Test
    void aTableThatWouldBePaddedToMillionsOfCellsIsText() {
        assertThat(html(Markdown.read("a|".repeat(5000) + "\n" + "-|".repeat(5000) + "\n" + "b|\n".repeat(5000))))
                .startsWith("<p>a|a|");
    }

    @ParameterizedTest
    @ValueSource(strings = {"![[]()", "[[]()\n", "![`]`[]()", "![\\][]()", "![\n", "*a _a []()[]()"})
    void aParagraphThatLeavesThousandsOfBracketsOrMarksOpenIsNotParsed(String mark) {
        assertThat(html(Markdown.read("**a**\n\n" + mark.repeat(3000)))).startsWith("<p>**a**</p>");
        assertThat(html(Markdown.read("**a**\n\n" + (mark + "\n\n").repeat(3000))))
                .startsWith("<p><strong>a</strong></p>");
    }

    @Test
    void aLongListOfLinksIsParsed() {
        assertThat(html(Markdown.read("- [a](#a)\n".repeat(5000)))).startsWith("<ul>");
    }

    @Test
    void manySmallerTablesCountTogether() {
        String table = "a|".repeat(100) + "\n" + "-|".repeat(100) + "\n" + "b|\n".repeat(100) + "\n";
        assertThat(html(Markdown.read(table))).contains("<table>");
        assertThat(html(Markdown.read(table.repeat(3) + "**c**")))
                .doesNotContain("<table>")
                .endsWith("<strong>c</strong></p>");
    }

    @Test
    void elementsThatShowNothingCountToo() {
        Document document = RichText.DEFAULT.read(json("{L.html,'html':'early" + "<b></b>".repeat(100_001) + "late'}"));
        assertThat(PlainText.of(document)).isEqualTo("early");
        assertThat(document.blocks()).endsWith(Block.Omission.TOO_LONG);
    }

    @Test
    void blocksAreCutAtADepthAndAtASize() {
        String chain = IntStream.range(0, 2000)
                .mapToObj(n -> "{'id':'%s','blocks':[{'block':{L.text,'plaintext':'a'}},{'block':{L.page,'id':'%s'}}]}"
                        .formatted(n, n + 1))
                .collect(Collectors.joining(",", "[", "]"));
        assertThat(PlainText.of(leaflet(chain)).lines()).hasSize(25);
        assertThat(leaflet(chain).blocks()).endsWith(Block.Omission.TOO_LONG);

        Document lengthy = Facets.read("a" + "🔥".repeat(600_000), null);
        assertThat(PlainText.of(lengthy).length()).isEqualTo(999_999);
        assertThat(lengthy.blocks()).endsWith(Block.Omission.TOO_LONG);
        assertThat(Facets.read("a\n\n".repeat(300_000), null).blocks().size()).isLessThanOrEqualTo(100_002);
    }

    @Test
    void allTheMarkdownOfADocumentSharesOneLimit() {
        String part = "{'markdown':'" + "a".repeat(60_000) + "'}";
        assertThat(PlainText.of(RichText.DEFAULT.read(json("[" + part + "," + part + "]"))))
                .hasSize(100_001);
    }

    @Test
    void onlySoManyEmbedsAreCards() {
        String embeds = "{B#account,'did':'did:plc:ana'},".repeat(30);
        Document document = RichText.DEFAULT.read(json("[" + embeds + "{B#hr}]"));
        assertThat(html(document).split("CARD", -1)).hasSize(ProseHtml.MAX_CARDS + 1);
    }
}
