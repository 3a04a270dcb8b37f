package dev.weir.cli.writes;

import static dev.weir.cli.writes.Stage.MUSIC;
import static dev.weir.cli.writes.Stage.POLLS;
import static dev.weir.cli.writes.Stage.SOME_CID;
import static dev.weir.cli.writes.Stage.TIME;
import static dev.weir.cli.writes.Stage.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.NodeProject;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Program;
import dev.weir.cli.limits.Wire;
import dev.weir.cli.settings.SecretFile;
import dev.weir.cli.signin.Visitor;
import dev.weir.cli.writes.Stage.User;
import dev.weir.ingest.Backfill;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Response;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The write procedures, from a viewer's cookie to their PDS and back into the tables. */
class ProceduresTest {
    private static final String LIKE = "{'record':{'subject':{'uri':'%s','cid':'%s'},'createdAt':'%s'}}";
    private static final String TRACK = "{'title':'%s','artist':'A','fileType':'mp3','createdAt':'" + TIME + "'}";

    private static Stage stage;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        stage = new Stage(folder);
    }

    @AfterEach
    void behave() {
        stage.pds.intercept(request -> null);
        stage.pds.namesCommits(true);
        stage.pds.auth.reset();
    }

    @AfterAll
    static void stop() {
        stage.close();
    }

    private static JsonNode like(User user, RecordUri track) {
        return user.write("likes.create", LIKE, track, SOME_CID, Instant.now().truncatedTo(ChronoUnit.MILLIS));
    }

    private static String uri(JsonNode written) {
        return written.get("uri").asText();
    }

    private static List<JsonNode> atOnce(int count, IntFunction<JsonNode> call) {
        ExecutorService threads = Executors.newFixedThreadPool(count);
        try {
            return IntStream.range(0, count)
                    .mapToObj(i -> CompletableFuture.supplyAsync(() -> call.apply(i), threads))
                    .toList()
                    .stream()
                    .map(CompletableFuture::join)
                    .toList();
        } finally {
            threads.shutdown();
        }
    }

    @Test
    void aWriteThatSaysIndexedIsInTheVeryNextReadOnAnyInstance() {
        RecordUri track = stage.newTrack();
        User user = stage.newUser(MUSIC);
        String query = "/xrpc/dev.weir.music.getTrack?uri=" + track;
        Predicate<JsonNode> isIndexed =
                written -> written.get("status").asText().equals("indexed");

        JsonNode liked = Client.eventually().until(() -> like(user, track), isIndexed);
        HttpResponse<String> next = user.at(stage.second).visitor().get(query);
        assertThat(Json.parse(next.body()).get("likeCount").intValue()).isOne();
        assertThat(Json.parse(next.body()).get("viewerLike").asText()).isEqualTo(uri(liked));
        assertThat(next.headers().firstValue("Atproto-Repo-Rev"))
                .contains(liked.get("rev").asText());
        assertThat(liked.at("/commit/rev")).isEqualTo(liked.get("rev"));
        assertThat(stage.net.cids()).containsEntry(uri(liked), liked.get("cid").asText());

        Client.eventually().until(() -> user.write("likes.delete", "{'uri':'%s'}", uri(liked)), isIndexed);
        JsonNode after = Json.parse(user.visitor().get(query).body());
        assertThat(after.get("likeCount").intValue()).isZero();
        assertThat(after.has("viewerLike")).isFalse();
        assertThat(user.write("likes.delete", "{'uri':'%s'}", uri(liked))
                        .get("changed")
                        .booleanValue())
                .isFalse();
        assertThat(uri(like(user, track))).isNotEqualTo(uri(liked));
    }

    @Test
    void likingManyTimesAtOnceOnTwoInstancesMakesOneLike() {
        RecordUri track = stage.newTrack();
        User user = stage.newUser(MUSIC);

        List<JsonNode> answers = atOnce(12, i -> like(i % 2 == 0 ? user : user.at(stage.second), track));

        assertThat(answers.stream().map(ProceduresTest::uri).distinct()).hasSize(1);
        assertThat(answers)
                .filteredOn(answer -> answer.get("changed").booleanValue())
                .hasSize(1);
        user.read(answers.get(0), "getTrack?uri=" + track);
        assertThat(uri(like(user, track))).isEqualTo(uri(answers.get(0)));
        assertThat(stage.records(user)).isOne();
        assertThat(stage.client.likes(track)).isOne();
    }

    @Test
    void aWriteThatTheRelayLosesIsPendingAndNotInTheTablesAndIsNotMadeAgain() {
        RecordUri track = stage.newTrack();
        Did did = stage.newAccount();
        RecordUri old = stage.net.quietly(new RecordUri(did, stage.net.newPath("fm.plyr.track")), Stage.track("Old"));
        User user = stage.signIn(did, MUSIC);
        Client.eventually()
                .until(() -> stage.client.cids().containsKey(old.toString())); // or the backfill would find the like
        stage.pds.loseFrames(true);
        try {
            CompletableFuture<JsonNode> first = CompletableFuture.supplyAsync(() -> like(user, track));
            Client.eventually().until(() -> stage.records(user) == 2);
            JsonNode again = like(user.at(stage.second), track);

            assertThat(List.of(first.join(), again)).allSatisfy(answer -> {
                assertThat(answer.get("status").asText()).isEqualTo("pending");
                assertThat(uri(answer)).isEqualTo(uri(again));
            });
        } finally {
            stage.pds.loseFrames(false);
        }
        assertThat(stage.records(user)).isEqualTo(2);
        assertThat(stage.client.likes(track)).isZero();
    }

    @Test
    void aWriteWhoseAnswerIsLostCanBeSentAgain() {
        RecordUri track = stage.newTrack();
        User user = stage.newUser(MUSIC);
        stage.pds.intercept(request -> {
            Response answer = request.path().endsWith("createRecord") ? stage.pds.answer(request) : null;
            return answer == null || answer.status() != 200
                    ? answer
                    : Response.of(200, "text/html", Bytes.wrap(new byte[9]));
        });
        assertRefused(
                user.call("likes.create", LIKE, track, SOME_CID, TIME),
                502,
                "UpstreamFailure",
                "may have made the write");

        assertThat(like(user, track).get("changed").booleanValue()).isFalse();
        assertThat(stage.records(user)).isOne();
    }

    @Test
    void aFirstSignInFetchesOlderLikesWhichAreNotRepeatedAndAreAllTakenBackTogether() {
        RecordUri track = stage.newTrack();
        Did did = stage.newAccount();
        MapValue like = Json.record("{'subject':{'uri':'%s','cid':'%s'},'createdAt':'%s'}", track, SOME_CID, TIME);
        stage.net.quietly(new RecordUri(did, stage.net.newPath("fm.plyr.like")), like);
        RecordUri newer = stage.net.quietly(new RecordUri(did, stage.net.newPath("fm.plyr.like")), like);

        User user = stage.signIn(did, MUSIC);
        Client.eventually()
                .untilAsserted(() -> assertThat(stage.client.cids().keySet())
                        .filteredOn(uri -> uri.contains(did.value()))
                        .hasSize(2));

        assertThat(uri(like(user, track))).isEqualTo(newer.toString());
        JsonNode unliked =
                user.write("likes.delete", "{'rkey':'%s'}", newer.path().rkey());
        assertThat(user.read(unliked, "getTrack?uri=" + track).get("likeCount").intValue())
                .isZero();
        assertThat(stage.records(user)).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {404, 500})
    void writesGoOnAtAPdsThatAnswersNoQuestionAndNamesNoCommit(int status) {
        RecordUri track = stage.newTrack();
        User user = stage.newUser(MUSIC);
        stage.pds.namesCommits(status == 500);
        stage.pds.intercept(request -> request.path().matches(".*\\.(getRecord|getLatestCommit)")
                ? Response.of(status, "text/html", Bytes.wrap(new byte[9]))
                : null);
        // A busy machine may use up a write's wait for the tables, and then it is sent again.
        Function<Supplier<JsonNode>, JsonNode> untilIndexed = write -> Client.eventually()
                .ignoreExceptionsInstanceOf(AssertionError.class)
                .until(write::get, written -> written.get("status").asText().equals("indexed"));

        List<JsonNode> likes =
                atOnce(4, i -> untilIndexed.apply(() -> like(i % 2 == 0 ? user : user.at(stage.second), track)));
        JsonNode again = untilIndexed.apply(() -> like(user, track));
        assertThat(likes).extracting(ProceduresTest::uri).containsOnly(uri(again));
        assertThat(again.get("changed").booleanValue()).isFalse();
        assertThat(user.read(again, "getTrack?uri=" + track).get("viewerLike")).isEqualTo(again.get("uri"));
        assertThat(stage.records(user)).isOne();

        // The table still has a like that is gone, and must not keep the next from being made.
        stage.net.quietly(RecordUri.parse(uri(again)), null);
        like(user, track);
        assertThat(stage.records(user)).isOne();

        for (int times = 0; times < 2; times++) {
            untilIndexed.apply(() -> user.write("likes.delete", "{'uri':'%s'}", uri(again)));
            assertThat(stage.client.likes(track)).isZero();
        }
        String create = "{'rkey':'3kaaaaaaaaaa2','record':" + TRACK + "}";
        user.write("tracks.create", create, "First");
        untilIndexed.apply(() -> user.write("tracks.put", create, "Second"));
        assertRefused(user.call("tracks.create", create, "Third"), 409, "RecordExists", "3kaaaaaaaaaa2");
    }

    @Test
    void aNewStatusOrAChangedVoteIsNotSwallowed() {
        User user = stage.newUser(POLLS);
        user.write("moods.create", "{'record':{'text':'same'}}");
        JsonNode mood = user.write("moods.create", "{'record':{'text':'same'}}");
        assertThat(uri(user.read(mood, "getMood?actor=" + user.did()))).isEqualTo(uri(mood));
        assertThat(stage.records(user)).isEqualTo(2);

        for (int choice : new int[] {1, 2, 2, 1}) {
            JsonNode vote = user.write("poll-votes.create", "{'record':{'poll':'p','choice':%s}}", choice);
            assertThat(user.read(vote, "getVote?poll=p&actor=" + user.did())
                            .at("/record/choice")
                            .intValue())
                    .isEqualTo(choice);
        }
        assertThat(stage.records(user)).isEqualTo(5);
    }

    @Test
    void aPutOrADeleteWithAStaleVersionChangesNothing() {
        User user = stage.newUser(MUSIC);
        JsonNode first = user.write("tracks.create", "{'record':" + TRACK + "}", "First");
        String cid = first.get("cid").asText();
        String put = "{'uri':'%s','swapRecord':%s,'record':" + TRACK + "}";

        JsonNode second = user.write("tracks.put", put, uri(first), '"' + cid + '"', "Second");

        assertRefused(user.call("tracks.put", put, uri(first), '"' + cid + '"', "Third"), 400, "InvalidSwap", "PDS");
        assertRefused(user.call("tracks.put", put, uri(first), null, "Third"), 400, "InvalidSwap", "PDS");
        assertRefused(
                user.call("tracks.delete", "{'uri':'%s','swapRecord':'%s'}", uri(first), cid),
                400,
                "InvalidSwap",
                "PDS");
        String key = uri(first).replaceFirst(".*/", "");
        assertRefused(
                user.call("tracks.create", "{'rkey':'%s','record':" + TRACK + "}", key, "Third"),
                409,
                "RecordExists",
                key);
        JsonNode view = user.read(second, "getTrack?uri=" + uri(first));
        assertThat(view.at("/record/title").asText()).isEqualTo("Second");
        assertThat(view.get("cid")).isEqualTo(second.get("cid"));
    }

    @Test
    void anAppThatAllowsOnlyUpdatesCannotCreateByPut() {
        User user = stage.newUser(POLLS);
        assertRefused(user.call("cards.put", "{'record':{'text':'new'}}"), 403, "WriteNotAllowed", "would create");

        RecordUri card = new RecordUri(user.did(), RepoPath.parse("test.polls.card/self"));
        stage.net.put(card, Json.record("{'text':'old'}"));
        assertThat(uri(user.write("cards.put", "{'record':{'text':'new'}}"))).isEqualTo(card.toString());
    }

    @Test
    void whatWeirCanRefuseNeverReachesThePds() {
        User user = stage.newUser(MUSIC);
        RecordUri foreign = stage.newTrack();
        stage.net.requests.clear();
        String valid = "{'record':" + TRACK.formatted("T");

        assertRefused(user.call("tracks.create", "{'record':{'title':'T'}}"), 400, "InvalidRecord", "artist");
        assertRefused(user.call("tracks.create", valid + ",'rkey':'not-a-tid'}"), 400, "InvalidRecord", "key");
        assertRefused(user.call("tracks.create", "{'$type':'fm.plyr.like'}"), 400, "InvalidRecord", "$type");
        assertRefused(
                user.call("tracks.create", "{'record':{'duration':1.5}}"), 400, "InvalidRequest", "cannot be read");
        assertRefused(user.call("tracks.create", "{'record':"), 400, "InvalidRequest", "cannot be read");
        assertRefused(user.call("tracks.create", ""), 400, "InvalidRequest", "needs a record");
        assertRefused(user.call("tracks.put", valid + ",'swap':null}"), 400, "InvalidRequest", "swapRecord");
        assertRefused(user.call("tracks.put", valid + "}"), 400, "InvalidRequest", "rkey");
        assertRefused(user.call("tracks.delete", "{'uri':'%s'}", foreign), 403, "WriteNotAllowed", "their own");
        assertRefused(
                user.call("likes.delete", "{'uri':'at://%s/fm.plyr.track/a'}", user.did()),
                400,
                "InvalidRequest",
                "fm.plyr.like");
        assertRefused(user.call("likes.put", "{}"), 403, "WriteNotAllowed", "no update in likes");
        assertRefused(user.call("bsky_profiles.create", "{}"), 403, "WriteNotAllowed", "under writes");
        assertRefused(user.call("like.create", "{}"), 501, "MethodNotImplemented", "likes.create");
        assertRefused(user.visitor().get("/xrpc/dev.weir.music.likes.create"), 405, "InvalidRequest", "POST");
        String create = "/xrpc/dev.weir.music.tracks.create";
        String body = (valid + "}").replace('\'', '"');
        assertRefused(
                new Visitor(stage.client.api()).post(create, body), 401, "AuthenticationRequired", "/oauth/login");
        assertRefused(
                user.visitor().post(create, body, "Origin", "https://elsewhere.test"),
                403,
                "ForbiddenOrigin",
                "--allow-origin");

        assertThat(stage.net.requests).noneMatch(request -> request.path().contains("atproto.repo."));
        assertThat(stage.client.metric("weir_api_requests_total{method=\"write\",status=\"400\"}"))
                .isPositive();
        Client.ok(user.visitor().post(create, "\uFEFF" + body + "\r\n"));
    }

    @Test
    void aMissingScopeIsNamedWithTheWayToAskForIt() throws IOException {
        stage.pds.auth.grantOnly(asked -> "atproto repo:fm.plyr.like?action=create blob:audio/ogg");
        User user = stage.newUser(MUSIC);
        String liked = uri(like(user, stage.newTrack()));

        String scope = "repo:fm.plyr.like?action=delete";
        JsonNode refusal =
                assertRefused(user.call("likes.delete", "{'uri':'%s'}", liked), 403, "ScopeMissingError", scope);
        assertThat(refusal.get("scope").asText()).isEqualTo(scope);
        assertRefused(upload(user, "audio/mpeg", new byte[1]), 403, "ScopeMissingError", "blob:audio/mpeg");

        String otherName = "localhost:" + stage.client.api().getPort();
        headOnly("likes.delete", user.visitor().cookieHeader(), "application/json", 2)
                .isRefusal(403, "ScopeMissingError", "http://" + otherName + "/oauth/login?app=music");

        stage.pds.auth.grantOnly(asked -> asked);
        Visitor visitor = user.visitor();
        visitor.get(visitor.callbackOf(visitor.get(refusal.get("login").asText() + "&handle=" + user.did())));
        user.write("likes.delete", "{'uri':'%s'}", liked);
        assertThat(stage.records(user)).isZero();
    }

    @Test
    void thePdsOwnRefusalsKeepTheirMeaning() {
        User user = stage.newUser(POLLS);
        Function<HttpError, HttpResponse<String>> refusedWith = error -> {
            stage.pds.intercept(request -> request.path().endsWith("createRecord") ? error.toResponse() : null);
            return user.call("moods.create", "{'record':{}}");
        };

        HttpResponse<String> limited =
                refusedWith.apply(new HttpError(429, "Slow", "Wait").withHeaders(Map.of("Retry-After", "2")));
        assertRefused(limited, 429, "RateLimitExceeded", "Wait");
        assertThat(limited.headers().firstValue("Retry-After")).isPresent();
        assertRefused(
                refusedWith.apply(new HttpError(401, "AccountDeactivated", "Gone")), 403, "AccountDeactivated", "Gone");
        assertRefused(refusedWith.apply(new HttpError(500, "Oops", "Broken")), 502, "UpstreamFailure", "Broken");
        assertThat(user.visitor().session().get("did").asText())
                .isEqualTo(user.did().value());
    }

    private static HttpResponse<String> upload(User user, String type, byte[] file) {
        return user.visitor()
                .send(user.visitor()
                        .request("/xrpc/" + user.app() + "uploadBlob", "Content-Type", type)
                        .POST(HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(file))));
    }

    @ParameterizedTest
    @ValueSource(ints = {20_000, 1_200_000})
    void anUploadOutlastsANewNonceAndANewTokenAndCanBeUsedInARecord(int size) {
        User user = stage.newUser(MUSIC);
        byte[] audio = new byte[size];
        new Random(1).nextBytes(audio);
        stage.pds.auth.changeNonce();
        stage.pds.auth.expireAccessTokens();

        JsonNode blob =
                Json.parse(Client.ok(upload(user, "Audio/MPEG; rate=1", audio))).get("blob");

        assertThat(blob.at("/ref/$link").asText())
                .isEqualTo(Cid.ofBlob(Bytes.wrap(audio)).toString());
        JsonNode track = user.write("tracks.create", "{'record':" + TRACK.replace("}", ",'audioBlob':%s}}"), "T", blob);
        assertThat(user.read(track, "getTrack?uri=" + uri(track)).at("/record/audioBlob"))
                .isEqualTo(blob);
    }

    /** Nothing has given this process a nonce yet, and the PDS hangs up on a file that comes without one. */
    @Test
    void theLargestUploadPassesThroughASmallerHeapAndIsSentOnce(@TempDir Path folder) throws IOException {
        User user = stage.newUser(MUSIC);
        byte[] audio = new byte[100 << 20];
        SecretFile keys = SecretFile.in(folder);
        keys.create(stage.weir.keys());
        Object[] words = Stream.concat(
                        Stream.of(stage.weir.runCommand(stage.net.url(), Backfill.OFF)),
                        Stream.of("--only", "api", "--secret-file", keys.path()))
                .toArray();

        try (Program small = Program.weir(folder, "64m", words)) {
            Client api = small.client();
            Client.eventually().untilAsserted(() -> Client.ok(api.call("getLatestTracks")));
            stage.net.requests.clear();
            assertThat(Json.parse(Client.ok(upload(user.at(api), "audio/mpeg", audio)))
                            .at("/blob/size")
                            .intValue())
                    .isEqualTo(audio.length);
        }
        assertThat(stage.net.requests)
                .filteredOn(request -> request.path().endsWith("uploadBlob"))
                .hasSize(1);
    }

    @Test
    void anUploadIsJudgedBeforeItsBodyIsSent() throws IOException {
        User user = stage.newUser(MUSIC);
        String cookie = user.visitor().cookieHeader();

        headOnly("uploadBlob", cookie, "audio/mpeg", (100 << 20) + 1).isRefusal(413, "PayloadTooLarge", "104857600");
        headOnly("uploadBlob", cookie, "text/html", 5).isRefusal(415, "InvalidMimeType", "audio/*");
        headOnly("uploadBlob", cookie, "multipart/form-data; boundary=a", 5)
                .isRefusal(415, "InvalidMimeType", "itself");
        headOnly("uploadBlob", "a=b", "audio/mpeg", 5).isRefusal(401, "AuthenticationRequired", "/oauth/login");
        headOnly("tracks.create", cookie, "application/json", 1_000_001).isRefusal(413, "PayloadTooLarge", "1000000");

        User voter = stage.newUser(POLLS);
        assertRefused(upload(voter, "image/png", new byte[11]), 413, "PayloadTooLarge", "10 bytes");
        assertRefused(upload(voter, "image/png", new byte[0]), 400, "InvalidRequest", "empty");
        Client.ok(upload(voter, "image/png", new byte[10]));
    }

    @Test
    void theGeneratedTypeScriptSignsInWritesAndSubscribes(@TempDir(factory = NodeProject.Folders.class) Path folder)
            throws IOException {
        NodeProject node = NodeProject.in(folder);
        Outcome.of("lexicons", "generate", "music", "--out", folder.resolve("music"), "--language", "ts")
                .succeeded();

        node.compile("call-writes.ts");
        node.run("node", "--experimental-websocket", "call-writes.js", stage.client.api(), stage.newAccount());
        node.tool("tsc", "--strict", "--noUnusedParameters", "--noEmit", "music/index.ts"); // as for a browser
    }

    private static Wire.Answer headOnly(String procedure, String cookie, String type, long length) throws IOException {
        int port = stage.client.api().getPort();
        return Wire.open("127.0.0.1", port)
                .once(
                        "POST /xrpc/%s%s HTTP/1.1\r\nHost: localhost:%s\r\nCookie: %s\r\nContent-Type: %s\r\nContent-Length: %s\r\n\r\n"
                                .formatted(MUSIC, procedure, port, cookie, type, length));
    }

    @Test
    void anAccountWhoseWritesHangGetsItsShareAndHoldsUpNobodyElse() {
        User slow = stage.newUser(POLLS);
        User quick = stage.newUser(POLLS);
        CompletableFuture<Void> released = new CompletableFuture<>();
        stage.pds.intercept(request -> {
            if (new String(request.body().toArray(), StandardCharsets.UTF_8)
                    .contains(slow.did().value())) {
                released.join();
            }
            return null;
        });
        AtomicInteger refused = new AtomicInteger();

        atOnce(26, i -> {
            HttpResponse<String> answer = slow.call("moods.create", "{'record':{}}");
            if (answer.statusCode() == 429 && refused.incrementAndGet() == 2) {
                quick.write("moods.create", "{'record':{}}");
                released.complete(null);
            }
            return Json.parse(answer.body());
        });

        assertThat(stage.records(slow)).isEqualTo(24);
        assertThat(stage.records(quick)).isOne();
    }
}
