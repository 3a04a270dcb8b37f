package dev.weir.cli.limits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.admin.access.AdminPassword;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Program;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.ingest.Backfill;
import dev.weir.queryapi.http.Limit;
import dev.weir.storage.postgres.Database;
import dev.weir.testkit.TestServers;
import java.io.IOException;
import java.net.SocketException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Every limit, against one process that has a small heap and ends if that runs out. The last case stops it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class LimitsTest {
    private static final String PASSWORD = "open sesame 4711";
    private static final String TRACK = "fm.plyr.track";
    private static final String TRACKS = "/xrpc/dev.weir.music.getLatestTracks";
    private static final String SMALL =
            Wire.get("/xrpc/dev.weir.music.getTrackBatch?uris=at://did:plc:nobody/" + TRACK + "/a");
    private static final int CONNECTIONS = 500;
    private static final int RECORDS = 12;
    private static final int RATE = 3;

    private final TestNetwork net = new TestNetwork();
    private final TestWeir storage = new TestWeir();
    private final List<Wire> wires = new ArrayList<>();
    private Program weir;
    private URI admin;
    private int port;

    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        Did ana = net.signUp("ana");
        for (int i = 0; i < RECORDS; i++) {
            net.create(
                    ana,
                    TRACK,
                    track("large").toBuilder().put("notes", "x".repeat(100_000)).build());
        }
        String options =
                "--app music --log-format json --log-level debug --max-connections %d --max-account-records %d --rate-limit %d"
                                .formatted(CONNECTIONS, RECORDS, RATE)
                        + " --idle-timeout 3s --client-timeout 2s --statement-timeout 3s --trusted-proxy "
                        + Nginx.ADDRESS;
        weir = Program.weir(
                folder,
                "96m",
                Stream.of(storage.runCommand(net.url(), Backfill.OFF), options.split(" "), new Object[] {
                            "--admin-password", PASSWORD
                        })
                        .flatMap(Stream::of)
                        .toArray());
        JsonNode welcome = Json.parse(weir.awaitMatch("(.*Weir is running.*)\n"));
        port = URI.create(welcome.get("api").asText()).getPort();
        admin = URI.create(welcome.get("admin").asText()).resolve("/");
        sync();
        for (Limit limit : Limit.values()) {
            assertThat(count(limit)).as("%s at the start", limit).isZero();
        }
        assertThat(metric("weir_records_left_out_total")).isZero();
    }

    @AfterEach
    void hangUp() throws IOException {
        for (Wire wire : wires) {
            wire.close();
        }
        wires.clear();
        if (weir.process().isAlive()) {
            Client.eventually().until(() -> metric("weir_http_connections{port=\"api\"}") == 0);
            assertThat(metric("weir_http_held_bytes{port=\"api\"}")).isZero();
        }
    }

    @AfterAll
    void stop() {
        weir.close();
        net.close();
    }

    private static MapValue track(String title) {
        return Json.record("{'title':'%s','artist':'A','fileType':'mp3','createdAt':'2025-01-01T00:00:00Z'}", title);
    }

    private String admin(String path) {
        return Client.ok(Client.send(HttpRequest.newBuilder(admin.resolve(path))
                .header("Authorization", new AdminPassword(PASSWORD).authorization())));
    }

    private Outcome command(Object... words) {
        return Outcome.of(Stream.concat(Stream.of(words), Stream.of("--admin", admin, "--admin-password", PASSWORD))
                .toArray());
    }

    private void sync() {
        Client.eventually()
                .until(
                        () -> Json.parse(admin("/status")),
                        status -> status.get("caughtUp").asBoolean()
                                && status.get("cursor").asLong() >= net.network.lastSeq());
    }

    private double metric(String series) {
        return admin("/metrics")
                .lines()
                .filter(line -> line.startsWith(series + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(series.length())))
                .findFirst()
                .orElseThrow();
    }

    private double count(Limit limit) {
        return metric(
                "weir_limit_refusals_total{limit=\"" + limit.name().toLowerCase(Locale.ROOT) + "\",port=\"api\"}");
    }

    private Wire open() throws IOException {
        wires.add(Wire.open("127.0.0.1", port));
        return wires.get(wires.size() - 1);
    }

    private Wire.Answer forwarded(String clients) throws IOException {
        return Wire.open(Nginx.ADDRESS, port).once(Wire.get("/", "X-Forwarded-For: " + clients));
    }

    /** Until it is closed, every query of tracks waits in PostgreSQL. */
    private AutoCloseable lockTracks() {
        String schema = Json.parse(admin("/status")).at("/apps/0/generation").asText();
        CompletableFuture<Boolean> isLocked = new CompletableFuture<>();
        StopSignal release = new StopSignal();
        Threads.start("lock", () -> {
            try (Database database = storage.openForWriting()) {
                database.run(sql -> {
                    sql.update("LOCK TABLE " + schema + ".tracks");
                    isLocked.complete(true);
                    release.await();
                });
            } catch (RuntimeException e) {
                isLocked.completeExceptionally(e);
            }
        });
        isLocked.join();
        return release::raise;
    }

    @Test
    void aLongRequestLine() throws IOException {
        assertThat(open().once(Wire.get("/?" + "a".repeat(131_000))).status()).isEqualTo(200);
        open().once(Wire.get("/?" + "a".repeat(5_000_000))).isRefusal(414, "InvalidRequest", "131072 bytes");
        open().once(Wire.get("/?" + "a&".repeat(1024))).isRefusal(414, "InvalidRequest", "1024 parameters");
        assertThat(count(Limit.REQUEST_LINE)).isEqualTo(2);
    }

    @Test
    void largeHeaders() throws IOException {
        assertThat(open().once(Wire.get("/", "A: " + "a".repeat(32_000))).status())
                .isEqualTo(200);
        open().once(Wire.get("/", "A: " + "a".repeat(1_000_000))).isRefusal(431, "InvalidRequest", "32768 bytes");
        open().once(Wire.get("/", "A: a\r\n".repeat(200).strip())).isRefusal(431, "InvalidRequest", "100 headers");
        assertThat(count(Limit.HEADERS)).isEqualTo(2);
    }

    @Test
    void aLargeBody() throws IOException {
        for (String rest : List.of(
                "Content-Length: 9999999999\r\n\r\n",
                "Content-Length: 70000\r\nExpect: 100-continue\r\n\r\n",
                "Content-Length: 3000000\r\n\r\n" + "a".repeat(3_000_000),
                "Transfer-Encoding: chunked\r\n\r\n" + ("1000\r\n" + "a".repeat(4096) + "\r\n").repeat(20))) {
            Wire wire = open().send("POST / HTTP/1.1\r\n" + rest);
            wire.answer().isRefusal(413, "PayloadTooLarge", "65536 bytes");
            wire.awaitEnd();
        }
        assertThat(count(Limit.BODY)).isEqualTo(4);
    }

    @Test
    void tooManyConnectionsAndIdleOnes() throws IOException {
        double idle = count(Limit.IDLE);
        Wire used = open().send(SMALL);
        assertThat(used.answer().status()).isEqualTo(200);
        while (count(Limit.CONNECTIONS) == 0) { // the first may time out before the last is open
            for (int i = 0; i < CONNECTIONS + 10; i++) {
                open();
            }
        }
        assertThat(Client.get(admin.resolve("/ready")).statusCode()).isEqualTo(200);
        used.awaitEnd();
        int refused = 0;
        for (Wire wire : wires) {
            String said = new String(wire.socket().getInputStream().readAllBytes(), UTF_8);
            if (!said.isEmpty()) {
                assertThat(said)
                        .startsWith("HTTP/1.1 503")
                        .contains("Retry-After: 1", "ServiceUnavailable", "500 connections");
                refused++;
            }
        }
        assertThat(count(Limit.CONNECTIONS)).isEqualTo(refused);
        assertThat(count(Limit.IDLE) - idle).isEqualTo(wires.size() - refused);
    }

    @Test
    void aRequestThatTricklesIn() throws IOException {
        double before = count(Limit.SLOW_REQUEST);
        Wire head = open().send("GET / HTTP/1.1\r\nA: ");
        Wire body = open().send("POST / HTTP/1.1\r\nContent-Length: 60000\r\n\r\n");
        for (Wire wire : List.of(head, body)) {
            Client.eventually().until(() -> wire.socket().getInputStream().available() > 0 || wire.send("a") == null);
            wire.answer().isRefusal(408, "RequestTimeout", "within 2 s");
        }
        assertThat(count(Limit.SLOW_REQUEST) - before).isEqualTo(2);
    }

    @Test
    void unfinishedRequestsCannotFillTheHeap() throws IOException {
        double before = count(Limit.MEMORY);
        String unfinished = "GET /" + "a".repeat(130_000) + " HTTP/1.1\r\n" + "a:\r\n".repeat(7000);
        for (int i = 0; i < CONNECTIONS - 100; i++) {
            open().send(unfinished);
        }
        for (Wire wire : wires) {
            assertThat(wire.answer().status()).isIn(408, 503);
        }
        assertThat(count(Limit.MEMORY)).isGreaterThan(before);
    }

    @Test
    void unreadAnswersCannotFillTheHeap() throws IOException {
        double before = count(Limit.MEMORY);
        String request = Wire.get(TRACKS + "?limit=100");
        for (int i = 0; i < 90; i++) {
            assertThat(open().send(request).head().status()).isEqualTo(200);
        }
        assertThat(open().once(request).body())
                .hasSizeGreaterThan(RECORDS * 100_000)
                .endsWith("}");
        Client.eventually().until(() -> metric("weir_http_connections{port=\"api\"}") == 0);
        assertThat(count(Limit.SLOW_ANSWER)).isPositive();
        assertThat(count(Limit.SLOW_ANSWER) + count(Limit.MEMORY) - before).isEqualTo(90);
        assertThatThrownBy(() -> wires.get(0).socket().getInputStream().readAllBytes())
                .isInstanceOf(SocketException.class);
    }

    @Test
    @SuppressWarnings("try")
    void slowStatementsAreStoppedAndWhatQueuesBehindThemIsShed() throws Exception {
        int stopped = 0;
        try (AutoCloseable lock = lockTracks()) {
            for (int i = 0; i < 200; i++) {
                open().send(SMALL);
            }
            assertThat(Client.get(admin.resolve("/health")).statusCode()).isEqualTo(200);
            for (Wire wire : wires) {
                Wire.Answer answer = wire.answer();
                boolean wasRun = answer.body().contains("statement");
                answer.isRefusal(503, "ServiceUnavailable", wasRun ? "a statement may take 3 s" : "too many requests");
                assertThat(answer.headers()).containsKey("retry-after");
                stopped += wasRun ? 1 : 0;
            }
        }
        assertThat(count(Limit.STATEMENT_TIME)).isPositive().isEqualTo(stopped);
        assertThat(count(Limit.OVERLOAD)).isPositive().isEqualTo(200 - stopped);
        assertThat(open().once(SMALL).status()).isEqualTo(200);
    }

    @Test
    void requestsPerClient() throws IOException {
        double before = count(Limit.RATE);
        for (int left = RATE - 1; left >= 0; left--) {
            assertThat(forwarded("198.51.100." + left + ", 2001:db8:0:1::" + left)
                            .headers())
                    .containsEntry("ratelimit-limit", "3")
                    .containsEntry("ratelimit-remaining", "" + left)
                    .containsEntry("ratelimit-policy", "3;w=60");
        }
        Map<String, String> headers = forwarded("2001:db8:0:1:ffff::")
                .isRefusal(429, "RateLimitExceeded", "3 requests a minute")
                .headers();
        assertThat(Integer.parseInt(headers.get("retry-after"))).isBetween(1, 20);
        assertThat(Instant.ofEpochSecond(Long.parseLong(headers.get("ratelimit-reset"))))
                .isInTheFuture();
        assertThat(headers.get("access-control-expose-headers")).contains("RateLimit-Remaining", "Retry-After");
        assertThat(forwarded("2001:db8:0:2::1").status()).isEqualTo(200);
        assertThat(count(Limit.RATE) - before).isEqualTo(1);

        for (int i = 0; i <= RATE; i++) {
            Wire.Answer local = open().once(Wire.get("/", "X-Forwarded-For: 2001:db8:0:1::1"));
            assertThat(local.status()).isEqualTo(200);
            assertThat(local.headers()).doesNotContainKey("ratelimit-limit");
        }
        assertThat(Wire.open(Nginx.ADDRESS, port).once(Wire.get("/")).headers()).containsKey("ratelimit-limit");
    }

    @Test
    void behindNginxEachClientHasItsOwnLimitAndCannotPoseAsAnother(@TempDir Path folder) throws Exception {
        try (Nginx nginx = Nginx.start(folder, port)) {
            for (String pose : List.of("198.51.100.7", "127.0.0.1", Nginx.ADDRESS)) {
                assertThat(nginx.from("127.0.0.3")
                                .once(Wire.get("/", "X-Forwarded-For: " + pose))
                                .status())
                        .isEqualTo(200);
            }
            nginx.from("127.0.0.3")
                    .once(Wire.get("/", "X-Forwarded-For: 127.0.0.4"))
                    .isRefusal(429, "RateLimitExceeded", "a minute");

            String uri = "uris=at://did:plc:nobody/" + TRACK + "/" + "%3A".repeat(400) + "&";
            Wire.Answer batch =
                    nginx.from("127.0.0.4").once(Wire.get("/xrpc/dev.weir.music.getTrackBatch?" + uri.repeat(100)));
            assertThat(batch.body()).isEqualTo("{\"items\":[]}");
            assertThat(batch.headers())
                    .containsEntry("ratelimit-remaining", "2")
                    .containsKey("strict-transport-security");

            nginx.from("127.0.0.4")
                    .once("POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 9999999\r\n\r\n")
                    .isRefusal(413, "PayloadTooLarge", "too large");
        }
    }

    @Test
    void aFullAccountGetsNoNewRecordsButKeepsChangingItsOldOnes() {
        Did bo = net.signUp("bo");
        List<RecordUri> tracks = IntStream.range(0, RECORDS + 3)
                .mapToObj(i -> net.create(bo, TRACK, track("first")))
                .toList();
        net.put(tracks.get(0), track("updated"));
        net.put(tracks.get(RECORDS), track("updated, but new to Weir"));
        net.delete(tracks.get(RECORDS + 1));
        net.create(bo, TRACK, track("no room was made"));
        net.delete(tracks.get(1));
        RecordUri late = net.create(bo, TRACK, track("in the room that was made"));
        sync();
        Map<String, String> kept = Client.cidsOf(Json.lines(admin("/records?did=" + bo)));
        assertThat(kept).hasSize(RECORDS).containsKeys(tracks.get(0).toString(), late.toString());
        assertThat(net.cids()).containsAllEntriesOf(kept);
        assertThat(metric("weir_records_left_out_total")).isEqualTo(5);
        assertThat(metric("weir_refusals_total{reason=\"too_many_records\"}")).isEqualTo(5);
        assertThat(command("why", tracks.get(RECORDS)).out())
                .contains("too_many_records", "limit of 12 records", "--max-account-records");

        command("backfill", bo).succeeded();
        sync();
        assertThat(net.calls("getRepo")).as("one resync, which does not loop").isOne();
        command("replay").succeeded();
        assertThat(Client.cidsOf(Json.lines(admin("/records?did=" + bo)))).isEqualTo(kept);

        tracks.subList(2, 5).forEach(net::delete);
        sync();
        command("backfill", bo).succeeded();
        assertThat(Client.cidsOf(Json.lines(admin("/records")))).isEqualTo(net.cids());
        assertThat(command("why", tracks.get(2)).out()).contains("deleted").doesNotContain("too_many_records");
    }

    @Test
    void theCommandsSendThePasswordAndNeverPrintIt() {
        assertThat(command("sql", "select 1").succeeded()).contains("1");
        assertThat(Client.get(admin.resolve("/metrics"))
                        .headers()
                        .firstValue("WWW-Authenticate")
                        .orElseThrow())
                .startsWith("Basic");
        assertThat(Outcome.of("status", "--admin", admin).failed()).contains("needs its admin password");
        assertThat(Outcome.of("replay", "--admin", admin, "--admin-password", "guesswork")
                        .failed())
                .contains("has another admin password")
                .doesNotContain("guesswork");
    }

    @Test
    @Order(Integer.MAX_VALUE)
    @SuppressWarnings("try")
    void sigtermDrainsAndTheLogIsJsonWithoutSecrets() throws Exception {
        Did cy = net.signUp("cy");
        double frames = metric("weir_commits_verified_total");
        Wire idle = open().send(SMALL);
        idle.answer();
        Wire busy;
        try (AutoCloseable lock = lockTracks()) {
            net.create(cy, TRACK, track("last"));
            Client.eventually().until(() -> metric("weir_commits_verified_total") > frames);
            busy = open().send(SMALL);
            Client.eventually().until(() -> metric("weir_pool_active{pool=\"api\"}") > 0);
            weir.process().destroy();
            Client.eventually().until(() -> Client.get(admin.resolve("/ready")).statusCode() == 503);
            assertThat(Client.get(admin.resolve("/health")).statusCode()).isEqualTo(200);
            idle.awaitEnd();
        }
        Wire.Answer last = busy.answer();
        assertThat(last.status()).as(last.body()).isEqualTo(200);
        assertThat(last.headers()).containsEntry("connection", "close");
        busy.awaitEnd();
        assertThat(weir.awaitExit()).isZero();
        try (Database database = storage.openForWriting()) {
            List<Long> cursors =
                    database.call(sql -> sql.list("SELECT seq FROM stream_position", row -> row.getLong(1)));
            assertThat(cursors).containsExactly(net.network.lastSeq());
        }

        assertThat(Json.lines(weir.output())).allSatisfy(line -> {
            assertThat(Instant.parse(line.get("time").asText())).isInThePast();
            assertThat(line.get("level").asText()).as("%s", line).isIn("DEBUG", "INFO", "WARN");
        });
        assertThat(weir.output())
                .contains("Stopping")
                .doesNotContain(
                        "sesame",
                        URI.create(TestServers.postgres()).getUserInfo().replaceFirst(".*:", ""));
    }
}
