package dev.weir.cli.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jose.jwk.JWKSet;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.sync.FrameDecoder;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.tokens.ServiceToken;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.signin.Visitor;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.Account;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** What the testnet's PDS cannot be asked: hosted clients, the pages, the passing of time, and restarts. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SandboxTest {
    private static final String NOTES = "atproto repo:" + PdsCases.NOTE;

    private Rig rig;
    private Visitor browser;

    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        rig = new Rig(folder);
    }

    @BeforeEach
    void openBrowser() {
        browser = new Visitor(rig.url());
    }

    @AfterAll
    void stop() throws IOException {
        rig.close();
    }

    private HttpResponse<String> pageOf(TestApp app, String... changes) {
        return browser.get(app.begin(Stream.concat(Stream.of("login_hint", "alice.test"), Stream.of(changes))
                .toArray(String[]::new)));
    }

    private String approve(HttpResponse<String> page) {
        return Visitor.location(browser.press(page, "approve"));
    }

    private TestApp signIn(TestApp app, String... changes) {
        app.redeem(approve(pageOf(app, changes))).ok();
        return app;
    }

    private static String errorOf(HttpResponse<String> redirect) {
        return TestApp.outcome(Visitor.location(redirect)).require("error");
    }

    @Test
    void thePageShowsWhatIsAskedForAndNothingElse() {
        TestApp app = rig.app(
                "atproto repo:com.example.note?action=create repo:com.example.note?action=delete blob:*/* transition:generic include:fm.plyr.authFullApp include:dev.weir.music.authFullAccess?aud=did:web:a.example%23b");
        assertThat(Client.ok(pageOf(app, "scope", "atproto")))
                .contains("@alice.test", "Only to know who you are")
                .doesNotContain("<table", "Full access", "com.example", "type=\"radio\"");
        String table = Client.ok(pageOf(
                app,
                "scope",
                "atproto repo:com.example.note?action=create repo:com.example.note?action=delete blob:*/*"));
        assertThat(table.replaceAll("<[^>]*>|[✓–]", " ").replaceAll("\\s+", " "))
                .contains("Create Update Delete com.example.note Yes No Yes", "All file types");
        assertThat(Client.ok(pageOf(app, "scope", "atproto transition:generic")))
                .contains("Full access.")
                .doesNotContain("<table");
        assertThat(
                        Client.ok(
                                pageOf(
                                        app,
                                        "scope",
                                        "atproto include:fm.plyr.authFullApp include:dev.weir.music.authFullAccess?aud=did:web:a.example%23b")))
                .contains("fm.plyr.like", "Full access to music", PdsCases.QUERY, "did:web:a.example#b");
        assertThat(Client.ok(pageOf(app, "login_hint", "nobody.test")))
                .contains("nobody.test, which is no account", "type=\"radio\"");
        assertThat(errorOf(browser.press(pageOf(app), "deny"))).isEqualTo("access_denied");
    }

    @Test
    void onlyATrustedClientHasANameAndAllOfItsTextStaysText() {
        String scope = "atproto <script>alert(1)</script> rpc:a.b.c?aud=did:web:a.example%23%3Cb%3E";
        Object[] looks = {"client_name", "<img src=x>\"Tunes", "logo_uri", rig.address("/logo.png")};
        assertThat(Client.ok(pageOf(rig.hosted("/stranger.json", scope, looks))))
                .contains(rig.address("/stranger.json"))
                .doesNotContain("Tunes", "logo.png");
        TestApp trusted = rig.hosted("/trusted.json", scope, looks);
        HttpResponse<String> page =
                pageOf(trusted, "prompt", "consent", "response_mode", "form_post", "state", "\"><b>");
        assertThat(Client.ok(page))
                .contains("&lt;img src=x&gt;", "logo.png", "&lt;script&gt;alert(1)", "#&lt;b&gt;")
                .doesNotContain("<img src=x", "<script", "<b>");
        assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
                .contains("default-src 'none'", "frame-ancestors 'none'");
        assertThat(Client.ok(browser.press(page, "approve")))
                .contains("action=\"" + TestApp.REDIRECT, "name=\"code\"")
                .doesNotContain("\"><b>");
    }

    @Test
    void noOtherSiteCanAnswerOrReadThePageOrBeSentAnError() throws IOException {
        TestApp app = rig.app("atproto");
        HttpResponse<String> page = pageOf(app);
        assertThat(page.headers().firstValue("Access-Control-Allow-Origin"))
                .hasValue(rig.url().toString());
        assertThat(browser.send(browser.formOf(page, "approve").header("Origin", rig.address("")))
                        .statusCode())
                .isEqualTo(403);
        assertThat(browser.send(browser.formOf(page, "approve").header("Sec-Fetch-Site", "same-site"))
                        .statusCode())
                .isEqualTo(403);
        assertThat(browser.press(page, "approve", "secret", "a guess").statusCode())
                .isEqualTo(400);
        app.redeem(approve(page)).ok();
        assertThat(browser.press(page, "approve").statusCode()).isEqualTo(400);

        HttpResponse<String> foreign = browser.get(app.beginDirectly("redirect_uri", "https://foreign.example.com/cb"));
        assertThat(foreign.statusCode()).isEqualTo(400);
        assertThat(foreign.body()).contains("has not declared the redirect_uri");
        try (Socket socket =
                new Socket(InetAddress.getLoopbackAddress(), rig.url().getPort())) {
            socket.getOutputStream()
                    .write("GET / HTTP/1.1\r\nHost: rebound.example.com\r\nConnection: close\r\n\r\n".getBytes(UTF_8));
            assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
                    .isEqualTo("HTTP/1.1 403");
        }
    }

    @Test
    void consentIsRememberedPerScopeButNotForAPublicClient() {
        TestApp app = rig.confidential("/remembered.json", NOTES + " blob:image/*");
        assertThat(errorOf(pageOf(app, "prompt", "none"))).isEqualTo("login_required");
        signIn(app, "scope", NOTES);
        app.redeem(Visitor.location(pageOf(app, "scope", "atproto", "prompt", "none")))
                .ok();
        app.redeem(Visitor.location(pageOf(app, "scope", NOTES))).ok();
        assertThat(Client.ok(pageOf(app, "scope", NOTES, "prompt", "consent"))).contains("<table");
        assertThat(errorOf(pageOf(app, "prompt", "none"))).isEqualTo("consent_required");
        signIn(app, "scope", "atproto blob:image/*");
        app.redeem(Visitor.location(pageOf(app, "prompt", "none"))).ok();

        assertThat(Client.ok(pageOf(signIn(rig.hosted("/public.json", NOTES))))).contains("<table");
        assertThat(Visitor.location(pageOf(signIn(rig.hosted("/trusted.json", NOTES)), "prompt", "none")))
                .contains("code=");

        openBrowser();
        assertThat(errorOf(pageOf(app, "prompt", "none"))).isEqualTo("login_required");
        assertThat(Client.ok(pageOf(app))).contains("has allowed all").doesNotContain("<table");
    }

    @Test
    void aConfidentialClientProvesItselfEachTimeWithTheSameKey() {
        TestApp app = rig.confidential("/confidential.json", "atproto");
        for (String bad : List.of(
                app.assertion("aud", "https://other.example.com"),
                app.assertion("sub", "other"),
                app.assertion("iat", 1_000_000_000),
                app.assertion("exp", 1_000_000_000),
                app.assertion("jti", null))) {
            app.push("client_assertion", bad).is("400 invalid_client");
        }
        String once = app.assertion();
        app.push("client_assertion", once).ok();
        app.push("client_assertion", once).is("400 invalid_grant");
        app.clientKey = null;
        app.push().is("400 invalid_request", "client_assertion");
        app.clientKey = TestApp.newKey();
        app.push().is("400 invalid_client");

        rig.serve("/jwks.json", new JWKSet(List.of(rig.clientKey, app.clientKey)).toJSONObject());
        signIn(app).refresh().ok();
        app.clientKey = rig.clientKey;
        app.refresh().is("400 invalid_grant", "another key of the client");
        app.dpopKey = rig.clientKey;
        app.push().is("400 invalid_request", "different keys");
    }

    @Test
    void metadataThatARealPdsWouldRefuseIsRefusedWithTheReason() {
        Map.<String, Object>of(
                        "client_id", "https://other.example.com/client.json",
                        "dpop_bound_access_tokens", false,
                        "scope", "transition:generic",
                        "grant_types", List.of("implicit"),
                        "token_endpoint_auth_method", "client_secret_basic",
                        "client_uri", "https://other.example.com")
                .forEach((field, value) -> rig.hosted("/bad.json", "atproto", field, value)
                        .push()
                        .is("400 invalid_client_metadata", field));
        for (String redirect :
                List.of("javascript:alert(1)", "http://example.com/cb", "com.example:/cb", "https://example.com/#cb")) {
            rig.hosted("/bad.json", "atproto", "redirect_uris", List.of(redirect))
                    .push()
                    .is("400 invalid_client_metadata", "redirect URI");
        }
        rig.hosted("/bad.json", "atproto", "client_uri", rig.address("/ba"))
                .push()
                .is("400 invalid_client_metadata", "client_uri");
        rig.hosted("/good.json", "atproto", "client_uri", rig.address(""))
                .push()
                .ok();
        rig.app(rig.address("/absent.json"), "atproto").push().is("400 invalid_client_metadata", "404");

        String behindProxy = "https://weir.example.com/weir.json";
        rig.hosted("/weir.json", "atproto", "client_id", behindProxy);
        rig.app(behindProxy, "atproto").push().ok();
    }

    @Test
    void consentIsSkippedAtSignUpOnlyIfTheSettingTheListAndTheMetadataAllSaySo()
            throws IOException, InterruptedException {
        long before = rig.network.lastSeq();
        String skips = "epds_skip_consent_on_signup";
        TestApp eager = rig.hosted("/trusted.json", "atproto blob:video/*", skips, true);
        HttpResponse<String> form = browser.get(eager.begin("prompt", "create", "login_hint", "wished.test"));
        assertThat(Client.ok(form)).contains("value=\"wished.test\"");
        Map.of("alice", "is taken", "<b>", "3 to 18", "a.example.com", "ends in .test")
                .forEach((handle, problem) -> {
                    HttpResponse<String> again = browser.press(form, "create", "handle", handle);
                    assertThat(again.statusCode()).isEqualTo(400);
                    assertThat(again.body()).contains(problem).doesNotContain("<b>");
                });
        eager.redeem(Visitor.location(browser.press(form, "create", "handle", " @First ")))
                .ok();
        assertThat(eager.whoAmI().ok().get("handle").asText()).isEqualTo("first.test");
        assertThat(rig.status().toString())
                .contains("first-pass", eager.tokens.get("sub").asText());
        assertThat(rig.network.framesAfter(before, Duration.ZERO))
                .map(frame -> FrameDecoder.decode(frame.bytes()).getClass().getSimpleName())
                .containsExactly("Identity", "Account", "Commit", "Sync");
        assertThat(Client.ok(pageOf(eager))).as("an account that is not new").contains("video/*");

        assertAsksAfterSignUp(rig.hosted("/stranger.json", NOTES, skips, true), "second");
        assertAsksAfterSignUp(rig.hosted("/trusted.json", NOTES), "third");
        rig.restart(false);
        assertAsksAfterSignUp(rig.hosted("/trusted.json", NOTES, skips, true), "fourth");
        rig.restart(true);
    }

    private void assertAsksAfterSignUp(TestApp app, String name) {
        HttpResponse<String> form = browser.press(browser.get(app.begin()), "register");
        HttpResponse<String> page = browser.press(form, "create", "handle", name);
        assertThat(Client.ok(page)).contains("@" + name + ".test", PdsCases.NOTE);
        app.redeem(approve(page)).ok();
        assertThat(app.whoAmI().ok().get("handle").asText()).isEqualTo(name + ".test");
    }

    @Test
    void requestsCodesNoncesTokensAndGrantsExpire() {
        TestApp granted = signIn(rig.app("atproto"));
        TestApp app = rig.app("atproto");
        String unopened = app.begin();
        String callback = approve(pageOf(app));
        rig.pass(Duration.ofMinutes(6));
        assertThat(errorOf(browser.get(unopened))).isEqualTo("access_denied");
        app.redeem(callback).is("400 invalid_grant");
        HttpRequest.Builder call = TestApp.xrpc(rig.url(), "com.atproto.server.getSession", null)
                .header("Authorization", "DPoP " + granted.token("access"));
        granted.send(call, granted.proof(call, granted.token("access"))).is("401 use_dpop_nonce");
        granted.whoAmI().ok();

        rig.pass(Duration.ofHours(1));
        granted.whoAmI().is("401 invalid_token", "expired");
        granted.refresh().ok();
        rig.pass(Duration.ofDays(14));
        granted.refresh().is("400 invalid_grant", "expired");
    }

    @Test
    void accountsRecordsFilesGrantsAndConsentOutliveARestart() throws IOException {
        TestApp app = signIn(rig.confidential("/lasting.json", NOTES + " blob:*/*"));
        JsonNode blob = app.call(upload(5)).ok().get("blob");
        JsonNode unnamed = app.call(upload(6)).ok().get("blob");
        app.call(upload(1 << 20)).is("413 PayloadTooLarge", "--max-upload-size");
        app.call(upload(8).header("Content-Encoding", "gzip")).is("415 UnsupportedMediaType");
        Map<String, Object> write = Map.of(
                "repo", "alice.test", "collection", PdsCases.NOTE, "rkey", "kept", "record", Map.of("file", blob));
        app.call("com.atproto.repo.createRecord", write).ok();

        rig.pass(Duration.ofHours(2));
        rig.restart(true);
        assertThat(rig.network.find(rig.alice).map(Account::isClaimed)).hasValue(true);
        app.refresh().ok();
        app.call("com.atproto.repo.createRecord", write).is("400 InvalidRequest", "exists already");
        app.call(upload(7)).ok();
        app.call("com.atproto.repo.putRecord", TestApp.with(write, "record", Map.of("file", unnamed)))
                .is("400 BlobNotFound");
        assertThat(Client.ok(Client.get(rig.url() + "/xrpc/com.atproto.sync.getBlob?did=" + rig.alice + "&cid="
                        + blob.at("/ref/$link").asText())))
                .isEqualTo("xxxxx");
        assertThat(Visitor.location(pageOf(app, "prompt", "none"))).contains("code=");
    }

    private HttpRequest.Builder upload(int size) {
        return TestApp.xrpc(rig.url(), "com.atproto.repo.uploadBlob", null)
                .header("Content-Type", "text/plain")
                .POST(HttpRequest.BodyPublishers.ofString("x".repeat(size)));
    }

    @Test
    void aProxiedCallArrivesWithAServiceTokenAndAForeignReadWithNone() {
        TestApp app = signIn(rig.app("atproto transition:generic"));
        String method = "com.example.doThing";
        Function<String, HttpRequest.Builder> to =
                target -> TestApp.xrpc(rig.url(), method + "?a=1&a=%26+2", Map.of("n", 1))
                        .headers(
                                "atproto-proxy",
                                target,
                                "atproto-accept-labelers",
                                "x",
                                "Content-Encoding",
                                "identity",
                                "Cookie",
                                "a=b");
        rig.site.put(
                "/xrpc/" + method,
                Response.json(200, MapValue.builder().build())
                        .withHeader("Atproto-Repo-Rev", "r")
                        .withHeader("Set-Cookie", "a=c"));
        Answer answer = app.call(to.apply(Rig.APP_VIEW + "#appview"));
        assertThat(List.of(answer.header("Atproto-Repo-Rev"), answer.header("Set-Cookie")))
                .containsExactly("r", "");
        Request arrived = rig.heard.get(rig.heard.size() - 1);
        assertThat(arrived.all("a")).containsExactly("1", "& 2");
        assertThat(new String(arrived.body().toArray(), UTF_8)).isEqualTo("{\"n\":1}");
        assertThat(arrived.headers())
                .containsKeys("atproto-accept-labelers", "content-encoding")
                .doesNotContainKeys("cookie", "dpop", "atproto-proxy");
        ServiceToken token =
                ServiceToken.parse(arrived.headers().get("authorization").substring("Bearer ".length()));
        token.requireMethod(new Nsid(method));
        assertThat(List.of(token.issuer().value(), token.audience()))
                .containsExactly(rig.alice.value(), Rig.APP_VIEW.value());
        assertThat(token.isSignedBy(TestNetwork.key("alice").publicKey())).isTrue();

        String own = "did:web:localhost%3A" + URI.create(rig.address("")).getPort();
        rig.serve(
                "/.well-known/did.json",
                Map.of(
                        "id",
                        own,
                        "service",
                        List.of(Map.of("id", "#mine", "type", "Mine", "serviceEndpoint", rig.address("")))));
        app.call(to.apply(own + "#mine")).ok();
        rig.site.put("/xrpc/" + method, new HttpError(500, "Broken", "It broke").toResponse());
        app.call(to.apply(own + "#mine")).is("502 Broken", "It broke");
        rig.site.put("/xrpc/" + method, Response.json(429, MapValue.builder().build()));
        app.call(to.apply(own + "#mine")).is("429 RateLimitExceeded");
        app.call(method, null).is("400 InvalidRequest", "atproto-proxy: " + Rig.APP_VIEW + "#appview");

        rig.serve("/xrpc/com.atproto.repo.getRecord", Map.of("from", "Weir"));
        assertThat(app.call("com.atproto.repo.getRecord?repo=far.example.com&collection=a.b.c&rkey=d", null)
                        .ok())
                .hasToString("{\"from\":\"Weir\"}");
        assertThat(rig.heard.get(rig.heard.size() - 1).headers()).doesNotContainKey("authorization");
    }
}
