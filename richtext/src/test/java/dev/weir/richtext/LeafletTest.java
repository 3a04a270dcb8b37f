package dev.weir.richtext;

import static dev.weir.richtext.Texts.CID;
import static dev.weir.richtext.Texts.html;
import static dev.weir.richtext.Texts.json;
import static dev.weir.richtext.Texts.leaflet;
import static dev.weir.richtext.Texts.pages;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.richtext.model.Block;
import dev.weir.richtext.read.RichText;
import dev.weir.richtext.write.PlainText;
import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class LeafletTest {
    private static final String EXAMPLES = """
            {L.text,'plaintext':'a\\nb','textSize':'large'} => <p class='size-large'>a<br>b</p>
            {L.text,'plaintext':' '} =>
            {L.header,'plaintext':'A b!','level':3} => <h2 id='text-a-b'>A b!</h2>
            {L.blockquote,'plaintext':'a'} => <blockquote><p>a</p></blockquote>
            {L.code,'plaintext':'a<b','language':'c'} => <pre data-language='c'><code>a&lt;b</code></pre>
            {L.math,'tex':'x^2'} => <pre class='tex' data-language='TeX'><code>x^2</code></pre>
            {L.horizontalRule} => <hr>
            {L.image,'image':BLOB,'alt':'a','aspectRatio':{'width':800,'height':600},'width':400} => <figure><img src='/blob' alt='a' width='400' height='300'></figure>
            {L.image,'image':BLOB,'aspectRatio':{'width':4,'height':3}} => <figure><img src='/blob' alt='' width='1280' height='960'></figure>
            {L.imageGallery,'images':[{'image':BLOB},{'image':BLOB},{'alt':'lost'}]} => <figure class='gallery'><img src='/blob' alt=''><img src='/blob' alt=''></figure><p>lost</p>
            {L.unorderedList,'children':[{'content':{L.text,'plaintext':'a'},'checked':true,'orderedListChildren':{'startIndex':3,'children':[{'content':{L.text,'plaintext':'b'}}]}}]} => <ul><li class='task'><input type='checkbox' disabled='' checked=''>a<ol start='3'><li>b</li></ol></li></ul>
            {L.orderedList,'children':[{'content':{L.text,'plaintext':'a'},'children':[{'content':{L.text,'plaintext':'b'}}],'unorderedListChildren':{'children':[{'content':{L.text,'plaintext':'c'}}]}}]} => <ol><li>a<ol><li>b</li></ol></li></ol>
            {L.button,'text':'Go','url':'https://a.example'} => <p><a class='button' href='https://a.example'>Go</a></p>
            {L.button,'text':'Go','url':'javascript:go()'} => <p>Go</p>
            {L.website,'src':'https://bank.example@a.example/','title':'T','description':'D','previewImage':BLOB} => <a class='bookmark' href='https://bank.example@a.example/'><span><strong>T</strong> <span>D</span> <small>a.example</small></span><img src='/blob' alt=''></a>
            {L.iframe,'url':'https://a.example/v'} => <a class='bookmark' href='https://a.example/v'><span><strong>https://a.example/v</strong> <small>a.example</small></span></a>
            {L.html,'html':'<b onclick=x>a</b><script>b</script>'} => <p><strong>a</strong></p>
            {L.html,'html':'<canvas></canvas><script>b</script>'} => <p class='omission'>Interactive content is not shown here.</p>
            {L.bskyPost,'postRef':{'uri':'POST'}} => <div class='embed'>CARD</div>
            {L.poll,'pollRef':{'uri':'POST'}} => <div class='embed'>CARD</div>
            {L.standardSitePost,'uri':'POST'} => <div class='embed'>CARD</div>
            {L.standardSitePublication,'uri':'at://a.test/a.b.c/d'} => <a class='bookmark' href='/at/a.test/a.b.c/d'><span><strong>A record</strong> <small>at://a.test/a.b.c/d</small></span></a>
            {L.page,'id':'missing'} =>
            {L.signup} => <p class='omission'>The publication's own site has a form to subscribe here.</p>
            {L.postsList} => <p class='omission'>The publication's own site lists its posts here.</p>
            {L.membersOnlyDelimiter,'audience':'paid'} => <p class='omission'>The rest is for members, on the publication's own site.</p>
            {L.callout,'plaintext':'new','colour':'red'} => <p>new</p>
            {'$type':'org.other.box','items':[{'text':'a'},{L.horizontalRule}]} => <p>a</p><hr>
            """;

    static List<Arguments> examples() {
        return Texts.cases(EXAMPLES);
    }

    @ParameterizedTest
    @MethodSource("examples")
    void eachBlockIsShown(String block, String expected) {
        assertThat(html(leaflet(pages(block)))).isEqualTo(expected);
    }

    @Test
    void everyPublishedBlockHasAnExample() throws IOException {
        try (var files = Files.list(ReferenceData.path("data/lexicons/pub/leaflet/blocks"))) {
            assertThat(files.map(file -> "{L." + file.getFileName().toString().replace(".json", ""))
                            .toList())
                    .hasSize(22)
                    .allMatch(EXAMPLES::contains);
        }
    }

    @Test
    void aCanvasIsReadDownwardsAndAlignmentIsKept() {
        assertThat(PlainText.of(leaflet("""
                [{'$type':'pub.leaflet.pages.canvas','blocks':[
                  {'x':0,'y':9,'block':{L.text,'plaintext':'c'}},
                  {'x':5,'y':-1,'block':{L.text,'plaintext':'b'}},
                  {'x':1,'y':-1,'block':{L.text,'plaintext':'a'}}]}]"""))).isEqualTo("a\nb\nc");
        assertThat(
                        html(
                                leaflet(
                                        "[{'blocks':[{'alignment':'lex:pub.leaflet.pages.linearDocument#textAlignCenter','block':{L.horizontalRule}}]}]")))
                .isEqualTo("<div class='align-center'><hr></div>");
    }

    @Test
    void aPageIsShownOnceThoughPagesReferToEachOtherAndNotAtAllIfItIsForMembers() {
        assertThat(html(leaflet("""
                [{'id':'1','blocks':[{'block':{L.page,'id':'2'}},{'block':{L.page,'id':'2'}},
                   {'block':{L.membersOnlyDelimiter},'alignment':'#textAlignRight'},
                   {'block':{L.text,'plaintext':'secret'}},{'block':{L.page,'id':'3'}}]},
                 {'id':'2','blocks':[{'block':{L.text,'plaintext':'two'}},{'block':{L.page,'id':'1'}},{'block':{L.page,'id':'2'}}]},
                 {'id':'3','blocks':[{'block':{L.text,'plaintext':'secret'}}]}]""")))
                .startsWith("<section class='subpage'><p>two</p></section><div")
                .doesNotContain("secret");
    }

    @Test
    void pagesInABlobReplaceThoseOfTheRecord() {
        MapValue record = (MapValue)
                json("{'textContent':'plain','content':{'$type':'pub.leaflet.content','blobPages':BLOB,'pages':"
                        + pages("{L.text,'plaintext':'stub'}") + "}}");
        String blob = DataJson.toText(json("[{'blocks':[{'x':7,'block':{L.text,'plaintext':'real'}}]}]"))
                .replace("7", "7.5");
        assertThat(RichText.pagesBlob(record).orElseThrow().cid()).hasToString(CID);
        assertThat(html(RichText.DEFAULT
                        .bodyOf(record, Bytes.wrap(blob.getBytes(UTF_8)))
                        .orElseThrow()))
                .isEqualTo("<p>real</p>");
        for (String bad : List.of(
                "",
                "{}",
                "[{",
                "[{\"$link\":1}]",
                "[1" + "0".repeat(30) + "]",
                "[".repeat(5000) + "]".repeat(5000),
                blob + " ".repeat(RichText.MAX_PAGES_BYTES))) {
            assertThat(RichText.DEFAULT
                            .read(record.get("content"), Bytes.wrap(bad.getBytes(UTF_8)))
                            .blocks())
                    .containsExactly(Block.Omission.PAGES_UNAVAILABLE);
        }
        assertThat(html(RichText.DEFAULT.bodyOf(record).orElseThrow()))
                .contains("could not be loaded", "<p>plain</p>")
                .doesNotContain("stub");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'pages':[{'$type':'pub.leaflet.pages.canvas','blocks':[{'block':{L.text,'plaintext':'a'}}]}]} | a
            {'title':'t','doc':{'blocks':[{B#text,'spans':[{'text':'a'}]}]}} | a
            {'text':'a','facets':[]} | a
            {'textContent':'a','content':{'$type':'org.other.text','text':'b'}} | a
            {'content':{'$type':'org.other.text','text':{'markdown':'**a**'}}} | a
            {'content':{'$type':'org.other.text','items':[{'plaintext':'a'}]}} | a
            {'text':'a','content':'b'} |
            """)
    void theBodyOfARecordIsFoundWhateverItsLexicon(String record, String text) {
        assertThat(RichText.DEFAULT.bodyOf((MapValue) json(record)).map(PlainText::of))
                .isEqualTo(Optional.ofNullable(text));
    }
}
