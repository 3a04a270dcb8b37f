package dev.weir.cli.sites;

import static com.microsoft.playwright.options.AriaRole.BUTTON;
import static com.microsoft.playwright.options.AriaRole.LINK;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ColorScheme;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Axe;
import dev.weir.cli.harness.Chromium;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.instance.Resources;
import dev.weir.cli.signin.Visitor;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.scaffold.Scaffold;
import dev.weir.lexicons.schema.Lexicon;
import dev.weir.sandbox.demo.Demo;
import dev.weir.sandbox.host.SandboxSettings;
import dev.weir.testkit.ReferenceData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** The pages in Chromium, on the demo's network. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DemoPagesTest {
    private final Resources resources = new Resources();
    private final List<String> errors = new ArrayList<>();
    private Axe axe;
    private TestNetwork net;
    private Client client;
    private Did guest;
    private Page page;

    @BeforeAll
    void start(@TempDir Path data) throws IOException {
        axe = new Axe();
        List<AppFiles> apps = new ArrayList<>(Bundled.apps().values());
        apps.add(statusphere());
        Demo demo = resources.keep(
                new Demo(data, apps.stream().map(AppCompiler::compile).toList(), SandboxSettings.USUAL));
        guest = demo.tour().did();
        net = resources.keep(new TestNetwork(demo.network()));
        client = resources
                .keep(new TestWeir().useDemo(demo))
                .start(TestWeir.settingsFor(demo.url()), apps.toArray(AppFiles[]::new));
        page = resources.keep(new Chromium()).newPage();
        page.onPageError(errors::add);
        page.onConsoleMessage(message -> {
            if (message.type().equals("error")) {
                errors.add(message.text() + " at " + message.location());
            }
        });
        client.awaitCaughtUp(demo.network().lastSeq());
    }

    /** The app that {@code weir init} writes for its lexicon. */
    private static AppFiles statusphere() throws IOException {
        String text = Files.readString(ReferenceData.path("data/lexicons/xyz/statusphere/status.json"));
        Lexicon status = Lexicon.parse(Json.parse(text));
        return Scaffold.write(
                        new AppFiles("statuses", Map.of("lexicons/status.json", text)),
                        "com.example.status",
                        List.of(status.id()),
                        Map.of(status.id(), status),
                        warning -> {})
                .files();
    }

    /** One tab serves all, since a new one is slow to start. */
    @AfterEach
    void leaveThePage() {
        page.navigate("about:blank");
        page.context().clearCookies();
        List<String> seen = List.copyOf(errors);
        errors.clear();
        assertThat(seen).isEmpty();
    }

    @AfterAll
    void stop() {
        resources.close();
    }

    @Test
    void aListenerSearchesPlaysAndSeeksAndTheMusicGoesOn() {
        JsonNode track = playable();
        String title = track.at("/record/title").asText();
        open("/");
        judge();
        find(LINK, "Listen to it work").click();
        search(title);
        judge();
        page.locator("[data-key='" + track.get("uri").asText() + "'] .play").click();
        page.waitForFunction("() => document.querySelector('audio').currentTime > 0");

        page.locator("[data-key='" + track.get("uri").asText() + "'] .name").click();
        page.waitForSelector("[data-page-of]");
        assertThat(page.textContent("h1")).isEqualTo(title);
        assertThat(page.evaluate("document.querySelector('audio').paused")).isEqualTo(false);

        page.click(".toggle");
        page.locator(".dock input").fill("12");
        page.waitForSelector(".dock .figure:has-text('0:12 /')");
        assertThat(position()).isEqualTo(12);

        Locator comment = page.locator(".talk li").first();
        double second = Double.parseDouble(comment.getAttribute("data-millis")) / 1000;
        page.evaluate("document.querySelector('audio').playbackRate = 0");
        comment.locator(".moment").click();
        page.waitForSelector(".talk li:first-child[data-now]");
        assertThat(position()).isBetween(second - 0.01, second + 0.01);
        judge();
    }

    @Test
    void aTrackArrivesAndGoesWithoutAReload() {
        open("/music");
        page.waitForSelector(".live[data-connected]");
        RecordUri uri = net.create(
                net.network.accounts().get(0).did(),
                "fm.plyr.track",
                Json.record(
                        "{'title':'<b>Just in','artist':'A','fileType':'wav','createdAt':'%s'}",
                        Datetimes.format(Instant.now())));
        page.waitForSelector(".songs li:first-child .name:text-is('<b>Just in')");
        net.delete(uri);
        page.waitForFunction("() => !document.body.textContent.includes('Just in')");
    }

    @Test
    void aViewerSignsInLikesAndComments() {
        JsonNode track = playable();
        String uri = track.get("uri").asText();
        int likes = track.get("likeCount").intValue();
        open(uri.replace("at://", "/music/track/").replace("/fm.plyr.track", ""));
        assertThat(Client.ok(Client.get(client.api() + "/oauth-client-metadata.json")))
                .contains("private_key_jwt");
        page.click("a.like");
        assertThat(page.textContent(".party")).contains(client.api() + "/oauth-client-metadata.json");
        assertThat(page.locator("tr:has-text('fm.plyr.like') td .unseen").allTextContents())
                .containsExactly("Yes", "No", "Yes");
        judge();
        find(BUTTON, "Authorize").click();

        page.click("button.like[aria-pressed=false]");
        page.waitForSelector(".like[aria-pressed=true] span:text-is('" + (likes + 1) + "')");
        assertThat(client.likes(uri)).isEqualTo(likes + 1);

        page.waitForSelector(".dock input:not([max='0'])").fill("7");
        page.fill("[name=text]", "What a <i>turn");
        find(BUTTON, "Comment").click();
        page.waitForSelector(".talk [data-millis='7000'] .said:text-is('What a <i>turn')");

        page.click("button.like");
        page.waitForSelector(".like[aria-pressed=false]");
        assertThat(client.likes(uri)).isEqualTo(likes);
    }

    @Test
    void aBuilderSignsUpFromTheListOfAccounts() {
        open("/oauth/login?app=blog&handle=" + client.status().at("/demo/pds").asText());
        assertThat(page.locator("input[type=radio]").count())
                .isEqualTo(client.status().at("/demo/accounts").size());
        find(BUTTON, "New account").click();
        page.getByLabel("Handle").fill("builder");
        judge();
        page.getByLabel("Handle").press("Enter");
        find(BUTTON, "Authorize").click();
        page.waitForSelector("h1:has-text('builder.test')");
    }

    @Test
    void anAppThatInitHasMadeGetsRecordsFromItsLexicon() {
        assertThat(client.items("com.example.status.getLatestStatuses"))
                .hasSizeGreaterThan(20)
                .allSatisfy(status ->
                        assertThat(status.at("/record/status").asText()).isNotBlank());
    }

    @Test
    void aReaderFindsAPostAndReadsIt() {
        JsonNode post = client.items("dev.weir.blog.getLatestPosts").stream()
                .filter(item -> !item.has("labels") && item.get("commentCount").intValue() > 0)
                .findFirst()
                .orElseThrow();
        String title = post.at("/record/title").asText();
        open("/blog");
        judge();
        search(title);
        page.click(".teasers h2 a[href$='" + post.get("uri").asText().replaceAll(".*/", "/") + "']");
        assertThat(page.textContent(".essay > .prose")).hasSizeGreaterThan(40);
        assertThat(page.textContent("h1")).isEqualTo(title);
        assertThat(page.locator(".talk > li").count())
                .isEqualTo(post.get("commentCount").intValue());
        judge();
    }

    @Test
    void aDeveloperRunsAQueryAndGetsItsCurlLine() {
        open("/explorer");
        find(LINK, "searchTracks").click();
        JsonNode track = playable();
        page.fill("[name=q]", track.at("/record/title").asText());
        page.fill("[name=limit]", "2");
        find(BUTTON, "Run").click();
        JsonNode shown = Json.parse(page.textContent("#answer"));
        assertThat(shown.at("/items/0/record/title")).isEqualTo(track.at("/record/title"));
        assertThat(Json.parse(Client.ok(Client.get(page.textContent("#curl").split("'", -1)[1]))))
                .isEqualTo(shown);
        judge();
        page.click("#answer a");
        page.waitForURL("**/at/**");
        judge();
    }

    @Test
    void theExplorerFindsExamplesThatNoOpenListHas() {
        Visitor visitor = new Visitor(client.api());
        Map.of(
                        "music.getBioBatch", "#bio",
                        "blog.getCommentBatch", "#comment",
                        "blog.getEntryByUrl", "#entry",
                        "blog.getPostByUrl", "commentCount",
                        "stratos.getThread", "locked")
                .forEach((query, part) -> assertThat(
                                visitor.get(Visitor.location(visitor.get("/explorer/dev.weir." + query + "/example")))
                                        .body()
                                        .split("id=\"answer\"", -1)[1])
                        .contains(part));
    }

    @Test
    void anOperatorFollowsAReplaySeesARecordQuarantinedAndAsksWhy() {
        page.navigate(client.admin().toString());
        find(BUTTON, "Replay stratos").click();
        page.waitForURL("**/#apps");
        Did author = net.network.accounts().get(0).did();
        RecordUri invalid = net.create(author, "fm.plyr.track", Json.record("{'title':'<b>No artist'}"));
        net.network.send(net.network.forge(author, List.of(), TestNetwork.key("thief"), Instant.now()));
        page.getByLabel("Why is a record there").fill(invalid.toString());
        page.waitForSelector("#quarantine tr:has-text('music.tracks')");
        page.waitForSelector("#reason-bad_signature");
        page.waitForSelector("#apps li:has-text('Replay of stratos'):has-text('Done')");
        page.evaluate("() => { window.fetch = () => Promise.reject(new TypeError()); }");
        judge();
        page.waitForSelector("[role=status]:has-text('Weir does not answer')");
        find(BUTTON, "Pause").click();

        find(BUTTON, "Ask why").click();
        assertThat(page.textContent("#verdict").strip()).isEqualTo("Quarantined");
        assertThat(page.textContent(".answer")).contains(invalid.toString(), "is required");
        judge();
        for (String tab : List.of("Accounts", "Refusals", "Quarantine")) {
            find(LINK, tab).click();
            page.waitForSelector("h1:text-is('" + tab + "')");
            judge();
        }
    }

    /** A track with audio and comments, and with no label and no like of the guest. */
    private JsonNode playable() {
        return client.query("getMostLiked")
                .get("items")
                .valueStream()
                .filter(track -> track.has("audio")
                        && !track.has("labels")
                        && track.get("commentCount").intValue() > 0)
                .filter(track -> client
                        .items("getLikes", "uri", track.get("uri").asText())
                        .stream()
                        .noneMatch(like -> like.at("/author/did").asText().equals(guest.value())))
                .findFirst()
                .orElseThrow();
    }

    private double position() {
        return ((Number) page.evaluate("document.querySelector('audio').currentTime")).doubleValue();
    }

    @Test
    void theTourHasARecordForEachRenderer() {
        open("/");
        find(LINK, "See four ways to draw one").click();
        page.waitForURL("**/self");
        assertThat(page.locator(".in-embed > [data-renderer]").all())
                .extracting(card -> card.getAttribute("data-renderer"))
                .containsExactly("mapping", "inlay", "view", "fields");
        page.locator("summary:has-text('Method')").press("Enter");
        assertThat(page.getByText("Knead everything").isVisible()).isTrue();
        assertThat(page.getByText("plain flour").isVisible()).isFalse();
        judge();
        Map.of("blocks and spans", "<mark>highlighted</mark>", "pages are in a blob", "millrace")
                .forEach((link, text) -> assertThat(Client.ok(
                                Client.get(client.api() + find(LINK, link).getAttribute("href"))))
                        .contains(text));
    }

    private void open(String path) {
        page.navigate(client.api() + path);
    }

    private void search(String words) {
        page.fill("[name=q]", words);
        page.press("[name=q]", "Enter");
        page.waitForURL("**/search?*");
    }

    private Locator find(AriaRole role, String name) {
        return page.getByRole(role, new Page.GetByRoleOptions().setName(name).setExact(true));
    }

    /** On a desktop in the light, and on a phone in the dark. */
    private void judge() {
        page.waitForLoadState();
        assertThat(axe.findings(page)).as(page.url()).isEmpty();
        page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
        page.setViewportSize(360, 700);
        assertThat(axe.findingsOfLooks(page)).as(page.url()).isEmpty();
        assertThat(page.evaluate("document.documentElement.scrollWidth"))
                .as(page.url())
                .isEqualTo(360);
        page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.LIGHT));
        page.setViewportSize(1280, 720);
    }
}
