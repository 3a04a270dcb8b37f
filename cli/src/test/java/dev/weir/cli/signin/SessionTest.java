package dev.weir.cli.signin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.settings.Roles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.queryapi.http.HttpError;
import java.net.URI;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What a cookie can do on two instances, and how its grant is refreshed and ends. */
class SessionTest extends SignInScenario {
    private static final String OWN_ENTRIES = "/xrpc/dev.weir.blog.getMyEntries";
    private static final String DELETE = "/xrpc/dev.weir.music.comments.delete";

    private TestWeir twin;
    private URI second;

    @BeforeAll
    void startTwin() {
        twin = weir.only(new Roles(Set.of(Roles.Role.API), null));
        second = twin.start(
                        TestWeir.settingsFor(net.url()),
                        TestWeir.music(),
                        Bundled.apps().get("blog"))
                .api();
    }

    @AfterAll
    void stopTwin() {
        twin.close();
    }

    /** A write that changes nothing, but needs a good token. */
    private static HttpResponse<String> write(Visitor writer, String... headers) {
        return writer.post(DELETE, "{\"rkey\":\"3kaaaaaaaaaa2\"}", headers);
    }

    private void signInWithStaleTokens() {
        auth.changeTokens(tokens -> tokens.put("expires_in", 0));
        visitor.signIn("music", ana);
        auth.changeTokens(tokens -> {});
    }

    @Test
    void aSignInCanEndOnAnotherInstanceAndASignOutHoldsOnAll() {
        String callback = visitor.callbackOf(visitor.login("app", "blog", "handle", ana));
        Visitor.location(visitor.get(callback.replace(client.api().toString(), second.toString())));
        Visitor otherBrowser = new Visitor(second).signIn("blog", ana);
        Visitor thief = visitor.copy().at(second);
        assertThat(thief.get(OWN_ENTRIES).headers().firstValue("Cache-Control")).hasValue("private, no-store");

        Visitor.location(visitor.get("/oauth/logout")); // a link signs nobody out
        Client.ok(thief.get(OWN_ENTRIES));
        Client.ok(visitor.post("/oauth/logout", ""));

        assertThat(thief.get(OWN_ENTRIES).statusCode()).isEqualTo(401);
        assertError(write(thief), 401, "SessionExpired");
        assertError(visitor.get("/oauth/session"), 401, "AuthenticationRequired");
        assertThat(auth.liveGrants()).isOne();
        Client.ok(otherBrowser.get(OWN_ENTRIES));
    }

    @Test
    void aSignOutHoldsWhenTheServerIsDown() {
        Visitor thief = visitor.signIn("music", ana).copy();
        answer("/oauth/revoke", request -> HttpError.unavailable("down").toResponse());
        Client.ok(visitor.post("/oauth/logout", ""));
        assertError(thief.get("/oauth/session"), 401, "SessionExpired");
    }

    @Test
    void onlyOwnAndAllowedPagesCanUseTheCookie() {
        visitor.signIn("music", ana);
        for (String[] foreign : new String[][] {
            {"Origin", "https://other.example.com"},
            {"Origin", "null"},
            {"Origin", net.url().toString()},
            {"Sec-Fetch-Site", "cross-site"},
            {"Sec-Fetch-Site", "same-site"}
        }) {
            assertError(write(visitor, foreign), 403, "ForbiddenOrigin");
            assertError(visitor.post("/oauth/logout", "", foreign), 403, "ForbiddenOrigin");
            assertError(visitor.get("/oauth/session", foreign), 403, "ForbiddenOrigin");
            assertThat(visitor.get(OWN_ENTRIES, foreign).statusCode()).isEqualTo(401);
        }
        Client.ok(write(visitor));
        Client.ok(write(visitor, "Origin", client.api().toString(), "Sec-Fetch-Site", "same-origin"));
        HttpResponse<String> allowed = write(visitor, "Origin", FRONT_END, "Sec-Fetch-Site", "cross-site");
        Client.ok(allowed);
        assertThat(allowed.headers().allValues("Access-Control-Allow-Origin")).containsExactly(FRONT_END);
        assertThat(allowed.headers().allValues("Access-Control-Allow-Credentials"))
                .containsExactly("true");
    }

    @Test
    void aPageWhoseCookieWasHeldBackIsToldWhy() {
        HttpResponse<String> refusal = write(visitor, "Origin", FRONT_END, "Sec-Fetch-Site", "cross-site");
        assertError(refusal, 401, "AuthenticationRequired");
        assertThat(refusal.body()).contains("Put both under one domain");
    }

    @Test
    void twentyRequestsAtOnceOnTwoInstancesRefreshOnce() throws Exception {
        signInWithStaleTokens();
        List<Callable<HttpResponse<String>>> requests = IntStream.range(0, 20)
                .mapToObj(i -> visitor.at(i % 2 == 0 ? client.api() : second))
                .<Callable<HttpResponse<String>>>map(sender -> () -> write(sender))
                .toList();
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            for (Future<HttpResponse<String>> answer : threads.invokeAll(requests)) {
                Client.ok(answer.get());
            }
        } finally {
            threads.shutdown();
        }
        assertThat(auth.refreshes()).isOne();
        assertThat(auth.liveGrants()).isOne();
    }

    @Test
    void aTokenThatThePdsRefusesIsRefreshedWhateverTheNonce() {
        visitor.signIn("music", ana);
        for (int round = 1; round <= 2; round++) {
            auth.expireAccessTokens();
            auth.changeNonce();
            Client.ok(write(visitor));
            assertThat(auth.refreshes()).isEqualTo(round);
        }
    }

    @Test
    void theLeaseOfAnInstanceThatCrashedIsTakenOver() {
        signInWithStaleTokens();
        update("UPDATE sessions SET holder = 'crashed', lease_until = now() + interval '300 milliseconds'");
        Client.ok(write(visitor));
        assertThat(auth.refreshes()).isOne();
    }

    @Test
    void anOutageIsNotADeadGrant() {
        signInWithStaleTokens();
        for (String path : List.of("/oauth/token", "/.well-known/oauth-protected-resource", "/" + ana)) {
            answer(path, request -> HttpError.unavailable("down").toResponse());
            assertError(write(visitor), 502, "UpstreamFailure");
        }
        assertThat(visitor.session().get("did").asText()).isEqualTo(ana.value());
        pds.intercept(request -> null);
        Client.eventually().untilAsserted(() -> Client.ok(write(visitor)));
    }

    @Test
    void aDeadGrantEndsTheCookie() {
        visitor.signIn("music", ana);
        auth.endGrants();
        assertError(write(visitor), 401, "SessionExpired");
        assertError(write(visitor), 401, "AuthenticationRequired");
    }

    @Test
    void aRevokedGrantEndsASessionThatOnlyReads() {
        signInWithStaleTokens();
        auth.endGrants();
        Client.eventually().until(() -> visitor.get(OWN_ENTRIES).statusCode() == 401);
        Client.ok(visitor.get(client.url("getLatestTracks")));
        assertError(visitor.get("/oauth/session"), 401, "SessionExpired");
    }

    @Test
    void aRefreshForAnotherAccountEndsTheSession() {
        signInWithStaleTokens();
        auth.changeTokens(tokens -> tokens.put("sub", bo.value()));
        assertError(write(visitor), 401, "SessionExpired");
    }

    @Test
    void aServerThatTheAccountHasLeftIsNotAskedForARefresh() {
        signInWithStaleTokens();
        try (TestNetwork newHome = new TestNetwork(net.network)) {
            FakePds moved = new FakePds(newHome);
            answer("/" + ana, request -> net.documentWithPds(request, newHome.url()));
            assertError(write(visitor), 401, "SessionExpired");
            assertThat(auth.refreshes() + moved.auth.refreshes()).isZero();
        }
    }

    @Test
    void aSignOutDuringARefreshRevokesTheNewTokens() {
        signInWithStaleTokens();
        answer("/oauth/token", request -> {
            var answer = pds.answer(request);
            if (answer.status() == 200) {
                Client.ok(visitor.copy().at(second).post("/oauth/logout", ""));
            }
            return answer;
        });
        assertError(write(visitor), 401, "SessionExpired");
        assertThat(auth.refreshes()).isOne();
        assertThat(auth.liveGrants()).isZero();
    }

    @Test
    void aSessionExpiresAndItsSealOpensInNoOtherRow() {
        update("DELETE FROM sessions");
        visitor.signIn("music", ana);
        Visitor other = new Visitor(second).signIn("music", bo);
        update("UPDATE sessions SET sealed = (SELECT sealed FROM sessions WHERE did = '" + ana + "')");
        assertError(other.get("/oauth/session"), 401, "SessionExpired");
        visitor.session();

        update("UPDATE sessions SET expires_at = expires_at - interval '14 days'");
        assertError(visitor.get("/oauth/session"), 401, "SessionExpired");
    }
}
