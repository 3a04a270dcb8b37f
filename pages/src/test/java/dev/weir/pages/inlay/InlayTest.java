package dev.weir.pages.inlay;

import static dev.weir.pages.inlay.Repos.ANA;
import static dev.weir.pages.inlay.Repos.BO;
import static dev.weir.pages.inlay.Repos.CY;
import static dev.weir.pages.inlay.Studio.around;
import static dev.weir.pages.inlay.Studio.bind;
import static dev.weir.pages.inlay.Studio.element;
import static dev.weir.pages.inlay.Studio.template;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.pages.render.Rendering;
import dev.weir.pages.render.Size;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InlayTest {
    private final Studio studio = new Studio(OutboundPolicy.LOOPBACK);

    @AfterEach
    void close() {
        studio.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Stack     | 'gap':'large','inset':true,'children':['a',1,true] | <div class='in-stack in-gap-large in-inset'>a1</div>
            Row       | 'align':'end','justify':'between','gap':'9em'      | <div class='in-row in-align-end in-justify-between'></div>
            Row       | 'sticky':true,'opaque':true                        | <div class='in-row in-sticky in-opaque'></div>
            Card      | 'children':'a'                                     | <div class='in-stack in-card'>a</div>
            Grid      | 'columns':900                                      | <div class='in-grid in-columns-6'></div>
            Fill      | 'children':'a'                                     | <div class='in-fill'>a</div>
            Clip      | 'max':{'width':1000,'height':560}                  | <div class='in-clip'><div class='in-clipped in-max-16-9'></div></div>
            Title     | 'children':'a'                                     | <h1 class='in-title'>a</h1>
            Heading   | 'children':'a'                                     | <h2 class='in-heading'>a</h2>
            Text      | 'children':'$$5'                                   | <div class='in-text'>$5</div>
            Caption   | 'children':['$$5']                                 | <div class='in-caption'>$$5</div>
            Link      | 'uri':'did:plc:bo','children':'a'                  | <a class='in-link' href='/at/did:plc:bo'>a</a>
            Link      | 'uri':'https://a.test'                             | <a class='in-link' href='https://a.test' rel='nofollow ugc noreferrer'>https://a.test</a>
            Link      | 'uri':'javascript:x','children':'a'                | a
            Timestamp | 'value':'2026-03-01T10:00:00+01:00'                | <time datetime='2026-03-01T09:00:00Z'>1 March 2026, 09:00 UTC</time>
            Avatar    | 'src':BLOB,'did':'did:plc:bo','size':'small'       | <img class='in-avatar in-size-small' src='/blob/did:plc:bo/CID' alt='' loading='lazy'>
            Cover     | 'src':BLOB                                         | <img class='in-cover' src='/blob/did:plc:cy/CID' alt='' loading='lazy'>
            Blob      | 'src':BLOB,'alt':'a','ratio':{'width':4,'height':3} | <img class='in-blob in-ratio-4-3' src='/blob/did:plc:cy/CID' alt='a' loading='lazy'>
            Blob      | 'src':'https://a.test/a.png','alt':'a','fit':'cover' | <div class='in-blob in-fit-cover in-absent'>a</div>
            Record    | 'uri':'at://did:plc:cy/com.example.note/one'       | <div class='in-embed'><p>A card</p></div>
            Record    | 'uri':'at://did:plc:bo'                            | <a class='in-link' href='/at/did:plc:bo'>at://did:plc:bo</a>
            Editor    | 'uri':'a'                                          | <div class='in-caption'>Records cannot be edited here.</div>
            at.inlay.Loading | 'children':['a'],'fallback':'b'             | a
            at.inlay.Throw   | 'message':'No'                              | failed: it reports the error "No".
            at.inlay.Slot    | 'id':'0'                                    | failed: it names a slot that it was not given.
            com.example.Gone | 'a':1                                       | failed: none of the imports has com.example.Gone.
            """)
    void drawsEachPrimitive(String type, String props, String expected) {
        String cid = "bafkreibme22gw2h7y2h7tg2fhqotaqjucnbc24deqo72b6mkl2egezxhvy";
        String blob = "{'$type':'blob','ref':{'$link':'" + cid + "'},'mimeType':'image/png','size':1}";
        assertThat(studio.draw(element(type, props.replace("BLOB", blob)))).isEqualTo(expected.replace("CID", cid));
    }

    @Test
    void theFirstTabIsOpen() {
        assertThat(studio.draw(element(
                        "Tabs",
                        "'items':[{'label':'A','content':" + bind("record.title") + "},{'key':'b','content':'c'}]")))
                .containsSubsequence(" open><summary>A</summary>", "Tide", "'><summary>b</summary>", ">c<");
    }

    @Test
    void aPageHasOneTitleACardHasNoHeadingAndNoLinkIsInAnother() {
        String titles = around("Stack", around("Title", "'a'"), around("Title", "'b'"));
        assertThat(studio.draw(titles)).containsOnlyOnce("<h1").containsOnlyOnce("<h2");
        assertThat(((Rendering.Drawn) studio.render(template(titles), Size.CARD)).html())
                .doesNotContain("<h");
        String link = "'uri':'did:plc:bo','children':";
        assertThat(studio.draw(element("Link", link + element("Link", link + "'a'"))))
                .containsOnlyOnce("<a ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            record.title          | Tide
            record.count          | 3
            record.tags.1         | b
            props.uri.$did        | did:plc:cy
            props.uri.$collection | com.example.note
            props.uri.$rkey       | one
            record.none           | failed: there is no "record.none".
            record.title.length   | failed: there is no "record.title.length".
            record.title.$did     | failed: there is no "record.title.$did".
            title                 | failed: the binding "title" must start with props or record.
            """)
    void bindingsLookUp(String path, String expected) {
        assertThat(studio.draw(around("at.inlay.Fragment", bind(path)))).isEqualTo(expected);
    }

    @Test
    void theNearestMaybeCatchesWhatIsMissingAndNothingElse() {
        studio.define(BO, "com.example.Needy", template(bind("props.absent")));
        String inner =
                element("at.inlay.Maybe", "'children':['lost'," + around("com.example.Needy") + "],'fallback':'inner'");
        assertThat(studio.draw(
                        element("at.inlay.Maybe", "'children':['a '," + inner + "],'fallback':" + bind("record.none"))))
                .isEqualTo("a inner");
        assertThat(studio.draw(around("Text", around("at.inlay.Maybe", bind("record.none")))))
                .isEqualTo("<div class='in-text'></div>");
        assertThat(studio.draw(around("at.inlay.Maybe", around("at.inlay.Throw"))))
                .startsWith("failed: it reports");
        assertThat(studio.metrics
                        .counter("weir.inlay.failures", "reason", "thrown")
                        .count())
                .isEqualTo(1);
    }

    @Test
    void theFirstImportWinsAndAPassedElementKeepsItsCallersImports() {
        studio.define(ANA, "com.example.Name", template("'ana '"));
        studio.define(BO, "com.example.Name", template("'bo '"));
        studio.define(CY, "com.example.Name", template("'cy '"));
        String name = around("com.example.Name");
        studio.define(
                BO,
                "com.example.Frame",
                "'imports':['did:plc:cy']," + template(around("at.inlay.Fragment", name, bind("props.children"))));
        assertThat(studio.draw(around("com.example.Frame", name, around("at.inlay.Fragment", bind("record.title")))))
                .isEqualTo("cy ana Tide");
    }

    @Test
    void aBareDidStandsForTheRecordThatAViewNames() {
        studio.repos.put("at://did:plc:cy/com.example.profile/self", "{'name':'Cy'}");
        studio.define(
                BO,
                "com.example.Who",
                "'view':{'prop':'of','accepts':[{'$type':'at.inlay.component#viewRecord','collection':'com.example.profile','rkey':'self'}]},"
                        + template(bind("record.name")));
        assertThat(studio.draw(element("com.example.Who", "'of':" + bind("props.uri.$did"))))
                .isEqualTo("Cy");
        assertThat(studio.draw(element("com.example.Who", "'of':'did:plc:bo'")))
                .contains("there is no \"record.name\"");
        assertThat(studio.draw(element("com.example.Who", "'of':" + bind("props.uri"))))
                .contains("not a record that it accepts");
    }

    @Test
    void propsAreHeldToThePublishedLexicon() {
        studio.repos.dns.put("_lexicon.example.com", List.of("did=" + CY));
        String schemas = "at://did:plc:cy/com.atproto.lexicon.schema/com.example.";
        studio.repos.put(schemas + "Stars", """
                {'$type':'com.atproto.lexicon.schema','lexicon':1,'id':'com.example.Stars','defs':{'main':{'type':'procedure',
                 'input':{'encoding':'application/json','schema':{'type':'object','required':['n'],'properties':{
                  'n':{'type':'ref','ref':'com.example.defs#few'},'unit':{'type':'string','default':' stars'},
                  'children':{'type':'array','items':{'type':'unknown'}}}}}}}}""");
        studio.repos.put(
                schemas + "defs",
                "{'$type':'com.atproto.lexicon.schema','lexicon':1,'id':'com.example.defs','defs':{'few':{'type':'integer','maximum':5}}}");
        studio.define(
                BO, "com.example.Stars", template(around("at.inlay.Fragment", bind("props.n"), bind("props.unit"))));
        assertThat(studio.draw(element("com.example.Stars", "'n':3,'children':['text'," + around("Text") + "]")))
                .isEqualTo("3 stars");
        assertThat(studio.draw(element("com.example.Stars", "'n':6"))).contains("do not fit its lexicon (n: ");
        assertThat(studio.draw(around("com.example.Stars"))).contains("(n: is required)");
    }

    @Test
    void aRecordCannotAddElementsToTheTreeThatShowsIt() {
        studio.note = studio.repos.put(Repos.NOTE, "{'title':" + around("at.inlay.Throw") + ",'price':'$$5'}");
        assertThat(studio.draw(around("Text", bind("record.title"), bind("record.price"))))
                .isEqualTo("<div class='in-text'>$$5</div>");
    }

    @Test
    void componentsThatReferToThemselvesFail() {
        assertThat(studio.draw(element("com.example.Root", "'uri':" + bind("props.uri"))))
                .isEqualTo("failed: its components are more than 30 deep.");
        studio.define(
                ANA,
                "com.example.Ping",
                "'imports':['did:plc:bo']," + template(around("at.inlay.Maybe", around("com.example.Pong"))));
        studio.define(BO, "com.example.Pong", "'imports':['did:plc:ana']," + template(around("com.example.Ping")));
        assertThat(studio.draw(around("com.example.Ping"))).contains("more than 30 deep");
    }

    /** Each link of the chain is given the next one's type. */
    private String chain(int length, Function<String, String> link, String end) {
        for (int i = 0; i < length; i++) {
            studio.define(
                    BO,
                    "com.example.C" + i,
                    "'imports':['did:plc:bo'],"
                            + template(i == length - 1 ? end : link.apply("com.example.C" + (i + 1))));
        }
        return studio.draw(around("com.example.C0", "'" + "x".repeat(100) + "'"));
    }

    @Test
    void thirtyComponentsMayNestButNotGrowWithoutBound() {
        assertThat(chain(29, next -> around("Stack", around(next)), "'end'")).contains("end");
        assertThat(chain(30, next -> around(next), "'end'")).contains("30 deep");
        assertThat(chain(25, next -> around("Row", around(next), around(next)), "'end'"))
                .contains("more than 2,000 elements");
        String given = bind("props.children");
        assertThat(chain(25, next -> around(next, given, given), given)).contains("more than 500,000 characters");
        assertThat(chain(25, next -> around("Row", "[".repeat(20) + around(next) + "]".repeat(20)), given))
                .contains("nested more than 200 deep");
        studio.repos.timeLeft = Duration.ZERO;
        assertThat(studio.draw(around("Text", "'a'"))).isEqualTo("failed: it takes too long.");
    }
}
