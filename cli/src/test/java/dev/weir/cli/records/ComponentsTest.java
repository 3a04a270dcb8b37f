package dev.weir.cli.records;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.http.Urls;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.queryapi.http.Response;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Components and view definitions as a running Weir finds them: through its app's trust, listings, proofs and DNS. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ComponentsTest {
    private static final String ENTRY = "com.whtwnd.blog.entry";
    private static final String TITLE = "{'$':'$','type':'at.inlay.Binding','props':{'path':['record','title']}}";
    private static final String URI_PROP = "{'$':'$','type':'at.inlay.Binding','props':{'path':['props','uri']}}";

    private final TestNetwork net = new TestNetwork();
    private final TestWeir weir = new TestWeir();
    private Did ana;
    private Did bo;
    private Client client;

    @BeforeAll
    void start() {
        ana = net.signUp("ana");
        bo = net.signUp("bo");
        Did owner = net.signUp("owner");
        component(bo, "Stranger", "com.example.plain", "'Not trusted'");
        component(
                ana,
                "Mirror",
                "com.example.mirror",
                "['Mirror',{'$':'$','type':'org.atsui.Record','props':{'uri':" + URI_PROP + "}}]");
        component(
                ana,
                "Loop",
                "com.example.loop",
                "{'$':'$','type':'com.example.Loop','props':{'uri':" + URI_PROP + "}}");
        component(ana, "Entry", ENTRY, "['Inlaid ',%s]".formatted(TITLE));
        component(ana, "Peek", "com.example.peek", """
                {'$':'$','type':'at.inlay.Maybe','props':{'fallback':'Nothing to see','children':{'$':'$','type':'com.example.Entry',
                 'props':{'uri':{'$':'$','type':'at.inlay.Binding','props':{'path':['record','at']}}}}}}""");
        define(ana, "com.example.loop", "Defined ${body.record.title}");
        define(owner, "org.owned.thing", "Owned ${body.record.title}");
        net.intercept(request -> request.path().equals("/dns")
                ? Response.json(
                        200,
                        request.all("name").contains("_lexicon.owned.org")
                                ? Json.record("{'Status':0,'Answer':[{'type':16,'data':'did=%s'}]}", owner)
                                : Json.record("{'Status':3}"))
                : null);
        AppFiles blog = Bundled.apps().get("blog");
        Map<String, String> files = new HashMap<>(blog.files());
        files.put(AppFiles.APP_FILE, blog.appFile().replace("\npages:\n", "\npages:\n  trust: [" + ana + "]\n"));
        NetworkSettings usual = TestWeir.settingsFor(net.url());
        client = weir.start(
                new NetworkSettings(
                        usual.ingest(),
                        usual.plc(),
                        usual.handleResolver(),
                        Urls.join(net.url(), "/dns"),
                        usual.outbound(),
                        usual.downloads()),
                new AppFiles(blog.name(), files));
    }

    @AfterAll
    void stop() {
        weir.close();
        net.close();
    }

    private void component(Did author, String name, String collection, String node) {
        net.put(
                RecordUri.parse("at://" + author + "/at.inlay.component/com.example." + name),
                Json.record("""
                {'imports':['%s'],'view':{'prop':'uri','accepts':[{'$type':'at.inlay.component#viewRecord','collection':'%s'}]},
                 'body':{'$type':'at.inlay.component#bodyTemplate','node':%s}}""", author, collection, node));
    }

    private void define(Did author, String collection, String text) {
        net.put(
                RecordUri.parse("at://" + author + "/example.lexicon.view.record/" + collection),
                Json.record("{'views':[{'$type':'example.lexicon.view.record#text','text':'%s'}]}", text));
    }

    private RecordUri create(String collection, String json, Object... values) {
        RecordUri uri = net.create(bo, collection, Json.record(json, values));
        client.awaitCaughtUp(net.network.lastSeq());
        return uri;
    }

    private String page(Object uri) {
        return Client.ok(Client.get(client.api() + "/at/" + uri.toString().replace("at://", "")));
    }

    @Test
    void onlyTrustedAccountsAndTheLexiconsOwnerAreFollowed() {
        assertThat(page(create("com.example.plain", "{'title':'Tide'}"))).contains("data-renderer=\"fields\"");
        assertThat(page(create("org.owned.thing", "{'title':'Tide'}")))
                .contains("Owned Tide", "a view definition of @owner.test");
    }

    @Test
    void aComponentThatRefersToItselfFallsToTheNextRendererAndSaysWhy() {
        assertThat(page(create("com.example.loop", "{'title':'Tide'}"))).contains("Defined Tide", "more than 30 deep");
        assertThat(page(create("com.example.mirror", "{}"))).containsOnlyOnce("<div class=\"inlay\">Mirror<a ");
    }

    @Test
    void theMappingComesFirstAndNoComponentReadsADraft() {
        RecordUri entry = create(ENTRY, "{'title':'Tide','content':'a'}");
        assertThat(page(entry)).contains("data-renderer=\"mapping\"");
        assertThat(page(entry + "?layout=inlay"))
                .contains("Inlaid Tide", "the Inlay component com.example.Entry of @ana.test");
        assertThat(page(create("com.example.peek", "{'at':'%s'}", entry))).contains("Inlaid Tide");
        RecordUri draft = create(ENTRY, "{'title':'Secret','content':'a','isDraft':true}");
        assertThat(page(create("com.example.peek", "{'at':'%s'}", draft)))
                .contains("Nothing to see")
                .doesNotContain("Secret");
    }
}
