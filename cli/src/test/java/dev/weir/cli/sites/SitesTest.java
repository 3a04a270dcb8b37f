package dev.weir.cli.sites;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.records.Markup;
import dev.weir.cli.signin.FakePds;
import dev.weir.cli.signin.Visitor;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.pages.shell.Links;
import dev.weir.pages.shell.Wording;
import dev.weir.sandbox.network.Write;
import java.io.StringReader;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.xml.sax.InputSource;

/** What the sites, their feeds and the explorer show and keep back. Each test has accounts of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SitesTest {
    private static final String TIME = "2025-06-01T12:00:00.000Z";

    private static final List<String> HOSTILE_URIS = List.of(
            "javascript:alert(1)",
            "data:text/html,<script>alert(1)</script>",
            "https://images.plyr.fm@elsewhere.example/x.png",
            "https://elsewhere.example/\"><img/src=x/onerror=alert(1)>");

    private final TestNetwork net = new TestNetwork();
    private final FakePds pds = new FakePds(net);
    private final TestWeir weir = new TestWeir();
    private Client client;
    private Visitor stranger;

    @BeforeAll
    void start() {
        pds.auth.reset();
        client = weir.start(
                TestWeir.settingsFor(net.url()),
                TestWeir.music(),
                Bundled.apps().get("blog"));
        stranger = new Visitor(client.api());
    }

    @AfterAll
    void stop() {
        weir.close();
        net.close();
    }

    @Test
    void theRootIsAPageForBrowsersAndJsonForPrograms() {
        HttpResponse<String> json = stranger.get("/");
        assertThat(Json.parse(json.body()).get("queries")).isNotEmpty();
        assertThat(json.headers().firstValue("Vary")).hasValue("Accept");
        assertThat(page(stranger, "/")).contains("href=\"/music\"", "href=\"/blog\"", "href=\"/explorer\"");
    }

    @Test
    void anAccountThatAsksForItIsShownOnlyToThoseWhoAreSignedIn() {
        Did shy = net.signUp("shy");
        Did open = net.signUp("open");
        RecordUri plain = track(open, "Plain");
        RecordUri song = track(shy, "Hush Quokka");
        net.commit(
                shy,
                Write.put(
                        RepoPath.parse("app.bsky.actor.profile/self"),
                        labelled(Json.record("{'displayName':'Quokka'}"), "!no-unauthenticated")));
        RecordUri entry = entry(shy, "Hush Quokka", "public");
        RecordUri list = net.create(
                open,
                "fm.plyr.list",
                Json.record(
                        "{'name':'Mix','listType':'playlist','items':[{'subject':%s}],'createdAt':'%s'}",
                        ref(song), TIME));
        net.create(open, "fm.plyr.like", Json.record("{'subject':%s,'createdAt':'%s'}", ref(song), TIME));
        net.create(
                shy,
                "fm.plyr.comment",
                Json.record("{'subject':%s,'text':'Quokka','timestampMs':1,'createdAt':'%s'}", ref(plain), TIME));
        sync();
        Visitor member = new Visitor(client.api()).signIn("music", open);
        for (String path : List.of(
                "/music",
                "/music/top?period=all",
                "/music/search?q=hush",
                "/music/artist/shy.test",
                "/music/likes/open.test",
                at("/music/track", song),
                at("/music/track", plain),
                at("/music/playlist", list),
                "/blog",
                "/blog/search?q=hush",
                "/blog/author/" + shy,
                at("/blog/entry", entry),
                "/at/" + shy + '/' + entry.path(),
                "/explorer/dev.weir.music.getTrack?uri=" + song,
                "/explorer/dev.weir.music.getActorLikes?actor=" + open)) {
            assertThat(page(member, path)).as(path).contains("Quokka");
            assertThat(page(stranger, path)).as(path).doesNotContain("Quokka");
        }
        assertThat(page(stranger, "/")).doesNotContain("Quokka");
        assertThat(page(member, "/blog/feed.xml") + page(member, "/blog/author/" + shy + "/feed.xml"))
                .doesNotContain("Quokka");
    }

    @Test
    void draftsAndTakedownsShowNothingAndAnUnlistedEntryOnlyAtItsAddress() {
        Did writer = net.signUp("writer");
        entry(writer, "Numbat listed", "public");
        RecordUri draft = entry(writer, "Numbat secret", "author");
        RecordUri removed = entry(writer, "Numbat secret too", "public");
        RecordUri unlisted = entry(writer, "Numbat unlisted", "url");
        sync();
        Outcome.of("takedown", removed, "--admin", client.admin()).succeeded();
        for (String path : List.of(
                "/blog",
                "/blog/feed.xml",
                "/blog/search?q=numbat",
                "/blog/author/@Writer.test",
                "/blog/author/writer.test/feed.xml")) {
            assertThat(page(stranger, path)).as(path).contains("Numbat listed").doesNotContain("secret", "unlisted");
        }
        for (RecordUri hidden : List.of(draft, removed)) {
            HttpResponse<String> answer = stranger.get(at("/blog/entry", hidden));
            assertThat(answer.statusCode()).isEqualTo(404);
            assertThat(answer.body()).doesNotContain("Numbat");
        }
        assertThat(page(stranger, at("/blog/entry", unlisted))).contains("Numbat unlisted", "noindex");
    }

    @Test
    void whatIsSensitiveIsBehindAWarning() {
        RecordUri uri = net.create(net.signUp("bold"), "fm.plyr.track", labelled(trackOf("Wombat"), "sexual"));
        RecordUri press = net.create(
                uri.did(),
                "site.standard.publication",
                labelled(Json.record("{'name':'Wombat','url':'https://press.example'}"), "nudity"));
        sync();
        assertThat(page(stranger, "/music")).doesNotContain("Wombat");
        assertThat(page(stranger, at("/blog/publication", press)))
                .contains("content warning")
                .doesNotContain("Wombat");
        assertThat(page(stranger, at("/blog/publication", press) + "?includeSensitive=true"))
                .contains("Wombat");
        assertThat(page(stranger, at("/music/track", uri)))
                .contains("content warning")
                .doesNotContain("Wombat");
        assertThat(page(stranger, at("/music/track", uri) + "?includeSensitive=true"))
                .contains("Wombat");
    }

    @Test
    void whatHasALabelToHideIsNowhereAndWhatHasOneToWarnShowsOnlyItsTitle() {
        Did marked = net.signUp("marked");
        RecordUri plain = track(marked, "Plain");
        Map<String, List<String>> own = new HashMap<>();
        Map.of("!hide", "Gone", "!warn", "Risky").forEach((label, title) -> {
            BiFunction<String, String, RecordUri> create = (collection, json) ->
                    net.create(marked, collection, labelled(Json.record(json.replace("TITLE", title), TIME), label));
            create.apply(
                    "fm.plyr.comment",
                    "{'subject':" + ref(plain) + ",'text':'TITLE','timestampMs':1,'createdAt':'%s'}");
            own.put(
                    label,
                    List.of(
                            at(
                                    "/music/track",
                                    create.apply(
                                            "fm.plyr.track",
                                            "{'title':'TITLE','artist':'A','fileType':'mp3','description':'Bilby',"
                                                    + "'audioUrl':'https://audio.plyr.fm/Bilby','imageUrl':'https://images.plyr.fm/Bilby','createdAt':'%s'}")),
                            at(
                                    "/music/playlist",
                                    create.apply(
                                            "fm.plyr.list",
                                            "{'name':'TITLE','listType':'playlist','items':[],'createdAt':'%s'}")),
                            at(
                                    "/blog/post",
                                    create.apply(
                                            "site.standard.document",
                                            "{'site':'https://a.example','title':'TITLE','description':'Bilby','publishedAt':'%s'}"))));
        });
        sync();

        Map.of("/music/artist/marked.test", 2, "/blog/author/marked.test", 1, at("/music/track", plain), 1)
                .forEach((path, warnings) -> assertThat(page(stranger, path))
                        .as(path)
                        .contains("Risky")
                        .doesNotContain("Gone", "Bilby")
                        .satisfies(html ->
                                assertThat(html.split("Warning: sensitive", -1)).hasSize(warnings + 1)));
        assertThat(page(stranger, "/blog/author/marked.test/feed.xml"))
                .contains("<feed")
                .doesNotContain("Gone", "Risky");
        for (String path : own.get("!hide")) {
            assertThat(stranger.get(path + "?includeSensitive=true").statusCode())
                    .as(path)
                    .isEqualTo(404);
        }
        for (String path : own.get("!warn")) {
            assertThat(page(stranger, path)).contains("content warning").doesNotContain("Risky", "Bilby");
            assertThat(page(stranger, path + "?includeSensitive=true")).contains("Risky");
        }
    }

    /** Over the rounds, each field has each of the texts. */
    @Test
    void a14MarkupStaysTextAndAScriptIsNeverAnAddress() throws XPathExpressionException {
        Map<String, String> titles = new LinkedHashMap<>();
        for (int round = 0; round < Markup.HOSTILE.size(); round++) {
            titles.putAll(publishHostile(round));
        }
        sync();

        for (Map.Entry<String, String> each : titles.entrySet()) {
            HttpResponse<String> answer = stranger.get(each.getKey(), "Accept", "text/html");
            assertThat(answer.statusCode()).as(each.getKey()).isEqualTo(200);
            String html = answer.body();
            if (each.getKey().endsWith(".xml")) {
                XPath xpath = XPathFactory.newInstance().newXPath();
                String field = "/*/*[local-name()='entry']/*[local-name()='%s']";
                assertThat(xpath.evaluate(field.formatted("title"), new InputSource(new StringReader(html))))
                        .isEqualTo(each.getValue());
                html = xpath.evaluate(field.formatted("content"), new InputSource(new StringReader(html)));
                assertThat(html).isNotEmpty();
            } else {
                assertThat(Markup.text(html)).as(each.getKey()).contains(each.getValue());
                assertThat(Markup.all(html, "data-audio")).allMatch(String::isEmpty);
            }
            Markup.assertInert(html.replaceAll("<script type=\"module\" src=\"/[^/][^\"]*\"></script>", ""));
        }
    }

    /** Returns the pages that show an account's records, each with a text that it must show. */
    private Map<String, String> publishHostile(int round) {
        Did odd = net.signUp("odd" + round);
        String title = Markup.HOSTILE.get(round);
        Random fields = new Random(14);
        Function<String, MapValue> fill = json -> DataJson.parseMap(Pattern.compile("TITLE|NAME|TEXT|URI")
                .matcher(json.replace('\'', '"').replace("WHEN", TIME))
                .replaceAll(found -> {
                    List<String> texts = found.group().equals("URI") ? HOSTILE_URIS : Markup.HOSTILE;
                    String text = found.group().equals("TITLE")
                            ? title
                            : texts.get((round + fields.nextInt(texts.size())) % texts.size());
                    text = found.group().equals("NAME") ? Wording.shorten(text, 50) : text;
                    return Matcher.quoteReplacement(TextNode.valueOf(text).toString());
                }));
        net.commit(
                odd,
                Write.put(RepoPath.parse("app.bsky.actor.profile/self"), fill.apply("{'displayName':NAME}")),
                Write.put(RepoPath.parse("fm.plyr.actor.profile/self"), fill.apply("{'bio':TEXT,'createdAt':'WHEN'}")));
        RecordUri song = net.create(odd, "fm.plyr.track", fill.apply("""
                {'title':TITLE,'artist':TEXT,'album':TEXT,'description':TEXT,'audioUrl':URI,'imageUrl':URI,
                 'fileType':'mp3','createdAt':'WHEN'}"""));
        net.create(
                odd,
                "fm.plyr.comment",
                fill.apply("{'subject':" + ref(song) + ",'text':TEXT,'timestampMs':1,'createdAt':'WHEN'}"));
        RecordUri list = net.create(
                odd,
                "fm.plyr.list",
                fill.apply("{'name':NAME,'listType':'playlist','items':[{'subject':" + ref(song)
                        + "}],'createdAt':'WHEN'}"));
        RecordUri press =
                net.create(odd, "site.standard.publication", fill.apply("{'name':TEXT,'description':TEXT,'url':URI}"));
        RecordUri post = net.create(
                odd,
                "site.standard.document",
                fill.apply(
                        "{'site':'" + press
                                + "','title':TITLE,'path':TEXT,'tags':[TITLE],'description':TEXT,'textContent':TEXT,'publishedAt':'WHEN'}"));
        net.create(
                odd,
                "pub.leaflet.comment",
                fill.apply("{'subject':'" + post + "','plaintext':TEXT,'createdAt':'WHEN'}"));
        RecordUri entry =
                net.create(odd, "com.whtwnd.blog.entry", fill.apply("{'title':TITLE,'subtitle':TEXT,'content':TEXT}"));
        Map<String, String> pages = new HashMap<>(Map.of("/explorer/dev.weir.music.getTrack?uri=" + song, "audioUrl"));
        Stream.of(
                        "/music/artist/" + odd,
                        at("/music/track", song),
                        at("/music/playlist", list),
                        "/music/search?q=" + Links.encode(title),
                        "/blog/author/" + odd,
                        "/blog/tag/" + Links.encode(title),
                        "/blog/tag/" + Links.encode(title) + "/feed.xml",
                        at("/blog/post", post),
                        at("/blog/entry", entry),
                        at("/blog/publication", press),
                        at("/blog/publication", press) + "/feed.xml")
                .forEach(path -> pages.put(path, title.strip().replace('\t', ' ')));
        return pages;
    }

    @Test
    void aFeedLeavesOutWhatXmlCannotHold() {
        entry(net.signUp("bell"), "Ding\\u0001dong", "public");
        sync();

        assertThat(page(stranger, "/blog/author/bell.test/feed.xml")).contains("<title>Dingdong</title>");
    }

    @Test
    void theExplorerFindsAnExampleAndShowsAnErrorAsTheApiGivesIt() {
        entry(net.signUp("sample"), "Sample", "public");
        sync();
        String example = Visitor.location(stranger.get("/explorer/dev.weir.blog.getEntry/example"));
        assertThat(page(stranger, example)).contains("Status 200", "dev.weir.blog.defs#entry");
        assertThat(page(stranger, "/explorer/dev.weir.music.getLatestTracks?limit=many"))
                .contains("Status 400", "must be a whole number");
        assertThat(page(stranger, "/explorer/dev.weir.blog.getInbox")).contains("Status 401", "/oauth/login?app=");
        assertThat(stranger.get("/explorer/dev.weir.music.getTrak").body()).contains("Did you mean");
        for (String path : List.of(
                "/explorer/nothing",
                "/music/track/x/y",
                "/music/artist/nobody.test",
                "/blog/post/a",
                "/blog/author/nobody.test/feed.xml")) {
            assertThat(stranger.get(path).statusCode()).as(path).isEqualTo(404);
        }
    }

    @Test
    void theHomePagesAppFileCompiles() {
        String shown = page(stranger, "/").split("</?pre[^>]*>", -1)[1].replaceAll("<[^>]*>", "");
        Map<String, String> files = new HashMap<>(TestWeir.music().files());
        files.put(AppFiles.APP_FILE, shown);
        assertThat(AppCompiler.compile(new AppFiles("shown", files)).queries()).containsKey("getMostLiked");
    }

    private void sync() {
        client.awaitCaughtUp(net.network.lastSeq());
    }

    private static String page(Visitor visitor, String path) {
        return visitor.get(path, "Accept", "text/html").body();
    }

    private static String at(String kind, RecordUri uri) {
        return kind + '/' + uri.did() + '/' + uri.rkey();
    }

    private static String ref(RecordUri uri) {
        return "{\"uri\":\"%s\",\"cid\":\"%s\"}".formatted(uri, Cid.ofBlob(Bytes.wrap(new byte[1])));
    }

    private static MapValue labelled(MapValue record, String label) {
        return record.toBuilder()
                .put(
                        "labels",
                        Json.record("{'$type':'com.atproto.label.defs#selfLabels','values':[{'val':'%s'}]}", label))
                .build();
    }

    private static MapValue trackOf(String title) {
        return Json.record("{'artist':'A','fileType':'mp3','createdAt':'%s'}", TIME).toBuilder()
                .put("title", title)
                .build();
    }

    private RecordUri track(Did did, String title) {
        return net.create(did, "fm.plyr.track", trackOf(title));
    }

    private RecordUri entry(Did did, String title, String visibility) {
        return net.create(
                did,
                "com.whtwnd.blog.entry",
                Json.record("{'title':'%s','content':'About *%s*','visibility':'%s'}", title, title, visibility));
    }
}
