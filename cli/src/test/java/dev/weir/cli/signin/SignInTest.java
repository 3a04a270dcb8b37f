package dev.weir.cli.signin;

import static dev.weir.cli.signin.FakeAuthServer.json;
import static dev.weir.cli.signin.Visitor.location;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.oauth.client.HostShares;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.html.Html;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The steps of a sign-in, and how each can fail. */
class SignInTest extends SignInScenario {
    private static final String RESOURCE = "/.well-known/oauth-protected-resource";
    private static final String SERVER = "/.well-known/oauth-authorization-server";

    private HttpResponse<String> login(Object account) {
        return visitor.login("app", "music", "handle", account);
    }

    private HttpResponse<String> comeBack(Object account) {
        return visitor.get(visitor.callbackOf(login(account)));
    }

    private void assertRefused(HttpResponse<String> response, int status, String... texts) {
        assertPage(response, status, texts);
        assertError(visitor.get("/oauth/session"), 401, "AuthenticationRequired");
    }

    @Test
    void itAsksForOneAppsScopesAndReturnsToThePageWithACookie() {
        HttpResponse<String> end = visitor.get(visitor.callbackOf(
                visitor.login("app", " Music", "handle", "ana.test", "return", FRONT_END + "/caf\u00e9?a=1&b=2#c")));

        assertThat(location(end)).isEqualTo(FRONT_END + "/caf%C3%A9?a=1&b=2#c");
        assertThat(end.headers().firstValue("Set-Cookie").orElseThrow()).contains("HttpOnly", "SameSite=Lax");
        JsonNode session = visitor.session();
        assertThat(session.get("did").asText()).isEqualTo(ana.value());
        assertThat(session.get("handle").asText()).isEqualTo("ana.test");
        assertThat(session.get("scope").asText())
                .contains("repo:fm.plyr.like?action=create&action=delete", "blob:audio/*")
                .doesNotContain("whtwnd", "transition");
    }

    @Test
    void neitherTheBrowserNorTheDatabaseShowsAToken() {
        visitor.signIn("music", ana);
        String rows = weir.sql("SELECT id || did || encode(sealed, 'escape') FROM sessions")
                .toString();

        assertThat(rows).contains(ana.value());
        assertThat(auth.tokens()).hasSize(2).noneMatch((rows + visitor.session() + visitor.cookieHeader())::contains);
        assertThat(visitor.cookieHeader().split("; ")).noneMatch(cookie -> rows.contains(cookie.split("=")[1]));
    }

    @Test
    void anAccountIsNamedByHandleDidOrServerAsPeopleTypeThem() {
        for (Object typed : List.of(" @Bo.Test ", "\u202a@bo.test\u202c", "at://bo.test", bo)) {
            assertThat(new Visitor(client.api())
                            .signIn("music", typed)
                            .session()
                            .get("did")
                            .asText())
                    .isEqualTo(bo.value());
        }
        for (Object server : List.of(net.url() + "/", net.url().getAuthority())) {
            auth.pushed.clear();
            assertThat(new Visitor(client.api())
                            .signIn("music", server)
                            .session()
                            .get("handle")
                            .asText())
                    .endsWith(".test");
            assertThat(auth.pushed.get(0)).doesNotContainKey("login_hint");
        }
    }

    @Test
    void anUnknownAccountGetsTheFormBackWithItsTextEscaped() {
        assertRefused(login("nobody.test"), 400, "The handle nobody.test was not found", "value=\"nobody.test\"");
        HttpResponse<String> markup = login("\"><script>");
        assertRefused(markup, 400, "is no handle, DID or server address");
        assertThat(markup.body()).doesNotContain("<script>");
        assertRefused(visitor.login("app", "films"), 400, "only blog, music");
    }

    @Test
    void aHandleThatItsAccountDoesNotClaimIsRefused() {
        answer("/xrpc/com.atproto.identity.resolveHandle", request -> json(Map.of("did", bo.value())));
        assertRefused(login("ana.test"), 400, "does not claim it");
        assertThat(auth.pushed).isEmpty();
    }

    @Test
    void discoveryTakesOnlyOneServerThatAnswersForItselfWithNoRedirect() {
        answer(RESOURCE, request -> json(Map.of("authorization_servers", List.of(net.url(), net.url()))));
        assertRefused(login(ana), 502, "exactly one authorization server");
        answer(RESOURCE, request -> Html.redirect(302, net.url() + SERVER));
        assertRefused(login(ana), 502, "status 302");
        answer(
                SERVER,
                request -> json(auth.metadata()
                        .put("issuer", "http://localhost:" + net.url().getPort())));
        assertRefused(login(ana), 400, "claims to be another server");
        answer(SERVER, request -> json(auth.metadata().put("authorization_endpoint", "javascript:alert(1)")));
        assertRefused(login(ana), 502, "no usable authorization_endpoint");
        assertThat(auth.pushed).isEmpty();
    }

    @Test
    void aPushedRequestThatFailsIsExplained() {
        answer("/oauth/par", request -> Proofs.refusal("invalid_request").toResponse());
        assertRefused(login(ana), 502, "refused with", "invalid_request");
        answer("/oauth/par", request -> json(Map.of("request_uri", "one")));
        assertRefused(login(ana), 502, "without the header DPoP-Nonce");

        net.requests.clear();
        answer(
                "/oauth/par",
                request -> auth.withNonce(() -> Proofs.refusal("use_dpop_nonce").toResponse()));
        assertRefused(login(ana), 502, "use_dpop_nonce");
        assertThat(net.requests)
                .filteredOn(request -> request.path().equals("/oauth/par"))
                .hasSize(2);
    }

    @Test
    void aStateWorksOnceAndOnlyInItsOwnBrowser() {
        String callback = visitor.callbackOf(login(ana));
        assertPage(new Visitor(client.api()).get(callback), 400, "began in another browser");
        assertRefused(visitor.get(callback.replace("state=", "state=x")), 400, "has expired");

        Visitor thief = visitor.copy();
        auth.changeNonce();
        assertThat(location(visitor.get(callback))).isEqualTo("/oauth/account");
        assertPage(thief.get(callback), 400, "used already");
        assertError(thief.get("/oauth/session"), 401, "AuthenticationRequired");
    }

    @Test
    void anUnfinishedSignInExpires() {
        String callback = visitor.callbackOf(login(ana));
        update("UPDATE sign_ins SET expires_at = expires_at - interval '15 minutes'");
        assertRefused(visitor.get(callback), 400, "has expired");
    }

    @Test
    void twoTabsCanSignInAtOnce() {
        String first = visitor.callbackOf(login(ana));
        String second = visitor.callbackOf(login(bo));
        location(visitor.get(first));
        location(visitor.get(second));
        assertThat(visitor.session().get("did").asText()).isEqualTo(bo.value());
        assertThat(auth.liveGrants()).isOne();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "&iss=https://other.example.com"})
    void aWrongOrMissingIssuerIsRefusedBeforeTheCodeIsUsed(String issuer) {
        String untrusted = "weir_oauth_signins_total{outcome=\"untrusted\"}";
        double before = client.metric(untrusted);
        assertRefused(
                visitor.get(visitor.callbackOf(login(ana)).replaceFirst("&iss=[^&]*", issuer)),
                400,
                "names the issuer");
        assertThat(auth.liveGrants()).isZero();
        assertThat(client.metric(untrusted)).isEqualTo(before + 1);
    }

    @Test
    void aBadCodeOrAnUnboundTokenIsRefused() {
        assertRefused(visitor.get(visitor.callbackOf(login(ana)).replace("code=", "code=x")), 502, "invalid_grant");
        auth.changeTokens(tokens -> tokens.put("token_type", "Bearer"));
        assertRefused(comeBack(ana), 502, "no access token of the type DPoP");
    }

    @Test
    void aWrongSubjectOrNoScopeIsRefusedAndRevoked() {
        auth.changeTokens(tokens -> tokens.put("sub", bo.value()));
        assertRefused(comeBack(ana), 400, "and not " + ana);
        auth.changeTokens(tokens -> tokens.remove("scope"));
        assertRefused(comeBack(ana), 400, "did not grant the scope atproto");
        assertThat(auth.liveGrants()).isZero();
    }

    @Test
    void aServerCannotSignInTheAccountsOfAnother() {
        try (TestNetwork impostor = new TestNetwork(net.network)) {
            FakeAuthServer its = new FakePds(impostor).auth;
            assertRefused(comeBack(impostor.url()), 400, "does not speak for did:plc:");
            assertThat(its.liveGrants()).isZero();
        }
    }

    @Test
    void aDenialSaysSoAndLeavesAnEarlierSession() {
        visitor.signIn("blog", ana);
        auth.object(request -> "access_denied");
        assertPage(comeBack(ana), 403, "Access was denied", "Try again");
        assertThat(visitor.session().get("apps").toString()).isEqualTo("[\"blog\"]");
    }

    @Test
    void aSilentSignInFallsBackOnce() {
        auth.object(request -> "login_required");
        HttpResponse<String> fallback = visitor.get(
                visitor.callbackOf(visitor.login("app", "music", "handle", ana, "prompt", "none", "return", "/here")));
        assertRefused(visitor.get(visitor.callbackOf(fallback)), 502, "login_required");
        assertThat(auth.pushed).extracting(form -> form.get("prompt")).containsExactly("none", null);

        auth.object(request -> request.containsKey("prompt") ? "consent_required" : null);
        fallback = visitor.get(
                visitor.callbackOf(visitor.login("app", "music", "handle", ana, "prompt", "none", "return", "/here")));
        assertThat(location(visitor.get(visitor.callbackOf(fallback)))).isEqualTo("/here");
    }

    @Test
    void anAppThatNeedsMoreAsksAgainAndTheFirstKeepsItsScopes() {
        visitor.signIn("music", ana);
        assertThat(missing("blog")).contains("repo:com.whtwnd.blog.entry");

        location(visitor.get(visitor.callbackOf(visitor.login("app", "blog", "prompt", "none"))));
        assertThat(missing("blog")).isEqualTo("[]");
        assertThat(missing("music")).isEqualTo("[]");

        visitor.signIn("blog", bo);
        assertThat(missing("music")).contains("fm.plyr.like");
    }

    @Test
    void theAccountPageShowsWhatWasGrantedAndNotWhatWasAsked() {
        auth.grantOnly(asked -> "atproto repo:fm.plyr.comment?action=create");
        HttpResponse<String> page = visitor.signIn("music", ana).get("/oauth/account");
        assertPage(page, 200, "ana.test", "fm.plyr.comment", "music needs more");
        assertThat(page.body()).doesNotContain("fm.plyr.like");
    }

    private String missing(String app) {
        return Json.parse(Client.ok(visitor.get("/oauth/session?app=" + app)))
                .get("missing")
                .toString();
    }

    @Test
    void anotherSiteCanNeitherBeginASignInNorBeReturnedTo() {
        String link = "/oauth/login?app=music&handle=bo.test";
        assertRefused(visitor.get(link + "&return=https://other.example.com"), 400, "--allow-origin");
        assertPage(
                visitor.get(link, "Sec-Fetch-Site", "cross-site", "Referer", "https://other.example.com/"),
                200,
                "value=\"bo.test\"");
        assertThat(auth.pushed).isEmpty();
        location(visitor.get(link, "Sec-Fetch-Site", "cross-site", "Referer", FRONT_END + "/"));
    }

    @Test
    void aSlowServerHoldsUpNoOtherSignIn() {
        CompletableFuture<Response> release = new CompletableFuture<>();
        ExecutorService threads = Executors.newCachedThreadPool();
        try (TestNetwork slow = new TestNetwork(net.network)) {
            slow.intercept(request -> release.join());
            for (int i = 0; i < HostShares.PER_HOST; i++) {
                threads.execute(() -> login(slow.url()));
            }
            Client.eventually().until(() -> slow.requests.size() == HostShares.PER_HOST);
            assertPage(login(slow.url()), 502, "still unanswered");
            assertThat(visitor.signIn("music", ana).session().get("did").asText())
                    .isEqualTo(ana.value());
            release.complete(Response.noContent());
        } finally {
            threads.shutdown();
        }
    }
}
