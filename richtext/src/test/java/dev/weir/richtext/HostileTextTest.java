package dev.weir.richtext;

import static dev.weir.richtext.Texts.PAGE;
import static dev.weir.richtext.Texts.json;
import static dev.weir.richtext.Texts.pages;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.richtext.model.Document;
import dev.weir.richtext.read.Markdown;
import dev.weir.richtext.read.RichText;
import dev.weir.richtext.write.ProseHtml;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.owasp.html.Encoding;

/** Whatever a string holds, and wherever it is, the page gets only the writer's own tags and harmless addresses. */
class HostileTextTest {
    private static final List<String> PIECES = List.of(
            "<script>alert(1)</script>",
            "<img src=x onerror=alert(1)>",
            "\"><svg/onload=alert(1)>",
            "' onfocus='alert(1)",
            "</code></pre></div>",
            "javascript:alert(1)",
            " JaVa\tScRiPt:alert(1)",
            "\1javascript:alert(1)",
            "&#106;avascript:alert(1)",
            "data:text/html,<b>",
            "vbscript:x",
            "//evil.example",
            "/\\evil.example",
            "https://a.example/\"><b>",
            "https://cdn.example/\" onload=\"x",
            "mailto:\"<a>",
            "#\"<",
            "at://did:plc:ana",
            "${7*7}",
            "${body.record.text}",
            "{{7*7}}",
            "<!--",
            "-->",
            "<![CDATA[",
            "&lt;",
            "\0",
            "🔥",
            "\n",
            "\n\n",
            "`",
            "<a href=\"javascript:alert(1)\">",
            "<iframe srcdoc=\"<script>\">",
            "<style>",
            "<math><mtext><table><mglyph>",
            "<base href=//evil.example>",
            "<form action=x><input name=a>");

    private static final List<String> MARKDOWN = List.of(
            "%s",
            "# %s",
            "[%s](%s)",
            "[a](<%s> \"%s\")",
            "![%s](%s)",
            "<%s>",
            "```%s\n%s\n```",
            "`%s`",
            "$$%s$$",
            "%s|b\n-|-\n%s|d",
            "- [x] %s",
            "a[^%1$s]\n\n[^%1$s]: %2$s",
            "[r]\n\n[r]: %s",
            "<a href=\"%s\" name=\"%s\">a</a>",
            "<img src=\"%s\" alt=\"%s\">",
            "<iframe src=\"%s\" title=\"%s\"></iframe>",
            "<details><summary>%s</summary>%s",
            "<h2 id=\"%s\">%s</h2>",
            "<table><td align=\"%s\" colspan=\"%s\">",
            "<ol start=\"%s\"><li>%s",
            "<data value=\"%s\">");

    private static final Pattern TAG = Pattern.compile("<(/?)([a-z0-9]+)((?: [a-z-]+=\"[^\"<>]*\")*+)>");
    private static final Pattern ATTRIBUTE = Pattern.compile(" ([a-z-]+)=\"([^\"]*)\"");
    private static final Set<String> EMPTY = Set.of("br", "hr", "img", "input");

    private final Random random = new Random(8);

    private <T> T any(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }

    private String hostile() {
        return Stream.generate(() -> any(PIECES)).limit(random.nextInt(1, 4)).collect(Collectors.joining());
    }

    /** Replaces every string but the types. With {@code breaks}, values of other types turn up too. */
    private Value spoil(Value value, boolean breaks) {
        if (breaks && random.nextInt(12) == 0) {
            return any(List.of(
                    Value.Null.NULL,
                    new Value.Int(Long.MIN_VALUE),
                    new Value.Text(hostile()),
                    json("[1,[]]"),
                    json("{}")));
        } else if (value instanceof Value.Array array) {
            return new Value.Array(
                    array.items().stream().map(item -> spoil(item, breaks)).toList());
        } else if (value instanceof MapValue map) {
            MapValue.Builder copy = MapValue.builder();
            map.fields()
                    .forEach((key, field) -> copy.put(key, key.equals(MapValue.TYPE) ? field : spoil(field, breaks)));
            return copy.build();
        }
        return value instanceof Value.Text ? new Value.Text(hostile()) : value;
    }

    private static List<Value> everyKind() {
        Stream<String> features = Stream.concat(
                        FacetsTest.features().stream().map(example -> (String) example.get()[0]),
                        Stream.of("{F#footnote,'footnoteId':'a','contentPlaintext':'a'}"))
                .map(feature -> "{L.text,'plaintext':'a','facets':[{'index':{'byteStart':1,'byteEnd':9},'features':["
                        + feature + "]}]}");
        Stream<String> spans =
                Stream.of("{B#text,'spans':[{'text':'a','features':[{S#link,'uri':'a'},{S#mention,'did':'a'}]}]}");
        Stream<String> blocks = Stream.concat(LeafletTest.examples().stream(), SpanBlocksTest.blocks().stream())
                .map(example -> (String) example.get()[0]);
        return Stream.of(features, spans, blocks)
                .flatMap(kinds -> kinds)
                .map(block -> json(pages(block)))
                .toList();
    }

    @Test
    void a14NoStringOfAnyBlockBecomesMarkupOrAnAddressThatRuns() {
        for (Value content : everyKind()) {
            for (int round = 0; round < 40; round++) {
                assertHarmless(RichText.DEFAULT.read(spoil(content, round % 4 == 0)));
            }
        }
    }

    @Test
    void a14NoMarkdownBecomesMarkupOrAnAddressThatRuns() {
        for (int round = 0; round < 1500; round++) {
            assertHarmless(Markdown.read(Stream.generate(() -> any(MARKDOWN).formatted(hostile(), hostile()))
                    .limit(3)
                    .collect(Collectors.joining("\n\n"))));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "L.text,plaintext",
        "L.header,plaintext",
        "L.code,plaintext",
        "L.math,tex",
        "L.button,text",
        "L.website,title",
        "L.unknown,text",
        "B#code,code"
    })
    void a14TextIsShownAsItWasWritten(String type, String field) {
        for (String piece : PIECES) {
            String text = "a" + piece.replaceAll("\\p{Cc}", "") + "z";
            MapValue block = ((MapValue) json("{" + type + ",'url':'http://a','src':'http://a'}"))
                    .toBuilder().put(field, text).build();
            assertThat(Encoding.decodeHtml(
                            TAG.matcher(ProseHtml.of(RichText.DEFAULT.read(block), PAGE))
                                    .replaceAll(""),
                            false))
                    .contains(text);
        }
    }

    private static void assertHarmless(Document document) {
        String html = ProseHtml.of(document, PAGE);
        assertThat(TAG.matcher(html).replaceAll("")).as(html).doesNotContain("<", ">", "\0");
        Deque<String> open = new ArrayDeque<>();
        Set<String> ids = new HashSet<>();
        TAG.matcher(html).results().forEach(tag -> {
            String name = tag.group(2);
            assertThat(name)
                    .matches(
                            "div|p|h[2-6]|a|span|small|strong|em|u|del|mark|su[bp]|kbd|code|pre|[bh]r|img|input|figure|blockquote|[ou]l|li|table|t[rhd]|details|summary|section");
            if (!tag.group(1).isEmpty()) {
                assertThat(open.pop()).as(html).isEqualTo(name);
            } else if (!EMPTY.contains(name)) {
                assertThat(name.equals("a") && open.contains("a")).as(html).isFalse();
                open.push(name);
            }
            ATTRIBUTE.matcher(tag.group(3)).results().forEach(attribute -> {
                switch (attribute.group(1)) {
                    case "href" ->
                        assertThat(attribute.group(2)).matches("(?i)(https?://|mailto:|/at/|/tag|#text-)\\S*");
                    case "src" -> assertThat(attribute.group(2)).matches("/blob|https://cdn\\.example/\\S*");
                    case "id" ->
                        assertThat(attribute.group(2)).startsWith("text-").matches(ids::add);
                    default ->
                        assertThat(attribute.group(1))
                                .matches(
                                        "class|rel|alt|width|height|loading|tabindex|start|type|disabled|checked|colspan|rowspan|aria-label|data-language");
                }
            });
        });
        assertThat(open).as(html).isEmpty();
    }
}
