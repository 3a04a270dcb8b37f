package dev.weir.cli.sites;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.signin.FakePds;
import dev.weir.cli.signin.Visitor;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.sandbox.network.Write;
import java.io.StringReader;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    private static final String HOSTILE = "\"><script>alert(1)</script>]]>${x}&amp;";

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
    void a14MarkupStaysTextAndAScriptIsNeverAnAddress() throws XPathExpressionException {
        Did odd = net.signUp("odd");
        RecordUri song = net.create(
                odd,
                "fm.plyr.track",
                trackOf(HOSTILE).toBuilder()
                        .put("album", HOSTILE)
                        .put("description", HOSTILE)
                        .put("audioUrl", "javascript:alert(1)")
                        .put("imageUrl", "javascript:alert(1)")
                        .build());
        RecordUri post = net.create(
                odd,
                "site.standard.document",
                Json.record("{'site':'javascript:alert(1)','path':'/a','tags':['a/b c'],'publishedAt':'%s'}", TIME)
                        .toBuilder()
                        .put("title", HOSTILE + (char) 1)
                        .put("description", HOSTILE)
                        .put("textContent", HOSTILE)
                        .build());
        sync();
        for (String path : List.of(
                "/music/artist/odd.test",
                at("/music/track", song),
                "/blog/author/odd.test",
                at("/blog/post", post),
                "/blog/tag/a%2Fb%20c",
                "/explorer/dev.weir.music.getTrack?uri=" + song)) {
            assertThat(page(stranger, path))
                    .as(path)
                    .contains("&lt;script&gt;alert")
                    .doesNotContain("<script>", "=\"javascript:");
        }
        InputSource feed = new InputSource(new StringReader(page(stranger, "/blog/author/odd.test/feed.xml")));
        assertThat(XPathFactory.newInstance()
                        .newXPath()
                        .evaluate("/*/*[local-name()='entry']/*[local-name()='title']", feed))
                .isEqualTo(HOSTILE);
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
