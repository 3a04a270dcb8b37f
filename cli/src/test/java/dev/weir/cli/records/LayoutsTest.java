package dev.weir.cli.records;

import static dev.weir.cli.records.Markup.HOSTILE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.TestWeir;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.pages.PageLayout;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.pages.fields.Extractor;
import dev.weir.pages.fields.FieldRenderer;
import dev.weir.pages.fields.Fields;
import dev.weir.pages.render.AppRules;
import dev.weir.pages.render.Rendering;
import dev.weir.pages.render.Shown;
import dev.weir.pages.render.Size;
import dev.weir.pages.render.Visit;
import dev.weir.sandbox.media.MediaFile;
import dev.weir.sandbox.media.Stock;
import dev.weir.sandbox.samples.Sample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What the field extractor finds, and what the layouts make of it. */
class LayoutsTest {
    private static final RepoPath THING = RepoPath.parse("com.example.thing/3kabc");
    private static final String PICTURE = Stock.PICTURES.get(0).reference().toString();
    private static final Alone BUNDLED =
            Alone.with(TestWeir.music(), Bundled.apps().get("blog"));

    private static String draw(Visit visit, Shown record, Size size, PageLayout layout) {
        Rendering mapped = new FieldRenderer(true, layout).render(record, size, visit);
        return ((Rendering.Drawn)
                        (mapped instanceof Rendering.Drawn
                                ? mapped
                                : new FieldRenderer(false, layout).render(record, size, visit)))
                .html();
    }

    private static Shown thing(String json) {
        return Alone.shown(THING, Json.record(json.replace("PICTURE", PICTURE).replace("LONG", "word ".repeat(120))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            card    | low    | Hello there           | {'text':'Hello there'}
            card    | low    | Sourdough             | {'dish':'Sourdough','servings':4}
            card    | low    | at://a.test/a.b.c/k   | {'subject':{'uri':'at://a.test/a.b.c/k'}}
            post    | medium | A lead                | {'title':'T','summary':'A lead','content':'LONG'}
            image   | low    | Dawn                  | {'name':'Dawn','shots':[{'file':PICTURE,'alt':'A red sky'}]}
            link    | low    | example.com           | {'title':'Read this','href':'https://example.com/a'}
            links   | low    | My site               | {'links':[{'url':'https://example.com','title':'My site'}]}
            list    | low    | Eggs                  | {'name':'Shopping','items':['Eggs','Milk']}
            track   | medium | 3:07                  | {'title':'T','audioUrl':'https://audio.plyr.fm/a.mp3','duration':187}
            event   | medium | Quay 4, Oslo          | {'name':'N','startsAt':'2026-01-02T03:04:00Z','locations':[{'name':'Quay 4','locality':'Oslo'}]}
            raw     | low    | a.b[1]                | {'a':{'b':[1,2]}}
            """)
    void aRecordOfNoKnownLexiconGetsTheLayoutThatFits(String layout, String confidence, String text, String json) {
        Fields fields = Extractor.extract(thing(json), new AppRules(BUNDLED.apps()));
        assertThat(fields.layout().key()).isEqualTo(layout);
        assertThat(fields.confidence()).isEqualTo(confidence);
        assertThat(Markup.text(draw(BUNDLED, thing(json), Size.PAGE, null))).contains(text);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "RAW")
    void noLayoutLeavesOutWhatWasFound(PageLayout layout) {
        List<MediaFile> files = Stock.PICTURES.subList(0, 3);
        Shown record =
                thing("""
                {'title':'Title','text':'First text','message':'Second text','url':'https://example.com/a','items':['Item'],
                 'venue':'Quay','image':%s,'banner':%s,'avatar':%s}""".formatted(files.stream().map(MediaFile::reference).toArray()));
        String html = draw(BUNDLED, record, Size.PAGE, layout);
        assertThat(Markup.text(html)).contains("Title", "First text", "Second text", "example.com/a", "Item", "Quay");
        assertThat(Markup.all(html, "src"))
                .map(link -> link.substring(link.lastIndexOf('/') + 1))
                .containsExactlyInAnyOrderElementsOf(
                        files.stream().map(file -> file.cid().toString()).toList());
    }

    @Test
    void blocksComeBeforeTheirPlainText() {
        Shown record = thing(
                "{'text':'Plain','blocks':[{'$type':'com.example.block#text','spans':[{'text':'Rich','bold':true}]}]}");
        assertThat(draw(BUNDLED, record, Size.PAGE, null))
                .contains("<strong>Rich</strong>")
                .doesNotContain("Plain");
    }

    @Test
    void aMappingComesBeforeTypesAndTypesBeforeNames() {
        String lexicon = """
                {'lexicon':1,'id':'com.example.thing','defs':{'main':{'type':'record','key':'any','record':{'type':'object',
                 'required':['label'],'properties':{'title':{'type':'string','format':'language'},'label':{'type':'string'},'nick':{'type':'string'}}}}}}""";
        Shown record = thing("{'title':'en','name':'By name','label':'By type','nick':'By mapping'}");
        Function<String, Fields> under = pages -> Extractor.extract(
                record,
                new AppRules(Alone.with(new AppFiles(
                                "things",
                                Map.of(
                                        "app.yaml",
                                        "tables: {things: com.example.thing}\n" + pages,
                                        "lexicons/t.json",
                                        lexicon.replace('\'', '"'))))
                        .apps()));
        assertThat(under.apply("").title()).isEqualTo("By type");
        Fields mapped = under.apply("pages: {records: {things: {title: nick}}}");
        assertThat(mapped.title()).isEqualTo("By mapping");
        assertThat(mapped.confidence()).isEqualTo("high");
    }

    @Test
    void anAppNamesTheLexiconsOfBlocksAndSpans() {
        Map<String, String> files = new HashMap<>(TestWeir.music().files());
        files.put(
                "app.yaml",
                "tables: {t: fm.plyr.track}\npages: {placeholders: {block: org.own.block, span: org.own.span}}");
        Shown record =
                thing("{'doc':[{'$type':'org.own.block#header','level':1,'spans':[{'text':'Top','italic':true}]}]}");
        assertThat(draw(Alone.with(new AppFiles("own", files)), record, Size.PAGE, null))
                .containsPattern("<h2.*<em>Top</em>");
    }

    @Test
    void withTheirLexiconsNearlyAllPublishedRecordsAreUnderstood() {
        AppFiles app = Samples.app();
        Alone visit = Alone.with(app);
        LexiconSet lexicons = visit.apps().servable().get(0).plan().lexicons();
        for (long seed = 0; seed < 8; seed++) {
            List<Nsid> raw = new ArrayList<>();
            for (Sample sample : Samples.of(lexicons, seed)) {
                String html = draw(visit, Alone.shown(sample.path(), sample.record()), Size.PAGE, null);
                assertThat(Markup.text(html)).as("%s", sample).contains(Samples.essenceOf(sample.record()));
                if (Markup.all(html, "data-layout").contains("raw")) {
                    raw.add(sample.path().collection());
                }
            }
            assertThat(raw).as("seed %s", seed).hasSizeLessThanOrEqualTo(3);
        }
    }

    @Test
    void a14MarkupInEveryStringStaysTextInEveryLayout() {
        LexiconSet lexicons = AppCompiler.compile(Samples.app()).lexicons();
        Random random = new Random(14);
        for (long seed = 0; seed < 2; seed++) {
            for (Sample sample : Samples.of(lexicons, seed)) {
                boolean isAll = seed % 2 == 0;
                MapValue value = (MapValue) Samples.mapStrings(
                        sample.record(),
                        text -> isAll || random.nextBoolean() ? HOSTILE.get(random.nextInt(HOSTILE.size())) : text);
                Shown record = Alone.shown(
                        sample.path(),
                        value.toBuilder().put(HOSTILE.get(1), HOSTILE.get(3)).build());
                for (PageLayout layout : PageLayout.values()) {
                    Markup.assertInert(
                            draw(BUNDLED, record, Size.PAGE, layout) + draw(BUNDLED, record, Size.CARD, layout));
                }
            }
        }
    }

    @Test
    void a14HostileTextIsShownAsItWasWritten() {
        for (String text : HOSTILE) {
            Shown record = Alone.shown(
                    THING,
                    MapValue.builder()
                            .put("title", "T " + text)
                            .put("audioUrl", text)
                            .put("url", text)
                            .build());
            for (PageLayout layout : PageLayout.values()) {
                String html = draw(BUNDLED, record, Size.PAGE, layout);
                Markup.assertInert(html);
                assertThat(Markup.text(html)).contains(("T " + text).replaceAll("\\s+", " "));
                assertThat(Markup.all(html, "src")).isEmpty();
            }
        }
    }
}
