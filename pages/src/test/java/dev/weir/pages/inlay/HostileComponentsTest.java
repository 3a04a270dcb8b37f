package dev.weir.pages.inlay;

import static dev.weir.pages.inlay.Studio.around;
import static dev.weir.pages.inlay.Studio.bind;
import static dev.weir.pages.inlay.Studio.element;
import static dev.weir.pages.inlay.Studio.template;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.pages.definitions.ViewRenderer;
import dev.weir.pages.render.Rendering;
import dev.weir.pages.render.Shown;
import dev.weir.pages.render.Size;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Whatever a record, a component, a service or a definition says, the page gets only our tags and harmless addresses. */
class HostileComponentsTest {
    private static final List<String> PIECES = List.of(
            "<script>alert(1)</script>",
            "\"><img src=x onerror=alert(1)>",
            "' onfocus='alert(1)",
            "</div></a>",
            "<!--",
            "&lt;",
            "javascript:alert(1)",
            " JaVa\tScRiPt:alert(1)",
            "\1javascript:alert(1)",
            "data:text/html,<b>",
            "//evil.test",
            "/\\evil.test",
            "https://a.test/\"><b>",
            "at://did:plc:ana",
            "small\" style=\"top:0",
            "${7*7}",
            "${body.record.b}",
            "${did}",
            "🔥");
    private static final List<String> TYPES = List.of(
            "Stack",
            "Row",
            "Grid",
            "Card",
            "Fill",
            "Clip",
            "Title",
            "Heading",
            "Text",
            "Caption",
            "Link",
            "Timestamp",
            "Avatar",
            "Cover",
            "Blob",
            "Tabs",
            "Record",
            "Editor",
            "at.inlay.Maybe",
            "at.inlay.Fragment",
            "at.inlay.Loading");
    private static final List<String> PROPS = List.of(
            "gap",
            "align",
            "justify",
            "columns",
            "uri",
            "value",
            "src",
            "did",
            "size",
            "alt",
            "fit",
            "ratio",
            "decoration",
            "style",
            "class");
    private static final Pattern TAG = Pattern.compile("<(/?)([a-z0-9]+)((?: [a-z-]+(?:=\"[^\"<]*\")?)*+)>");
    private static final Pattern ATTRIBUTE = Pattern.compile(" ([a-z-]+)(?:=\"([^\"]*)\")?");

    private final Random random = new Random(14);
    private final Studio studio = new Studio(OutboundPolicy.LOOPBACK);

    @AfterEach
    void close() {
        studio.close();
    }

    private <T> T any(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }

    private String hostile() {
        return Stream.generate(() -> any(PIECES)).limit(random.nextInt(1, 3)).collect(Collectors.joining());
    }

    private Shown hostileNote() {
        return studio.repos.put(
                Repos.NOTE,
                MapValue.builder().put("a", hostile()).put("b", hostile()).build(),
                true);
    }

    private String string(boolean binds) {
        return binds && random.nextBoolean()
                ? bind("record.a")
                : DataJson.toText(new Value.Text(hostile())).replace("'", "\\u0027");
    }

    private String tree(int depth, boolean binds) {
        if (depth == 0) {
            return string(binds);
        }
        String props =
                PROPS.stream().map(name -> "'" + name + "':" + string(binds)).collect(Collectors.joining(","));
        return element(
                any(TYPES),
                props + ",'children':[" + tree(depth - 1, binds) + "," + string(binds) + "],'items':[{'label':"
                        + string(binds) + ",'content':" + tree(depth - 1, binds) + "}]");
    }

    @Test
    void a14NoStringOfAComponentItsRecordOrItsServiceBecomesMarkup() {
        for (int round = 0; round < 300; round++) {
            studio.note = hostileNote();
            boolean isExternal = round % 10 == 0;
            String tree = around("Stack", tree(3, !isExternal));
            if (isExternal) {
                studio.answer("{'node':" + tree + "}");
            }
            assertHarmless(studio.render(isExternal ? Studio.SERVICE : template(tree), any(List.of(Size.values()))));
        }
    }

    @Test
    void a14NoStringOfADefinitionOrItsRecordBecomesMarkup() {
        for (int round = 0; round < 500; round++) {
            define(
                    any(List.of("text", "link")),
                    hostile() + "${body.record.a}",
                    any(List.of("", "https://a.test/", "at://", hostile())) + "${body.record.a}");
            assertHarmless(new ViewRenderer(studio.repos.owners)
                    .render(hostileNote(), any(List.of(Size.values())), studio.repos));
        }
    }

    @Test
    void a14TextIsShownAsItWasWritten() {
        define("text", "${body.record.a}", "");
        for (String piece : PIECES) {
            studio.note = studio.repos.put(
                    Repos.NOTE, MapValue.builder().put("a", piece).build(), true);
            for (Rendering rendering : List.of(
                    studio.render(template(around("Text", bind("record.a"))), Size.PAGE),
                    new ViewRenderer(studio.repos.owners).render(studio.note, Size.PAGE, studio.repos))) {
                String text = TAG.matcher(((Rendering.Drawn) rendering).html()).replaceAll("");
                assertThat(text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&"))
                        .contains(piece);
            }
        }
    }

    private void define(String kind, String text, String url) {
        MapValue view = MapValue.builder()
                .put("$type", "com.example.view#" + kind)
                .put("text", text)
                .put("url", url)
                .build();
        MapValue plain = Repos.json("{'$type':'com.example.view#text','text':'end'}");
        studio.repos.put(
                "at://did:plc:ana/com.example.view/com.example.note",
                MapValue.builder().put("views", List.of(view, plain)).build(),
                true);
    }

    private static void assertHarmless(Rendering rendering) {
        assertThat(rendering).isInstanceOf(Rendering.Drawn.class);
        String html = ((Rendering.Drawn) rendering).html();
        assertThat(TAG.matcher(html).replaceAll("")).as(html).doesNotContain("<", ">");
        Deque<String> open = new ArrayDeque<>();
        TAG.matcher(html).results().forEach(tag -> {
            assertThat(tag.group(2)).matches("div|p|span|h[12]|a|time|details|summary");
            if (tag.group(1).isEmpty()) {
                open.push(tag.group(2));
            } else {
                assertThat(open.pop()).as(html).isEqualTo(tag.group(2));
            }
            ATTRIBUTE
                    .matcher(tag.group(3))
                    .results()
                    .forEach(
                            attribute -> assertThat(attribute.group(1) + "=" + attribute.group(2))
                                    .matches(
                                            "(?s)class=(?: ?(?:inlay|views|views-link|in-[a-z0-9-]+))+|href=(?:https://|/at/).*|(?:rel|dir|name|open|aria-label)=.*"));
        });
        assertThat(open).isEmpty();
    }
}
