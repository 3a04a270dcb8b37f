package dev.weir.cli.anproto;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.signin.FakePds;
import dev.weir.cli.signin.Visitor;
import dev.weir.lexicons.anproto.AnHash;
import dev.weir.lexicons.anproto.AnRecords;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.sandbox.samples.AnSigner;
import dev.weir.sandbox.samples.Sample;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The example app, from the network and from a viewer's write to its queries and blobs. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SignedMessagesTest {
    private static final String APP = "dev.weir.anproto.";
    private static final Nsid MESSAGES = new Nsid("com.anproto.message.v1");
    private static final Instant TIME = Instant.parse("2025-06-01T12:00:00Z");

    private final TestNetwork net = new TestNetwork();
    private final FakePds pds = new FakePds(net);
    private final TestWeir weir = new TestWeir();
    private Client client;

    @BeforeAll
    void start() {
        net.commit(net.signUp("first"));
        AppFiles example = AppFiles.read(Path.of(System.getProperty("weir.root"), "examples/anproto"));
        Map<String, String> files = new HashMap<>(example.files());
        files.replaceAll((path, text) -> text.replace("[create, delete]", "all"));
        client = weir.start(TestWeir.settingsFor(net.url()), new AppFiles(example.name(), files));
    }

    @AfterEach
    void behave() {
        pds.intercept(request -> null);
    }

    @AfterAll
    void stop() {
        weir.close();
        net.close();
    }

    private MapValue blob(String content) {
        return net.network.blobs().add(Bytes.wrap(content.getBytes(UTF_8)), "text/plain");
    }

    private MapValue message(String content, Instant time) {
        MapValue record = MapValue.builder()
                .putText("$type", MESSAGES)
                .put("anblob", blob(content))
                .build();
        return new AnSigner("a key")
                .sign(new Sample(new RepoPath(MESSAGES, new RecordKey("any")), record), time)
                .record();
    }

    /** Another time under the same signature, with the id that goes with it. */
    private MapValue tampered(String content) {
        String text = message(content, TIME).text("anmsg").substring(0, 132)
                + message(content, TIME.plusSeconds(1)).text("anmsg").substring(132);
        return message(content, TIME).toBuilder()
                .put("anmsg", text)
                .putText("anhash", AnHash.of(text))
                .build();
    }

    private static RecordKey keyOf(MapValue record) {
        return AnRecords.keyOf(record).orElseThrow();
    }

    private RecordUri publish(Did did, RecordKey key, MapValue record) {
        RecordUri uri = new RecordUri(did, new RepoPath(MESSAGES, key));
        net.put(uri, record);
        return uri;
    }

    private RecordUri publish(Did did, MapValue record) {
        return publish(did, keyOf(record), record);
    }

    private void sync() {
        client.awaitCaughtUp(net.network.lastSeq());
    }

    private List<String> uris(String query, Object... parameters) {
        return Json.each(client.query(APP + query, parameters), "/uri");
    }

    private static HttpResponse<String> create(Visitor visitor, MapValue record) {
        return visitor.post("/xrpc/" + APP + "messages.create", "{\"record\":" + DataJson.toText(record) + "}");
    }

    private static void assertRefused(HttpResponse<String> answer, int status, String error, String words) {
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(status);
        assertThat(Json.parse(answer.body()).get("error").asText()).isEqualTo(error);
        assertThat(Json.parse(answer.body()).get("message").asText()).contains(words);
    }

    @Test
    void aMessageIsFoundByHashByKeyAndByAccountInTheOrderOfSigning() {
        Did ana = net.signUp("ana");
        MapValue awkward = Stream.iterate(0, n -> n + 1)
                .map(n -> message("Note " + n, TIME))
                .filter(record -> record.text("anhash").matches("\\+.*/.*"))
                .findFirst()
                .orElseThrow();
        String hash = awkward.text("anhash");
        String uri = publish(ana, awkward).toString();
        sync();
        String older = publish(ana, message("Older", TIME.minusSeconds(1))).toString();
        sync();

        assertThat(List.of(
                        client.call(APP + "getMessageByHash", "hash", hash),
                        client.call(APP + "getMessageByHash", "hash", keyOf(awkward)),
                        Client.get(client.url(APP + "getMessageByHash") + "?hash=" + hash),
                        client.call(APP + "getMessageByKey", "rkey", keyOf(awkward))))
                .extracting(answer -> Json.parse(Client.ok(answer)).get("uri").asText())
                .containsOnly(uri);
        assertThat(uris("getActorMessages", "actor", "ana.test")).containsExactly(uri, older);
        assertRefused(client.call(APP + "getMessageByHash", "hash", AnHash.of("none")), 400, "NotFound", "");
        assertRefused(client.call(APP + "getMessageByHash", "hash", "abc"), 400, "InvalidRequest", "is not a hash");

        String copy = publish(net.signUp("bo"), awkward).toString();
        sync();
        assertThat(uris("getCopies", "hash", hash)).containsExactlyInAnyOrder(uri, copy);
    }

    @Test
    void whatDoesNotVerifyIsQuarantinedWithItsReason() {
        Did cy = net.signUp("cy");
        RecordUri good = publish(cy, message("Good", TIME));
        Map<RecordUri, String> reasons = Map.of(
                publish(cy, tampered("Forged")), "anmsg has a signature that its key did not make",
                publish(
                                cy,
                                message("Renamed", TIME).toBuilder()
                                        .putText("anhash", AnHash.of(""))
                                        .build()),
                        "anhash must be the hash of anmsg",
                publish(cy, new RecordKey("elsewhere"), message("Moved", TIME)), "the record key must be");
        sync();

        assertThat(uris("getActorMessages", "actor", cy)).containsExactly(good.toString());
        reasons.forEach((uri, reason) -> assertThat(
                        Outcome.of("why", uri, "--admin", client.admin()).out())
                .contains("quarantined", reason, "cannot be relaxed"));
        assertThat(Outcome.of("quarantine", "--admin", client.admin()).succeeded())
                .contains(
                        "3 in the quarantine",
                        "anmsg: anproto, which cannot be relaxed",
                        "anhash: anproto",
                        "_rkey: anproto")
                .doesNotContain("relax:");
    }

    @Test
    void aBlobIsServedOnlyIfItIsWhatTheMessageSigns() {
        Did di = net.signUp("di");
        MapValue honest = message("Hello", TIME);
        MapValue misnamed = message("Misnamed", TIME).toBuilder()
                .putText("blobhash", AnHash.of(""))
                .build();
        MapValue swapped = message("Signed", TIME).toBuilder()
                .put("anblob", blob("Swapped"))
                .build();
        List.of(honest, misnamed, swapped).forEach(record -> publish(di, record));
        sync();
        Function<MapValue, HttpResponse<String>> content =
                record -> Client.get(client.query(APP + "getMessageByKey", "rkey", keyOf(record))
                        .get("contentUrl")
                        .asText());

        assertThat(Client.ok(content.apply(honest))).isEqualTo("Hello");
        assertRefused(content.apply(misnamed), 502, "BlobMismatch", "blobhash must be");
        assertRefused(content.apply(swapped), 502, "BlobMismatch", "anblob must have");
    }

    @Test
    void aWriteDerivesTheKeyAndRefusesATamperedOrRepeatedMessage() {
        Did ed = net.signUp("ed");
        Visitor visitor = new Visitor(client.api()).signIn("anproto", ed);
        MapValue record = message("Mine", TIME);

        assertRefused(create(visitor, tampered("Mine")), 400, "InvalidRecord", "signature that its key did not make");
        assertRefused(
                create(
                        visitor,
                        record.toBuilder().putText("anhash", AnHash.of("")).build()),
                400,
                "InvalidRecord",
                record.text("anhash"));
        assertRefused(
                create(visitor, record.toBuilder().put("anblob", blob("Other")).build()),
                400,
                "InvalidRecord",
                "anblob");
        assertRefused(create(visitor, MapValue.builder().build()), 400, "InvalidRecord", "anmsg");
        assertRefused(
                visitor.post(
                        "/xrpc/" + APP + "messages.create",
                        "{\"rkey\":\"mine\",\"record\":" + DataJson.toText(record) + "}"),
                400,
                "InvalidRecord",
                "the record key must be " + keyOf(record));
        assertThat(net.network.records(ed)).isEmpty();

        String uri = Json.parse(Client.ok(create(visitor, record))).get("uri").asText();
        assertThat(uri).isEqualTo("at://" + ed + "/" + MESSAGES + "/" + keyOf(record));
        assertRefused(create(visitor, record), 409, "RecordExists", uri);
        sync();
        assertThat(uris("getActorMessages", "actor", ed)).containsExactly(uri);
    }

    @Test
    void aPutCanAddContentButNotChangeTheMessage() {
        Did gus = net.signUp("gus");
        Visitor visitor = new Visitor(client.api()).signIn("anproto", gus);
        MapValue record = message("Late", TIME);
        String put = "/xrpc/" + APP + "messages.put";
        Client.ok(create(visitor, record.toBuilder().putText("anblob", null).build()));

        Client.ok(visitor.post(put, "{\"record\":" + DataJson.toText(record) + "}"));
        assertRefused(
                visitor.post(
                        put,
                        "{\"rkey\":\"" + keyOf(record) + "\",\"record\":" + DataJson.toText(message("Other", TIME))
                                + "}"),
                400,
                "InvalidRecord",
                "the record key must be");
        sync();
        String content = client.query(APP + "getMessageByKey", "rkey", keyOf(record))
                .get("contentUrl")
                .asText();
        assertThat(Client.ok(Client.get(content))).isEqualTo("Late");
    }

    @Test
    void aRepeatThatLosesARaceGetsTheSameRefusal() {
        Did flo = net.signUp("flo");
        Visitor visitor = new Visitor(client.api()).signIn("anproto", flo);
        MapValue record = message("Twice", TIME);
        pds.intercept(request -> {
            if (request.path().endsWith("createRecord")
                    && net.network.records(flo).isEmpty()) {
                publish(flo, record);
            }
            return null;
        });

        assertRefused(
                create(visitor, record), 409, "RecordExists", keyOf(record).value());
    }
}
