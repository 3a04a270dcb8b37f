package dev.weir.cli.viewers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.crypto.Curve;
import dev.weir.atproto.crypto.PrivateKey;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.identity.Lookup;
import dev.weir.atproto.identity.ServiceDocument;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.tokens.ServiceToken;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.lexicons.app.Bundled;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.service.Service;
import java.math.BigInteger;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.util.BigIntegers;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Callers who come with a token, as a PDS sends them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ServiceTokenTest {
    private static final String METHOD = "dev.weir.music.getLatestTracks";
    private static final String ENTRY = "com.whtwnd.blog.entry";
    private static final String GET_RECORD = "com.atproto.repo.getRecord";
    private static final BigInteger SECP256K1_ORDER =
            CustomNamedCurves.getByName("secp256k1").getN();

    private final TestNetwork net = new TestNetwork();
    private final TestWeir weir = new TestWeir();
    private final Did ana = net.signUp("ana");
    private final Did bo = net.signUp("bo");
    private Client client;
    private String service;
    private RecordUri track;
    private RecordUri like;
    private RecordUri draft;

    /** A token of ana's that is good until a test changes it. */
    private final class Token {
        final ObjectNode header =
                Json.MAPPER.createObjectNode().put("typ", "JWT").put("alg", "ES256K");
        final ObjectNode claims = Json.MAPPER
                .createObjectNode()
                .put("iss", ana.value())
                .put("aud", service)
                .put("lxm", METHOD)
                .put("jti", UUID.randomUUID().toString())
                .put("exp", Instant.now().plusSeconds(600).getEpochSecond());
        PrivateKey key = TestNetwork.key("ana");
        UnaryOperator<byte[]> signature = bytes -> bytes;
        UnaryOperator<String> authorization = text -> "Bearer " + text;

        HttpResponse<String> send() {
            String input = encode(header.toString().getBytes(UTF_8))
                    + '.'
                    + encode(claims.toString().getBytes(UTF_8));
            String text = input
                    + '.'
                    + encode(signature.apply(
                            key.sign(Bytes.wrap(input.getBytes(UTF_8))).toArray()));
            return Client.send(
                    HttpRequest.newBuilder(client.url(METHOD)).header("Authorization", authorization.apply(text)));
        }
    }

    private static String encode(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }

    @BeforeAll
    void start() {
        track = net.create(
                bo,
                "fm.plyr.track",
                Json.record("{'title':'T','artist':'A','fileType':'mp3','createdAt':'2025-06-01T12:00:00Z'}"));
        like = net.create(
                ana,
                "fm.plyr.like",
                Json.record(
                        "{'subject':{'uri':'%s','cid':'%s'},'createdAt':'2025-06-01T12:00:00Z'}",
                        track, Cid.ofBlob(Bytes.wrap(new byte[1]))));
        draft = net.create(ana, ENTRY, Json.record("{'content':'unfinished','isDraft':true}"));
        client = weir.start(
                TestWeir.settingsFor(net.url()),
                TestWeir.music(),
                Bundled.apps().get("blog"));
        client.awaitCaughtUp(net.network.lastSeq());
        service = client.status().at("/service/did").asText();
    }

    @AfterAll
    void stop() {
        weir.close();
        net.close();
    }

    private static Arguments row(String name, String error, Consumer<Token> change) {
        return Arguments.of(name, error, change);
    }

    Stream<Arguments> refused() {
        return Stream.of(
                row(
                        "two parts",
                        "BadJwt",
                        token -> token.authorization = text -> "Bearer " + text.substring(0, text.lastIndexOf('.'))),
                row("no JWT", "BadJwt", token -> token.authorization = text -> "Bearer a.b.c"),
                row("nothing", "BadJwt", token -> token.authorization = text -> "Bearer"),
                row("another scheme", "BadJwt", token -> token.authorization = text -> "DPoP " + text),
                row("alg none", "BadJwt", token -> token.header.put("alg", "none")),
                row("alg a number", "BadJwt", token -> token.header.put("alg", 7)),
                row("no iss", "BadJwt", token -> token.claims.remove("iss")),
                row(
                        "aud a list",
                        "BadJwt",
                        token -> token.claims.putArray("aud").add(service)),
                row("exp a string", "BadJwt", token -> token.claims.put("exp", "99999999999")),
                row("an access token", "BadJwtType", token -> token.header.put("typ", "at+jwt")),
                row("a refresh token", "BadJwtType", token -> token.header.put("typ", "refresh+jwt")),
                row("a proof", "BadJwtType", token -> token.header.put("typ", "dpop+jwt")),
                row(
                        "expired",
                        "JwtExpired",
                        token -> token.claims.put("exp", Instant.now().getEpochSecond() - 1)),
                row("another audience", "BadJwtAudience", token -> token.claims.put("aud", "did:web:other.test")),
                row("a longer DID", "BadJwtAudience", token -> token.claims.put("aud", service + "0")),
                row(
                        "another service of the DID",
                        "BadJwtAudience",
                        token -> token.claims.put("aud", service + "#atproto_labeler")),
                row(
                        "another method",
                        "BadJwtLexiconMethod",
                        token -> token.claims.put("lxm", "dev.weir.music.getTrack")),
                row("no method", "BadJwtLexiconMethod", token -> token.claims.remove("lxm")),
                row("iss a handle", "BadJwtIss", token -> token.claims.put("iss", "ana.test")),
                row("iss with a fragment", "BadJwtIss", token -> token.claims.put("iss", ana + "#atproto_labeler")),
                row("iss unknown", "BadJwtIss", token -> token.claims.put("iss", "did:plc:" + "a".repeat(24))),
                row("another kid", "BadJwtIss", token -> token.header.put("kid", "#atproto_label")),
                row("another key", "BadJwtSignature", token -> token.key = TestNetwork.key("bo")),
                row("alg of another curve", "BadJwtSignature", token -> token.header.put("alg", "ES256")),
                row("alg of a shared secret", "BadJwtSignature", token -> token.header.put("alg", "HS256")),
                row(
                        "a short signature",
                        "BadJwtSignature",
                        token -> token.signature = bytes -> Arrays.copyOf(bytes, 63)),
                row("a signature of zeros", "BadJwtSignature", token -> token.signature = bytes -> new byte[64]));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("refused")
    void aBadTokenIsA401EvenWhereAStrangerIsAnswered(String name, String error, Consumer<Token> change) {
        Token token = new Token();
        change.accept(token);
        assertRefused(token.send(), error);
    }

    private static void assertRefused(HttpResponse<String> answer, String error) {
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(401);
        assertThat(Json.parse(answer.body()).get("error").asText()).isEqualTo(error);
        assertThat(answer.headers().firstValue("WWW-Authenticate")).isPresent();
    }

    private static byte[] withHighS(byte[] signature) {
        BigIntegers.asUnsignedByteArray(
                SECP256K1_ORDER.subtract(new BigInteger(1, signature, 32, 32)), signature, 32, 32);
        return signature;
    }

    Stream<Consumer<Token>> accepted() {
        return Stream.of(
                token -> {},
                token -> token.claims.put("aud", service + "#appview"),
                token -> token.header.put("kid", "#atproto"),
                token -> token.header.remove("typ"),
                token -> token.claims.remove("jti"),
                token -> token.claims.put("exp", 1e30),
                token -> token.signature = ServiceTokenTest::withHighS,
                token -> token.authorization = text -> "bearer  " + text);
    }

    @ParameterizedTest(name = "form {index}")
    @MethodSource("accepted")
    void aGoodTokenBringsTheViewersStateAndKeepsItOutOfCaches(Consumer<Token> change) {
        Token token = new Token();
        change.accept(token);
        HttpResponse<String> answer = token.send();
        assertThat(Json.parse(Client.ok(answer)).at("/items/0/viewerLike").asText())
                .isEqualTo(like.toString());
        assertThat(answer.headers().firstValue("Cache-Control")).hasValue("private, no-store");
        assertThat(answer.headers().firstValue("Vary").orElseThrow()).contains("Authorization", "Cookie");
    }

    @Test
    void aTokenWorksOnceEvenWithItsSignaturesTwin() {
        Token token = new Token();
        Client.ok(token.send());
        assertRefused(token.send(), "JwtReplayed");
        token.signature = ServiceTokenTest::withHighS;
        assertRefused(token.send(), "JwtReplayed");
    }

    @Test
    void nobodyGetsAnothersStateOrDrafts() {
        assertThat(Client.ok(client.callAs(ana, "ana", "dev.weir.blog.getMyEntries")))
                .contains("unfinished");
        assertThat(Client.ok(client.callAs(bo, "bo", "dev.weir.blog.getMyEntries")))
                .doesNotContain("unfinished");
        assertThat(client.call("dev.weir.blog.getMyEntries").statusCode()).isEqualTo(401);
        assertThat(Client.ok(client.callAs(bo, "bo", METHOD)))
                .contains(track.toString())
                .doesNotContain("viewerLike");
        assertThat(Client.ok(client.call(METHOD))).contains(track.toString()).doesNotContain("viewerLike");
    }

    private long lookupsOf(Did did) {
        return net.requests.stream()
                .filter(request -> request.path().equals("/" + did))
                .count();
    }

    @Test
    void c5AKeyThatRotatesUnannouncedCostsOneLookUpAndThenTheOldOneIsRefused() {
        Did cy = net.signUp("cy");
        Client.ok(client.callAs(cy, "cy", METHOD));
        PrivateKey next = new PrivateKey(Curve.P256, TestNetwork.key("next").secret());
        net.network.rotateKey(cy, next);
        long before = lookupsOf(cy);
        for (int i = 0; i < 3; i++) {
            String token = ServiceToken.sign(next, cy, service, new Nsid(METHOD), Instant.now());
            Client.ok(
                    Client.send(HttpRequest.newBuilder(client.url(METHOD)).header("Authorization", "Bearer " + token)));
        }
        assertThat(lookupsOf(cy)).isEqualTo(before + 1);
        assertRefused(client.callAs(cy, "cy", METHOD), "BadJwtSignature");
    }

    @Test
    void forgedTokensDoNotEachCostTheDirectoryALookUp() {
        Did di = net.signUp("di");
        for (int i = 0; i < 40; i++) {
            assertRefused(client.callAs(di, "forger", METHOD), "BadJwtSignature");
        }
        assertThat(lookupsOf(di)).isBetween(1L, 20L);
        Client.ok(client.callAs(di, "di", METHOD));
    }

    @Test
    void aLookUpThatHangsHoldsNoWorkerAndOneThatFailsSignsNobodyOut() {
        Did ed = net.signUp("ed");
        CompletableFuture<Response> directory = new CompletableFuture<>();
        net.intercept(request -> request.path().equals("/" + ed) ? directory.join() : null);
        try {
            List<CompletableFuture<HttpResponse<String>>> waiting = Stream.generate(
                            () -> client.token(ed, "ed", METHOD))
                    .limit(40)
                    .map(token -> CompletableFuture.supplyAsync(
                            () -> Client.send(HttpRequest.newBuilder(client.url(METHOD))
                                    .header("Authorization", "Bearer " + token)),
                            work -> Threads.start("caller", work)))
                    .toList();
            Client.eventually().until(() -> lookupsOf(ed) > 0);
            Client.ok(client.callAs(ana, "ana", METHOD));
            assertThat(waiting).noneMatch(CompletableFuture::isDone);
            directory.complete(HttpError.unavailable("down").toResponse());
            assertThat(waiting)
                    .allSatisfy(call -> assertThat(call.join().statusCode()).isEqualTo(503));
        } finally {
            directory.complete(null);
            net.intercept(request -> null);
        }
    }

    @Test
    void theDidDocumentLeadsHereAndHasTheServicesKey() {
        Lookup<ServiceDocument> document = ServiceDocument.parse(
                new Did(service), Json.parse(Client.ok(Client.get(client.api() + "/.well-known/did.json"))));
        assertThat(document)
                .isEqualTo(new Lookup.Found<>(new ServiceDocument(
                        new Did(service),
                        Map.of("atproto", Service.signingKey(weir.keys()).publicKey()),
                        List.of(new ServiceDocument.Endpoint("appview", "WeirAppView", client.api())))));
    }

    private static Object[] naming(Object repo, RecordUri uri, Object... more) {
        return Stream.concat(
                        Stream.of("repo", repo, "collection", uri.collection(), "rkey", uri.rkey()), Stream.of(more))
                .toArray();
    }

    private static void assertNotFound(HttpResponse<String> answer) {
        assertThat(answer.statusCode()).isEqualTo(400);
        assertThat(answer.body()).contains("RecordNotFound");
    }

    @Test
    void getRecordGivesWhatIsVisibleByDidOrHandleAndNoOtherVersion() {
        JsonNode record = client.query(GET_RECORD, naming(bo, track));
        assertThat(record.get("uri").asText()).isEqualTo(track.toString());
        assertThat(record.get("cid").asText()).isEqualTo(net.cids().get(track.toString()));
        assertThat(record.at("/value/title").asText()).isEqualTo("T");
        assertThat(client.query(
                        GET_RECORD,
                        naming(" @Bo.Test", track, "cid", record.get("cid").asText())))
                .isEqualTo(record);
        assertNotFound(
                client.call(GET_RECORD, naming(bo, track, "cid", net.cids().get(like.toString()))));
        assertNotFound(client.call(GET_RECORD, naming(ana, track)));
        assertNotFound(client.call(GET_RECORD, naming("nobody.test", track)));
        assertNotFound(client.call(GET_RECORD, "repo", bo, "collection", "test.not.indexed", "rkey", "a"));
        assertThat(client.call(GET_RECORD, "repo", bo).body()).contains("collection is required");
    }

    @Test
    void getRecordGivesADraftOnlyToItsAuthorAndNothingOfAnInactiveAccount() {
        assertNotFound(client.call(GET_RECORD, naming(ana, draft)));
        assertNotFound(client.callAs(bo, "bo", GET_RECORD, naming(ana, draft)));
        assertThat(Client.ok(client.callAs(ana, "ana", GET_RECORD, naming(ana, draft))))
                .contains("unfinished");

        Did flo = net.signUp("flo");
        RecordUri entry = net.create(flo, ENTRY, Json.record("{'content':'finished'}"));
        client.awaitCaughtUp(net.network.lastSeq());
        Client.ok(client.call(GET_RECORD, naming(flo, entry)));
        net.setStatus(flo, AccountStatus.DEACTIVATED);
        client.awaitCaughtUp(net.network.lastSeq());
        assertNotFound(client.call(GET_RECORD, naming(flo, entry)));
    }
}
