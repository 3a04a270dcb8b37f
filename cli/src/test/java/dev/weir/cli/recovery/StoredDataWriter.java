package dev.weir.cli.recovery;

import static dev.weir.cli.harness.NotesApp.NOTE;
import static dev.weir.cli.harness.NotesApp.STAR;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.sync.AccountStatus;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Handle;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.NotesApp;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.Program;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.harness.Tools;
import dev.weir.cli.signin.FakePds;
import dev.weir.cli.signin.Visitor;
import dev.weir.embedded.folder.FileTrees;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.FileJournal;
import dev.weir.sandbox.network.Write;
import dev.weir.sandbox.server.Labeler;
import dev.weir.sandbox.stratos.StandIn;
import dev.weir.testkit.TestServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Runs today's Weir through a little of everything, and keeps what it stored and answered as {@link StoredData}. */
final class StoredDataWriter {
    private static final String SECRET = "test.notes.secret";
    private static final Instant NOON = Instant.parse("2025-06-01T12:00:00Z");
    private static final String APP = """
            namespace: test.notes
            tables:
              notes: test.notes.note
              stars: test.notes.star
              secrets: {collection: test.notes.secret, stubs: true}
            views:
              note:
                of: notes
                fields: {starCount: {count: star, where: {note: $this}}}
              star:
                of: stars
                unique: [_author, note]
                fields: {note: {link: subject, to: note}}
              secret: {of: secrets}
            queries:
              getNotes: {list: note}
              searchNotes: {list: note, where: {text: {match: $q}}}
              getStars: {list: star, with: [note]}
              getSecrets: {list: secret}
            """;

    private final StoredData data;
    private final Path scratch;
    private final TestWeir weir = new TestWeir();
    private final Labeler labeler = new Labeler(StoredData.LABELER, TestNetwork.key("labeler"));

    StoredDataWriter(String version, Path scratch) {
        data = new StoredData(StoredData.ALL.resolve(version));
        this.scratch = scratch;
    }

    void write() throws Exception {
        FileTrees.delete(data.folder());
        NotesApp app = NotesApp.in(file("notes")).yaml(APP);
        app.write(
                "lexicons/" + SECRET + ".json",
                data.text("notes/lexicons/" + NOTE + ".json").replace(NOTE, SECRET));
        Files.writeString(file("secrets"), weir.keys().format());
        String postgres = StoredData.useNewDatabase(weir);
        try (FileJournal journal = new FileJournal(file("journal"), Long.MAX_VALUE);
                FileJournal vault = new FileJournal(scratch.resolve("vault"), Long.MAX_VALUE);
                TestNetwork net = new TestNetwork(journal.restore());
                StandIn stratos = new StandIn(net.network, StoredData.STRATOS, vault);
                weir) {
            new FakePds(net)
                    .intercept(request -> request.path().equals("/" + stratos.did())
                            ? Response.json(200, stratos.document())
                            : labeler.takes(request) ? labeler.handle(request) : null);
            Client client = data.start(weir, net);
            Did ana = act(client, net, stratos);
            keepAnswers(client, ana);
            Outcome.of("export", "--out", file("export.jsonl"), "--admin", client.admin())
                    .succeeded();
            Outcome.of("backup", file("backup"), "--secret-file", file("secrets"), "--admin", client.admin())
                    .succeeded();
        }
        dumpDatabase(postgres);
        dumpLog();
    }

    private Path file(String name) {
        return data.folder().resolve(name);
    }

    /** Returns the account that has signed in, and has a private record. */
    private Did act(Client client, TestNetwork net, StandIn stratos) {
        Did ana = net.signUp("ana");
        Did bo = net.signUp("bo");
        Did away = net.signUp("cy");
        RecordUri starred = create(net, ana, NOTE, NotesApp.text("draft"));
        commit(net, ana, Write.put(starred.path(), NotesApp.text("starred and edited")));
        MapValue star = Json.record(
                "{'subject':{'uri':'%s','cid':'%s'},'createdAt':'%s'}",
                starred, net.cids().get(starred.toString()), NOON);
        Stream.of(bo, bo, away).forEach(fan -> create(net, fan, STAR, star));
        net.setStatus(away, AccountStatus.DEACTIVATED);
        commit(
                net,
                ana,
                Write.delete(create(net, ana, NOTE, NotesApp.text("deleted")).path()));
        create(net, bo, NOTE, Json.record("{'text':'quarantined','wordCount':'one'}"));
        labeler.publish(labeler.draft(create(net, bo, NOTE, NotesApp.text("labelled")), "spoiler", NOON));
        RecordUri takenDown = create(net, bo, NOTE, NotesApp.text("taken down"));
        net.network.rename(bo, new Handle("bob.test"), Instant.now());
        stratos.setTime(NOON);
        stratos.admit(ana, "plants");
        stratos.create(ana, new Nsid(SECRET), stratos.draft("private", "plants"));
        client.awaitCaughtUp(net.network.lastSeq());
        Outcome.of("takedown", takenDown, "--reason", "Spam", "--admin", client.admin())
                .succeeded();
        new Visitor(client.api()).signIn("notes", ana);
        Client.eventually().untilAsserted(() -> {
            assertThat(client.query("test.notes.getNotes").toString()).contains("spoiler", "ana.test", "bob.test");
            assertThat(client.callAs(ana, "ana", "test.notes.getSecrets").body())
                    .contains("private");
        });
        client.awaitCaughtUp(net.network.lastSeq());
        return ana;
    }

    private static RecordUri create(TestNetwork net, Did did, String collection, MapValue record) {
        RecordUri uri = new RecordUri(did, net.newPath(collection));
        commit(net, did, Write.put(uri.path(), record));
        return uri;
    }

    /** Dated in the past, lest a machine whose clock is behind this one's refuse the commit that follows. */
    private static void commit(TestNetwork net, Did did, Write write) {
        net.network.commit(did, List.of(write), NOON);
    }

    private void keepAnswers(Client client, Did ana) throws IOException {
        String cursor = client.query("test.notes.getNotes", "limit", 1)
                .required("cursor")
                .asText();
        List<ObjectNode> lines = Stream.of(
                        "getNotes", "getNotes?cursor=" + cursor, "searchNotes?q=edited", "getStars", "getSecrets")
                .map(query -> Json.MAPPER.createObjectNode().put("get", "/xrpc/test.notes." + query))
                .collect(Collectors.toCollection(ArrayList::new));
        lines.add(lines.get(lines.size() - 1)
                .deepCopy()
                .put("viewer", ana.value())
                .put("key", "ana"));
        for (ObjectNode line : lines) {
            line.set("answer", Json.parse(Client.ok(StoredData.ask(client, line))));
        }
        Files.write(
                file("answers.jsonl"), lines.stream().map(JsonNode::toString).toList());
    }

    /** Without comments and the commands of psql, and with a placeholder for the prefix. */
    private void dumpDatabase(String url) throws IOException {
        try (Program dump =
                Program.start(scratch, Tools.find("pg_dump"), "--inserts", "--no-owner", "--no-privileges", url)) {
            assertThat(dump.awaitExit()).as(dump.output()).isZero();
            Files.writeString(
                    file("database.sql"),
                    dump.output()
                            .replaceAll("(?m)^(--.*|\\\\(un)?restrict .*|SET transaction_timeout .*|)\n", "")
                            .replaceAll("\\b" + StoredData.prefixOf(weir) + "(?=\\b|_gen_)", StoredData.PREFIX));
        }
    }

    private void dumpLog() throws IOException, ExecutionException, InterruptedException {
        ObjectNode servers =
                Json.MAPPER.createObjectNode().put("time", Instant.now().toString());
        List<String> lines = new ArrayList<>();
        try (var consumer = new KafkaConsumer<>(
                Map.of("bootstrap.servers", TestServers.kafka(), "isolation.level", "read_committed"),
                new StringDeserializer(),
                new ByteArrayDeserializer())) {
            int partitions = consumer.partitionsFor(weir.topic()).size();
            for (int number = 0; number < partitions; number++) {
                TopicPartition partition = new TopicPartition(weir.topic(), number);
                consumer.assign(List.of(partition));
                consumer.seek(partition, 0);
                long end = consumer.endOffsets(List.of(partition)).get(partition);
                while (consumer.position(partition) < end) {
                    consumer.poll(Duration.ofMillis(100)).forEach(entry -> lines.add(lineOf(entry)));
                }
                servers.withArrayProperty("ends").add(end);
            }
        }
        try (Admin admin = SharedServers.kafka()) {
            ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, weir.topic());
            admin.describeConfigs(List.of(topic)).all().get().get(topic).entries().stream()
                    .filter(setting -> setting.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG)
                    .forEach(setting ->
                            servers.withObjectProperty("topicSettings").put(setting.name(), setting.value()));
        }
        Files.write(file("log.jsonl"), lines);
        Files.writeString(file("servers.json"), servers.toPrettyString() + "\n");
    }

    private static String lineOf(ConsumerRecord<String, byte[]> entry) {
        ObjectNode line = Json.MAPPER
                .createObjectNode()
                .put("partition", entry.partition())
                .put("offset", entry.offset())
                .put("key", entry.key());
        entry.headers()
                .forEach(header ->
                        line.withObjectProperty("headers").put(header.key(), new String(header.value(), UTF_8)));
        return line.put("value", entry.value()).toString();
    }
}
