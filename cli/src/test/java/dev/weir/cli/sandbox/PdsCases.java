package dev.weir.cli.sandbox;

import static dev.weir.cli.sandbox.TestApp.with;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.tokens.Randoms;
import dev.weir.atproto.tokens.ServiceToken;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.signin.Visitor;
import dev.weir.sandbox.proofs.Form;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the sandbox and Bluesky's PDS must do alike. It writes only records that no app reads. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class PdsCases {
    protected static final String PASSWORD = "a password";

    static final String NOTE = "com.example.note";
    static final String QUERY = "dev.weir.music.getLatestTracks";

    private static final String REPO = "com.atproto.repo.";
    private static final String SESSION = "com.atproto.server.getSession";

    protected Did did;
    private String bearer;

    /** For a server that is not running yet. */
    protected void start(Path folder) throws IOException {}

    protected abstract URI server();

    /** A service that answers {@link #QUERY}, as {@code DID#SERVICE}. */
    protected abstract String service();

    /** Opens a page, allows what it asks for as {@link #did}, and returns where that leads. */
    protected abstract String consent(String page);

    @BeforeAll
    void signUp(@TempDir Path folder) throws IOException {
        start(folder);
        JsonNode account = open(
                        "com.atproto.server.createAccount",
                        Map.of("handle", "erin.test", "email", "erin@example.com", "password", PASSWORD))
                .ok();
        did = new Did(account.get("did").asText());
        bearer = account.get("accessJwt").asText();
    }

    private TestApp signIn(String scope) {
        TestApp app = new TestApp(server(), scope);
        app.redeem(consent(app.begin())).ok();
        return app;
    }

    private Answer open(String method, Object body) {
        return new Answer(Client.send(TestApp.xrpc(server(), method, body)));
    }

    private static Answer as(String token, HttpRequest.Builder request) {
        return new Answer(Client.send(request.header("Authorization", "Bearer " + token)));
    }

    private Answer asOwner(String method, Object body) {
        return as(bearer, TestApp.xrpc(server(), method, body));
    }

    private Map<String, Object> write(String collection, String rkey, Object... changes) {
        return with(
                Map.of("repo", did.value(), "collection", collection, "rkey", rkey, "record", Map.of("text", "one")),
                changes);
    }

    private HttpRequest.Builder upload(String type, byte[] content) {
        return TestApp.xrpc(server(), REPO + "uploadBlob", null)
                .header("Content-Type", type)
                .POST(HttpRequest.BodyPublishers.ofByteArray(content));
    }

    private HttpRequest.Builder proxied(String method, String target) {
        return TestApp.xrpc(server(), method, null).header("atproto-proxy", target);
    }

    @Test
    void aClientFindsTheServerAndAPageMayCallIt() {
        JsonNode resource = Json.parse(Client.ok(Client.get(server() + "/.well-known/oauth-protected-resource")));
        assertThat(List.of(
                        resource.get("resource").asText(),
                        resource.at("/authorization_servers/0").asText()))
                .containsOnly(server().toString());
        Answer metadata = new Answer(Client.get(server() + "/.well-known/oauth-authorization-server"));
        assertThat(metadata.header("Access-Control-Allow-Origin")).isEqualTo("*");
        assertThat(metadata.ok()
                        .propertyStream()
                        .map(field -> field.getKey() + "="
                                + field.getValue().toString().replace(server().toString(), "")))
                .contains(
                        "issuer=\"\"",
                        "token_endpoint=\"/oauth/token\"",
                        "require_pushed_authorization_requests=true",
                        "client_id_metadata_document_supported=true",
                        "authorization_response_iss_parameter_supported=true",
                        "code_challenge_methods_supported=[\"S256\"]",
                        "token_endpoint_auth_methods_supported=[\"none\",\"private_key_jwt\"]",
                        "prompt_values_supported=[\"none\",\"login\",\"consent\",\"select_account\",\"create\"]");
        Map.of("/oauth/token", 200, "/xrpc/" + QUERY, 204).forEach((path, status) -> {
            Answer preflight = new Answer(Client.send(HttpRequest.newBuilder(server().resolve(path))
                    .headers(
                            "Origin",
                            "http://localhost:5173",
                            "Access-Control-Request-Method",
                            "POST",
                            "Access-Control-Request-Headers",
                            "dpop")
                    .method("OPTIONS", HttpRequest.BodyPublishers.noBody())));
            assertThat(preflight.response().statusCode()).isEqualTo(status);
            assertThat(preflight.header("Access-Control-Allow-Headers")).containsIgnoringCase("dpop");
        });
    }

    @Test
    void aGrantBeginsIsRefreshedAndIsRevoked() {
        TestApp app = new TestApp(server(), "atproto no-such-scope transition:email");
        Answer pushed = app.push();
        assertThat(pushed.response().statusCode()).isEqualTo(201);
        assertThat(pushed.header("Cache-Control")).isEqualTo("no-store");
        assertThat(pushed.ok().get("expires_in").intValue()).isBetween(200, 300);
        String callback = consent(app.begin());
        Form outcome = TestApp.outcome(callback);
        assertThat(List.of(outcome.require("state"), outcome.require("iss")))
                .containsExactly("a b&c", server().toString());

        JsonNode tokens = app.redeem(callback).ok();
        assertThat(Stream.of("token_type", "sub", "scope")
                        .map(field -> tokens.get(field).asText()))
                .containsExactly("DPoP", did.value(), "atproto transition:email");
        assertThat(app.whoAmI().ok().get("email").asText()).isEqualTo("erin@example.com");

        JsonNode next = app.refresh().ok();
        app.tokens = tokens;
        app.whoAmI().is("401 invalid_token");
        app.tokens = next;
        app.whoAmI().ok();
        assertThat(app.revoke("no token").ok()).isEmpty();
        app.revoke(app.token("access")).ok();
        app.whoAmI().is("401 invalid_token");
        app.refresh().is("400 invalid_grant");
    }

    @Test
    void aBadRequestIsRefusedWhenItIsPushed() {
        TestApp app = new TestApp(server(), "atproto include:com.example.nothing repo:" + NOTE);
        app.push("scope", "atproto", "redirect_uri", "https://foreign.example.com/callback")
                .is("400 invalid_request");
        app.push("scope", "atproto", "redirect_uri", "http://127.0.0.1:10/callback")
                .is("400 invalid_request");
        app.push("scope", "atproto", "code_challenge", null, "code_challenge_method", null)
                .is("400 invalid_request");
        app.push("scope", "atproto", "code_challenge_method", "plain").is("400 invalid_request");
        app.push("scope", "atproto", "response_type", "token").is("400 unsupported_response_type");
        for (String field : List.of(
                "login_hint=no handle",
                "login_hint=",
                "login_hint=did:key:abc",
                "scope=",
                "scope=atproto  repo:" + NOTE,
                "response_type=other",
                "display=other",
                "max_age=long",
                "ui_locales=en_US")) {
            app.push("scope", "atproto", field.split("=", 2)[0], field.split("=", 2)[1])
                    .is("400 invalid_request");
        }
        app.push("scope", "atproto", "display", "popup", "max_age", "0", "ui_locales", "fr-CA en")
                .ok();
        app.send(app.formTo("/oauth/par", Map.of()).setHeader("Content-Type", "text/plain"), null)
                .is("415 invalid_request");
        app.send(app.formTo("/oauth/token", Map.of("client_id", app.id, "grant_type", "other")), null)
                .is("400 invalid_grant");
        app.push("scope", "atproto", "prompt", "none").is("400 invalid_request");
        app.push("scope", "atproto", "dpop_jkt", Randoms.next()).is("401 invalid_token");
        app.push("scope", "atproto transition:generic").is("400 invalid_scope");
        app.push("scope", "repo:" + NOTE).is("400 invalid_scope");
        app.push().is("400 invalid_scope");
        for (String id : List.of(
                "http://localhost:5173",
                "http://localhost?name=x",
                "http://localhost?scope=",
                "http://localhost?scope=atproto&scope=atproto",
                "http://localhost?redirect_uri=http://localhost/cb",
                "app")) {
            new TestApp(server(), id, "atproto").push().is("400 invalid_client_metadata");
        }
        new TestApp(server(), "http://localhost", "atproto")
                .push("redirect_uri", "http://127.0.0.1:5173/")
                .ok();
    }

    @Test
    void aWrongVerifierRedirectOrKeyUsesUpTheCode() {
        TestApp app = new TestApp(server(), "atproto");
        String callback = consent(app.begin());
        app.redeem(callback, "code_verifier", Randoms.next()).is("400 invalid_grant");
        app.redeem(callback).is("400 invalid_grant");
        app.redeem(consent(app.begin()), "redirect_uri", "http://127.0.0.1:9/other")
                .is("400 invalid_grant");
        callback = consent(app.begin());
        app.dpopKey = TestApp.newKey();
        app.redeem(callback).is("400 invalid_grant");
    }

    @Test
    void aMalformedVerifierSparesTheCodeWhichCanAlsoRevokeItsGrant() {
        TestApp app = new TestApp(server(), "atproto");
        String verifier = Randoms.next();
        String padded = Base64.getEncoder().encodeToString(Sha256.of(verifier.getBytes(UTF_8)));
        String callback = consent(app.begin("code_challenge", padded));
        app.redeem(callback, "code_verifier", "short").is("400 invalid_grant");
        app.redeem(callback, "code_verifier", verifier).ok();
        app.revoke(TestApp.outcome(callback).require("code")).ok();
        app.whoAmI().is("401 invalid_token");
    }

    @Test
    void aReusedCodeEndsItsGrantAndARequestUriWorksOnce() {
        TestApp app = new TestApp(server(), "atproto");
        String page = app.begin();
        String callback = consent(page);
        assertThat(app.redeem(callback).ok().has("refresh_token")).isTrue();
        assertThat(app.whoAmI().ok().has("email")).isFalse();
        app.redeem(callback).is("400 invalid_grant");
        app.whoAmI().is("401 invalid_token");
        assertThat(navigate(page).statusCode()).isEqualTo(400);
    }

    private HttpResponse<String> navigate(String page) {
        return new Visitor(server())
                .get(page, "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Mode", "navigate", "Sec-Fetch-Dest", "document");
    }

    @Test
    void aRequestBelongsToTheFirstBrowserAndAPublicClientIsNeverSilent() {
        TestApp app = new TestApp(server(), "atproto");
        String page = app.begin();
        Client.ok(navigate(page));
        assertThat(TestApp.outcome(Visitor.location(navigate(page))).require("error"))
                .isEqualTo("access_denied");
        assertThat(Visitor.location(navigate(app.beginDirectly("prompt", "none", "response_mode", "fragment"))))
                .startsWith(TestApp.REDIRECT + "#")
                .contains("error=consent_required");
    }

    @Test
    void aDirectRequestIsBoundToTheKeyThatRedeemsIt() {
        TestApp app = new TestApp(server(), "atproto");
        String callback = consent(app.beginDirectly());
        app.dpopKey = TestApp.newKey();
        app.redeem(callback).ok();
        app.whoAmI().ok();
        app.dpopKey = TestApp.newKey();
        app.whoAmI().is("401 invalid_token");
    }

    @Test
    void aReplayedRefreshTokenEndsItsGrant() {
        TestApp app = signIn("atproto");
        JsonNode first = app.tokens;
        JsonNode second = app.refresh().ok();
        app.tokens = first;
        app.refresh().is("400 invalid_grant");
        app.tokens = second;
        app.whoAmI().is("401 invalid_token");
        app.refresh().is("400 invalid_grant");
    }

    @Test
    void aTokenWorksWithNoOtherKey() {
        TestApp app = signIn("atproto");
        as(app.token("access"), TestApp.xrpc(server(), SESSION, null)).is("400 InvalidToken");
        TestApp thief = new TestApp(server(), "atproto");
        thief.tokens = app.tokens;
        assertThat(thief.whoAmI().is("401 invalid_token").header("WWW-Authenticate"))
                .startsWith("DPoP ")
                .contains("error=\"invalid_token\"");
        thief.revoke(app.token("refresh")).ok();
        app.whoAmI().ok();
        thief.refresh().is("400 invalid_grant");
        app.whoAmI().is("401 invalid_token");
    }

    @Test
    void aProofNeedsANonceWorksOnceAndFitsItsRequest() {
        TestApp app = signIn("atproto");
        String token = app.token("access");
        HttpRequest.Builder call = TestApp.xrpc(server(), SESSION, null).header("Authorization", "DPoP " + token);
        Answer challenge = app.send(call, app.proof(call, token, "nonce", null)).is("401 use_dpop_nonce");
        assertThat(challenge.header("WWW-Authenticate")).contains("error=\"use_dpop_nonce\"");
        assertThat(challenge
                        .response()
                        .headers()
                        .allValues("Access-Control-Expose-Headers")
                        .toString())
                .contains("DPoP-Nonce", "WWW-Authenticate");
        app.send(call, app.proof(call, token, "nonce", "stale")).is("401 use_dpop_nonce");
        String proof = app.proof(call, token);
        app.send(call, proof).ok();
        for (String bad : Arrays.asList(
                proof,
                null,
                "no proof",
                app.proof(call, "another token"),
                app.proof(call, token, "htm", "POST"),
                app.proof(call, token, "htu", server() + "/xrpc/other"),
                app.proof(call, token, "iat", 1_000_000_000),
                app.proof(call, token, "jti", null),
                app.proof(call, token).replaceFirst("[^.]+$", proof.substring(proof.lastIndexOf('.') + 1)))) {
            app.send(call, bad).is("401 invalid_dpop_proof");
        }

        HttpRequest.Builder refresh = app.formTo(
                "/oauth/token",
                Map.of("client_id", app.id, "grant_type", "refresh_token", "refresh_token", app.token("refresh")));
        app.send(refresh, null).is("401 invalid_dpop_proof");
        app.send(refresh, app.proof(refresh, null, "nonce", null)).is("400 use_dpop_nonce");
        proof = app.proof(refresh, null);
        app.send(refresh, proof).ok();
        app.send(refresh, proof).is("401 invalid_dpop_proof");
    }

    @Test
    void nothingIsDoneOutsideTheGrant() {
        String rpc = "rpc:" + QUERY + "?aud=" + URLEncoder.encode(service(), UTF_8);
        TestApp app = signIn("atproto repo:" + NOTE + "?action=create blob:audio/* " + rpc);
        app.call(REPO + "createRecord", write(NOTE, "granted")).ok();
        app.call(REPO + "createRecord", write("com.example.other", "a"))
                .is("403 ScopeMissingError", "Missing required scope \"repo:com.example.other?action=create\"");
        app.call(REPO + "putRecord", write(NOTE, "new")).is("403 ScopeMissingError", "repo:" + NOTE + "?action=update");
        app.call(REPO + "deleteRecord", write(NOTE, "granted"))
                .is("403 ScopeMissingError", "repo:" + NOTE + "?action=delete");
        app.call(REPO + "applyWrites", batch(step("create", NOTE, "half"), step("delete", NOTE, "granted")))
                .is("403 ScopeMissingError", "action=delete");
        read(NOTE, "half").is("400 RecordNotFound", "Could not locate record");

        app.call(upload("audio/ogg; codecs=opus", new byte[] {1})).ok();
        app.call(upload("image/png", new byte[] {1})).is("403 ScopeMissingError", "blob:image/png");

        app.call(proxied(QUERY, service())).ok();
        app.call(proxied("com.example.getOther", service()))
                .is("403 ScopeMissingError", "rpc:com.example.getOther?aud=", "%23");
        String asking = "com.atproto.server.getServiceAuth?lxm=" + QUERY + "&aud=";
        app.call(asking + URLEncoder.encode(service(), UTF_8), null).ok();
        app.call(asking + "did:web:other.example.com", null).is("403 ScopeMissingError");
    }

    @Test
    void aPermissionSetIsGrantedAsItsScopesAndFullAccessAllowsAllButChat() {
        TestApp app = signIn("atproto include:fm.plyr.authFullApp");
        assertThat(app.tokens.get("scope").asText())
                .contains("collection=fm.plyr.like")
                .doesNotContain("include:");
        app.call(REPO + "deleteRecord", write("fm.plyr.like", "3kaaaaaaaaaa2")).ok();
        app.call(REPO + "createRecord", write(NOTE, "included")).is("403 ScopeMissingError");

        TestApp full = signIn("atproto transition:generic");
        full.call(REPO + "putRecord", write(NOTE, "full")).ok();
        full.call(upload("text/plain", new byte[] {2})).ok();
        full.call(proxied(QUERY, service())).ok();
        full.call(proxied("chat.bsky.convo.getLog", service())).is("403 ScopeMissingError");
    }

    @Test
    void aPasswordBeginsASession() {
        open("com.atproto.server.createSession", Map.of("identifier", "erin.test", "password", "wrong"))
                .is("401 AuthenticationRequired", "Invalid identifier or password");
        JsonNode session = open(
                        "com.atproto.server.createSession", Map.of("identifier", "Erin.test", "password", PASSWORD))
                .ok();
        String refresh = session.get("refreshJwt").asText();
        Function<String, HttpRequest.Builder> post = name ->
                TestApp.xrpc(server(), "com.atproto.server." + name, null).POST(HttpRequest.BodyPublishers.noBody());
        as(refresh, TestApp.xrpc(server(), SESSION, null)).is("400 InvalidToken");
        as(session.get("accessJwt").asText(), post.apply("refreshSession")).is("400 InvalidToken");
        JsonNode next = as(refresh, post.apply("refreshSession")).ok();
        assertThat(as(next.get("accessJwt").asText(), TestApp.xrpc(server(), SESSION, null))
                        .ok()
                        .get("handle")
                        .asText())
                .isEqualTo("erin.test");
        as(next.get("refreshJwt").asText(), post.apply("deleteSession")).ok();
        as(next.get("refreshJwt").asText(), post.apply("refreshSession")).is("400 ExpiredToken");
        open(SESSION, null).is("401 AuthMissing");
        for (String email : Arrays.asList("erin@example.com", "no address", null)) {
            open(
                            "com.atproto.server.createAccount",
                            with(Map.of("handle", "frank.test", "password", PASSWORD), "email", email))
                    .is("400 InvalidRequest");
        }
    }

    private Answer read(String collection, String rkey) {
        return open(REPO + "getRecord?repo=erin.test&collection=" + collection + "&rkey=" + rkey, null);
    }

    private Map<String, Object> step(String action, String collection, String rkey) {
        return Map.of(
                "$type",
                REPO + "applyWrites#" + action,
                "collection",
                collection,
                "rkey",
                rkey,
                "value",
                Map.of("text", action));
    }

    private Map<String, Object> batch(Object... steps) {
        return Map.of("repo", did.value(), "writes", List.of(steps));
    }

    @Test
    void writesAreCheckedComparedAndListed() {
        String card = "com.example.card";
        JsonNode made = asOwner(REPO + "createRecord", write(card, "a")).ok();
        assertThat(made.get("validationStatus").asText()).isEqualTo("unknown");
        assertThat(open("com.atproto.sync.getLatestCommit?did=" + did, null).ok())
                .isEqualTo(made.get("commit"));
        assertThat(read(card, "a").ok().at("/value/$type").asText()).isEqualTo(card);
        assertThat(asOwner(REPO + "putRecord", write(card, "a")).ok().has("commit"))
                .isFalse();
        assertThat(asOwner(REPO + "deleteRecord", write(card, "absent")).ok()).isEmpty();

        Map<String, Object> edit = write(card, "a", "record", Map.of("text", "two"));
        asOwner(REPO + "putRecord", with(edit, "swapRecord", Json.MAPPER.nullNode()))
                .is("400 InvalidSwap");
        asOwner(REPO + "putRecord", with(edit, "swapCommit", made.get("cid"))).is("400 InvalidSwap");
        asOwner(REPO + "putRecord", with(edit, "swapRecord", made.get("cid"), "swapCommit", made.at("/commit/cid")))
                .ok();
        asOwner(REPO + "deleteRecord", with(edit, "swapRecord", made.get("cid")))
                .is("400 InvalidSwap");
        for (Map<String, Object> bad : List.of(
                write(card, "."),
                write("card", "b"),
                write(card, "b", "record", null),
                write(card, "b", "validate", true),
                write(card, "b", "record", Map.of("$type", NOTE)))) {
            asOwner(REPO + "createRecord", bad).is("400 InvalidRequest");
        }
        asOwner(REPO + "createRecord", write(card, "b", "repo", "alice.test")).is("401 AuthenticationRequired");
        asOwner(REPO + "createRecord", null).is("400 InvalidRequest");
        asOwner(REPO + "putRecord", with(edit, "swapRecord", "no CID")).is("400 InvalidRequest");
        asOwner(REPO + "putRecord", with(edit, "swapCommit", "no CID")).is("400 InvalidRequest");
        asOwner(REPO + "deleteRecord", with(edit, "swapRecord", Json.MAPPER.nullNode()))
                .is("400 InvalidRequest");
        asOwner(
                        REPO + "createRecord",
                        write(NOTE, "odd", "record", Map.of("a", Map.of("$type", "blob"), "b", Map.of("$type", 1))))
                .ok();

        JsonNode applied = asOwner(
                        REPO + "applyWrites",
                        batch(step("create", card, "b"), step("create", card, "c"), step("delete", card, "a")))
                .ok();
        assertThat(applied.findValuesAsText("$type"))
                .map(type -> type.replaceFirst(".*#", ""))
                .containsExactly("createResult", "createResult", "deleteResult");
        Map.of("", "cb", "&reverse=true", "bc", "&limit=1&cursor=c", "b")
                .forEach((options, keys) -> assertThat(
                                open(REPO + "listRecords?repo=" + did + "&collection=" + card + options, null)
                                        .ok()
                                        .findValuesAsText("uri")
                                        .stream()
                                        .map(uri -> uri.replaceFirst(".*/", ""))
                                        .collect(joining()))
                        .isEqualTo(keys));
        for (String bad : List.of(
                "repo.listRecords?limit=101&repo=" + did + "&collection=" + card,
                "repo.listRecords?reverse=yes&repo=" + did + "&collection=" + card,
                "sync.listRepos?limit=1001",
                "sync.getBlocks?did=" + did)) {
            open("com.atproto." + bad, null).is("400 InvalidRequest");
        }
        JsonNode repo = open(REPO + "describeRepo?repo=erin.test", null).ok();
        assertThat(repo.at("/didDoc/id").asText()).isEqualTo(did.value());
        assertThat(repo.get("collections").toString()).contains(card);
        open(REPO + "describeRepo?repo=nobody.test", null).is("400 RepoNotFound", "Could not find repo");
        open(REPO + "listRecords?repo=nobody.test&collection=" + card, null)
                .is("400 InvalidRequest", "Could not find repo");
        open("com.atproto.identity.resolveHandle?handle=nobody.test", null)
                .is("400 HandleNotFound", "Unable to resolve handle");
    }

    @Test
    void aFileIsServedWhileARecordNamesIt() {
        ObjectNode blob = (ObjectNode)
                as(bearer, upload("text/plain", "a file".getBytes(UTF_8))).ok().get("blob");
        String cid = blob.at("/ref/$link").asText();
        String fetch = "com.atproto.sync.getBlob?did=" + did + "&cid=" + cid;
        open(fetch, null).is("400 InvalidRequest");

        Function<JsonNode, Answer> naming =
                file -> asOwner(REPO + "putRecord", write(NOTE, "file", "record", Map.of("file", file)));
        naming.apply(blob.deepCopy().put("size", 1)).is("400 InvalidSize");
        naming.apply(blob.deepCopy().put("mimeType", "text/html")).is("400 InvalidMimeType");
        naming.apply(blob.deepCopy()
                        .set(
                                "ref",
                                Json.MAPPER.valueToTree(Map.of(
                                        "$link",
                                        Cid.ofBlob(Bytes.wrap(new byte[3])).toString()))))
                .is("400 BlobNotFound");
        naming.apply(blob).ok();
        Answer served = open(fetch, null);
        assertThat(served.response().body()).isEqualTo("a file");
        assertThat(served.header("Content-Type")).startsWith("text/plain");
        assertThat(served.header("Content-Security-Policy")).contains("sandbox");
        assertThat(open("com.atproto.sync.listBlobs?did=" + did, null)
                        .ok()
                        .at("/cids/0")
                        .asText())
                .isEqualTo(cid);
        asOwner(
                        REPO + "putRecord",
                        write(
                                NOTE,
                                "twin",
                                "record",
                                Map.of("file", blob.deepCopy().put("size", 1))))
                .ok();
        asOwner(REPO + "deleteRecord", write(NOTE, "file")).ok();
        assertThat(open(fetch, null).response().body()).isEqualTo("a file");
        asOwner(REPO + "putRecord", write(NOTE, "twin")).ok();
        open(fetch, null).is("400 InvalidRequest");
        naming.apply(blob).is("400 BlobNotFound");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        image/png              | %89PNG%0D%0A%1A%0A~~~%0DIHDR~~~~~~~~~~~~~~~~~~~~~IDAT
        image/jpeg             | %FF%D8%FF
        image/gif              | GIF89a
        image/webp             | RIFF~~~~WEBP
        image/avif             | ~~~~ftypavif
        image/heic             | ~~~~ftypheic
        audio/wav              | RIFF~~~~WAVE
        audio/flac             | fLaC
        audio/aac              | %FF%F1
        audio/mpeg             | %FF%FB
        audio/mpeg             | ID3%04~~~~~%03tag%FF%FB
        audio/ogg; codecs=opus | OggS~~~~~~~~~~~~~~~~~~~~~~~~OpusHead
        audio/ogg              | OggS~~~~~~~~~~~~~~~~~~~~~~~~%01vorbis
        audio/x-m4a            | ~~~~ftypM4A+
        video/quicktime        | ~~~~ftypqt++
        video/mp4              | ~~~~ftypisom
        video/webm             | %1AE%DF%A3%87B%82%84webm
        application/pdf        | %25PDF
        application/xml        | <?xml+version
        a/claim                | ID3%04~~~~~%03tag
        """)
    void anUploadsTypeIsToldFromItsBytes(String type, String start) {
        byte[] file = Arrays.copyOf(
                URLDecoder.decode(start.replace("~", "%00"), StandardCharsets.ISO_8859_1)
                        .getBytes(StandardCharsets.ISO_8859_1),
                100);
        assertThat(as(bearer, upload("a/claim", file)).ok().at("/blob/mimeType").asText())
                .isEqualTo(type);
    }

    @Test
    void theProxyAndServiceTokensRefuseWhatMakesNoSense() {
        String known = service().replaceFirst("#.*", "");
        for (String target : List.of(
                known,
                "#appview",
                known + "#",
                known + "#a#b",
                known + "#unknown",
                "did:plc:aaaaaaaaaaaaaaaaaaaaaaaa#appview")) {
            as(bearer, proxied(QUERY, target)).is("400 InvalidRequest");
        }
        asOwner(QUERY, null).is("400 InvalidRequest");
        new Answer(Client.send(proxied(QUERY, service()))).is("401 AuthMissing");
        String asking = "com.atproto.server.getServiceAuth?aud=" + URLEncoder.encode(known, UTF_8);
        assertThat(ServiceToken.parse(asOwner(asking, null).ok().get("token").asText())
                        .audience())
                .isEqualTo(known);
        for (String audience : List.of("did:key:abc", "did:plc:short", "did:web:example.com:path")) {
            asOwner("com.atproto.server.getServiceAuth?aud=" + audience, null).is("400 InvalidRequest");
        }
        asOwner(asking + "&exp=1000", null).is("400 BadExpiration");
        asOwner(asking + "&lxm=" + QUERY + "&exp=9000000000", null).is("400 BadExpiration");
        asOwner(asking + "&lxm=" + SESSION, null).is("400 InvalidRequest");
    }
}
