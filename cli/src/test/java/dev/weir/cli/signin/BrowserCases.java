package dev.weir.cli.signin;

import static com.microsoft.playwright.options.AriaRole.BUTTON;
import static com.microsoft.playwright.options.AriaRole.LINK;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.RequestOptions;
import dev.weir.atproto.data.Bytes;
import dev.weir.cli.harness.Chromium;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.RealPds;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.instance.Resources;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.queryapi.http.HttpServer;
import dev.weir.queryapi.http.Response;
import dev.weir.storage.keys.SealException;
import dev.weir.storage.keys.Sealer;
import dev.weir.storage.postgres.Database;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** A front end with no backend but Weir, in Chromium, against Bluesky's own PDS. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class BrowserCases {
    private static final String MUSIC = "/xrpc/dev.weir.music.";

    private final Resources resources = new Resources();
    private final RealPds pds;
    private final TestWeir weir;
    private final Client client;
    private final String frontEnd;
    private final String api;
    private Chromium chromium;
    private Page page;

    /** The PDS is seeded. Weir serves music and {@link #withPermissionSet}, and allows the front end's origin. */
    protected BrowserCases(RealPds pds, TestWeir weir, Client client, String frontEnd) {
        this.pds = pds;
        this.weir = weir;
        this.client = client;
        this.frontEnd = frontEnd;
        api = "http://localhost:" + client.api().getPort();
    }

    @BeforeAll
    void start() {
        chromium = resources.keep(new Chromium());
    }

    /** Returns the origin. */
    public static String serveEmptyPages(Resources resources) {
        InetSocketAddress anyPort = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        Response empty = Response.of(200, "text/html", Bytes.wrap("<title>A page</title>".getBytes(UTF_8)));
        return "http://localhost:"
                + resources
                        .keep(new HttpServer("pages", anyPort, 2, request -> empty))
                        .port();
    }

    public static AppFiles withPermissionSet() {
        Map<String, String> files = new HashMap<>(TestWeir.music().files());
        files.put(AppFiles.APP_FILE, TestWeir.music().appFile().replace("dev.weir.music", "dev.weir.radio"));
        return new AppFiles("radio", files).inEnvironment("permission_set", "radio");
    }

    @BeforeEach
    void openTab() {
        page = chromium.newPage();
    }

    @AfterEach
    void closeTab() {
        page.context().close();
    }

    @AfterAll
    void stop() {
        resources.close();
    }

    /** All of it is at localhost, though the PDS can send a browser back only to 127.0.0.1. */
    @Test
    void aViewerSignsInLikesUnlikesAndSignsOut() {
        String home = frontEnd + "/tracks?sort=new#top";
        page.navigate(home);
        page.evaluate(
                "url => { location = url + encodeURIComponent(location) }", api + "/oauth/login?app=music&return=");
        page.waitForSelector("#handle");
        assertThat(page.locator("tr:has-text('fm.plyr.like') td .unseen").allTextContents())
                .containsExactly("Yes", "No", "Yes");
        page.fill("#handle", " @Dave.test ");
        press("Continue");
        answerConsent("dave", "Authorize");
        page.waitForURL(home);
        assertThat(page.context().cookies(api))
                .filteredOn(cookie -> cookie.name.startsWith("weir-"))
                .isNotEmpty()
                .allMatch(cookie -> cookie.httpOnly);

        String read = MUSIC + "getTrack?uri="
                + fetch(MUSIC + "getLatestTracks", null).at("/items/0/uri").asText();
        JsonNode track = fetch(read, null);
        JsonNode like = fetch(MUSIC + "likes.create", likeOf(track));
        JsonNode liked = fetch(read, null);
        assertThat(liked.get("viewerLike"))
                .as("%s", like)
                .isEqualTo(like.get("uri"))
                .isNotNull();
        assertThat(liked.get("likeCount").intValue())
                .isEqualTo(track.get("likeCount").intValue() + 1);

        page.navigate(serveEmptyPages(resources)); // not an allowed origin, but the browser sends it the cookie
        assertThat(fetch(read, null).get("error").asText()).isEqualTo("TypeError");
        page.evaluate(
                "url => fetch(url, {method: 'POST', mode: 'no-cors', credentials: 'include'}).then(() => {}, () => {})",
                api + "/oauth/logout");
        page.navigate(home);

        fetch(MUSIC + "likes.delete", Map.of("uri", like.get("uri")));
        assertThat(fetch(read, null)).isEqualTo(track);

        assertThat(fetch("/oauth/logout", Map.of())).isEmpty();
        assertThat(fetch("/oauth/session", null).get("error").asText()).isEqualTo("AuthenticationRequired");
    }

    @Test
    void aDenialEndsOnAClearPageAndAPermissionSetIsGrantedNext() {
        page.navigate(client.api() + "/oauth/login?app=radio&handle=carol.test");
        answerConsent("carol", "Deny access");
        page.waitForURL(url -> url.startsWith(client.api() + "/oauth/callback"));
        assertThat(page.textContent("h1")).isEqualTo("Access was denied");
        assertThat(weir.sql("SELECT did FROM sessions"))
                .doesNotContain(pds.did("carol").value());

        page.getByRole(LINK, new Page.GetByRoleOptions().setName("Try again")).click();
        page.fill("#handle", pds.did("carol").value());
        String consent = page.waitForRequest("**/oauth/authorize?*", () -> press("Continue"))
                .url();
        assertThat(URLDecoder.decode(URLDecoder.decode(consent, UTF_8), UTF_8))
                .contains("include:fm.plyr.authFullApp")
                .doesNotContain("fm.plyr.like");
        answerConsent("carol", "Authorize");
        page.waitForURL(client.api() + "/oauth/account");
        assertThat(page.textContent("main"))
                .contains("carol.test", "fm.plyr.like")
                .doesNotContain("needs more");
        page.setViewportSize(360, 700);
        assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(360);

        JsonNode track = client.query("getLatestTracks").at("/items/1");
        assertThat(page.context()
                        .request()
                        .post(
                                client.api() + "/xrpc/dev.weir.radio.likes.create",
                                RequestOptions.create()
                                        .setHeader("Content-Type", "application/json")
                                        .setData(Json.MAPPER
                                                .valueToTree(likeOf(track))
                                                .toString()))
                        .text())
                .contains("at://" + pds.did("carol") + "/fm.plyr.like/");

        press("Sign out");
        page.waitForSelector("h1:text('You are signed out')");
        assertThat(weir.sql("SELECT did FROM sessions"))
                .doesNotContain(pds.did("carol").value());
    }

    @Test
    void thePdsRefreshesAGrantAndHonoursItsRevocation() throws SealException {
        Visitor alice = new Visitor(client.api()).signInAt(pds, "music", "alice");
        Visitor thief = alice.copy();
        String ofAlice = " FROM sessions WHERE did = '" + pds.did("alice") + "'";
        String id = weir.sql("SELECT id" + ofAlice).get(0);
        Supplier<Bytes> stored = () -> Bytes.wrap(HexFormat.of()
                .parseHex(weir.sql("SELECT encode(sealed, 'hex')" + ofAlice).get(0)));
        Sealer sealer = new Sealer(weir.keys(), "oauth session");
        String stale = new String(sealer.open(stored.get(), id).toArray(), UTF_8)
                .replaceFirst("\"staleAt\":\\d+", "\"staleAt\":0");
        store(id, sealer.seal(Bytes.wrap(stale.getBytes(UTF_8)), id));

        Client.ok(alice.post(MUSIC + "comments.delete", "{\"rkey\":\"3kaaaaaaaaaa2\"}"));
        assertThat(weir.sql("SELECT version" + ofAlice)).containsExactly("1");

        Bytes refreshed = stored.get();
        Client.ok(alice.post("/oauth/logout", ""));
        store(id, refreshed);
        SignInScenario.assertError(
                thief.post(MUSIC + "comments.delete", "{\"rkey\":\"3kaaaaaaaaaa2\"}"), 401, "SessionExpired");
        assertThat(client.metric("weir_oauth_refreshes_total{outcome=\"dead\"}"))
                .isOne();
    }

    private void store(String id, Bytes sealed) {
        try (Database database = weir.openForWriting()) {
            database.run(sql -> sql.update(
                    "INSERT INTO sessions (id, did, sealed, expires_at) VALUES (?, ?, ?, now() + interval '1 day')"
                            + " ON CONFLICT (id) DO UPDATE SET sealed = excluded.sealed",
                    id,
                    pds.did("alice").value(),
                    sealed.toArray()));
        }
    }

    /** The PDS signs nobody in silently to a development client. */
    @Test
    void aSilentSignInFallsBackToThePdsForm() {
        page.navigate(client.api() + "/oauth/login?app=music&handle=bob.test&prompt=none");
        page.waitForSelector("input[name=password]");
        assertThat(page.url()).startsWith(pds.url() + "/oauth/authorize");
    }

    /** The page is of a site that Weir does not know, as any that embeds a player would be. */
    @Test
    void audioFromThePdsPlaysAndSeeks() {
        JsonNode track = client.items("getLatestTracks").stream()
                .filter(item -> item.has("audio") && item.get("author").has("avatar"))
                .findFirst()
                .orElseThrow();
        String audio = track.get("audio").asText();
        assertThat(audio).startsWith(client.api() + "/blob/");
        page.navigate(frontEnd.replace("localhost", "127.0.0.1"));

        JsonNode seen = Json.MAPPER.valueToTree(
                page.evaluate("""
                async ([audio, avatar]) => {
                    const player = Object.assign(new Audio(), {muted: true})
                    const next = event => new Promise((resolve, reject) => {
                        player.addEventListener(event, resolve)
                        player.onerror = () => reject(new Error(player.error.message))
                    })
                    player.src = audio
                    await next('loadedmetadata')
                    player.currentTime = player.duration * 0.75
                    await next('seeked')
                    const sought = player.currentTime / player.duration
                    await Promise.all([next('ended'), player.play()])
                    const picture = Object.assign(new Image(), {src: avatar})
                    await picture.decode()
                    return {sought, playedFrom: player.played.start(0) / player.duration, width: picture.naturalWidth}
                }""", List.of(audio, track.at("/author/avatar").asText())));
        assertThat(List.of(seen.get("sought"), seen.get("playedFrom")))
                .allSatisfy(share -> assertThat(share.doubleValue()).isBetween(0.74, 0.76));
        assertThat(seen.get("width").intValue()).isPositive();
    }

    private static Object likeOf(JsonNode track) {
        return Map.of(
                "record",
                Map.of(
                        "subject",
                        Map.of("uri", track.get("uri"), "cid", track.get("cid")),
                        "createdAt",
                        "2026-01-01T00:00:00Z"));
    }

    private void answerConsent(String account, String button) {
        page.fill("input[name=password]", pds.password(account));
        page.click("button[type=submit]");
        press(button);
    }

    private void press(String button) {
        page.getByRole(BUTTON, new Page.GetByRoleOptions().setName(button)).click();
    }

    /** Calls Weir from the page's script, with a POST unless the body is null. */
    private JsonNode fetch(String path, Object body) {
        return Json.parse((String) page.evaluate(
                """
                ([url, body]) => fetch(url, {
                    credentials: 'include',
                    ...(body && {method: 'POST', headers: {'Content-Type': 'application/json'}, body})
                }).then(answer => answer.text(), failure => JSON.stringify({error: failure.name}))""",
                List.of(
                        api + path,
                        body == null ? "" : Json.MAPPER.valueToTree(body).toString())));
    }
}
