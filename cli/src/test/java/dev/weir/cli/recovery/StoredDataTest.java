package dev.weir.cli.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.admin.recovery.BackupReader;
import dev.weir.admin.recovery.Manifest;
import dev.weir.admin.recovery.Reindexing;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.NotesApp;
import dev.weir.cli.harness.Outcome;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.instance.Resources;
import dev.weir.oauth.client.ClientKeys;
import dev.weir.oauth.store.Session;
import dev.weir.oauth.store.SessionStore;
import dev.weir.sandbox.network.FileJournal;
import dev.weir.storage.Prefix;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.log.KafkaAddress;
import dev.weir.storage.log.Log;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Migrations;
import dev.weir.storage.postgres.PostgresAddress;
import dev.weir.testkit.TestServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Today's Weir opens what each release has stored. {@code docs/storage.md} says how a release adds its data. */
class StoredDataTest {
    private final TestWeir weir = new TestWeir();
    private final Resources resources = new Resources();

    @TempDir
    Path scratch;

    @BeforeAll
    static void writeIfAsked(@TempDir Path scratch) throws Exception {
        String version = System.getProperty("weir.store");
        if (version != null) {
            assertThat(version).as("-Dweir.store").matches("\\d+\\.\\d+\\.\\d+");
            new StoredDataWriter(version, scratch).write();
        }
    }

    static List<StoredData> releases() throws IOException {
        return StoredData.ofEachRelease();
    }

    @AfterEach
    void stop() {
        weir.close();
        resources.close();
    }

    /** The accounts as they were. The labeler and the Stratos service are gone, so neither can fill a hole. */
    private TestNetwork networkOf(StoredData data) throws IOException {
        Path copy = Files.copy(data.folder().resolve("journal"), scratch.resolve("journal"));
        return resources.keep(new TestNetwork(
                resources.keep(new FileJournal(copy, Long.MAX_VALUE)).restore()));
    }

    @ParameterizedTest
    @MethodSource("releases")
    void itsDatabaseAndLogAnswerAsTheyDidReplayAndCarryOn(StoredData data) throws Exception {
        TestNetwork net = networkOf(data);
        long cursor = net.network.lastSeq();
        data.load(weir);
        weir.useKeys(Keyring.parse(data.text("secrets"), "The stored secret file"));

        Client client = resume(data, net);
        assertServes(data, client);
        assertSessionOpens();

        Outcome.of("replay", "--app", "notes", "--admin", client.admin()).succeeded();
        assertServes(data, client);

        Did author = RecordUri.parse(
                        Json.lines(data.text("export.jsonl")).get(0).get("uri").asText())
                .did();
        RecordUri next = net.create(author, NotesApp.NOTE, NotesApp.text("next"));
        client.awaitCaughtUp(net.network.lastSeq());
        assertThat(client.cids()).containsKey(next.toString());
        assertThat(net.subscriptions()).containsExactly(cursor);
        assertThat(net.calls("getRepo"))
                .as("the commit continues the stored head")
                .isZero();
    }

    /** The steps of {@code weir restore}, on the shared servers. */
    @ParameterizedTest
    @MethodSource("releases")
    void itsBackupAnswersTheSame(StoredData data) throws Exception {
        BackupFile backup = BackupFile.verify(data.folder().resolve("backup"));
        Manifest manifest = backup.manifest();
        PostgresAddress postgres = PostgresAddress.parse(StoredData.useNewDatabase(weir));
        Prefix prefix = new Prefix(StoredData.prefixOf(weir));
        try (BackupReader reader = backup.open();
                Database database = Database.forWriting(postgres, prefix, "test", 10)) {
            reader.loadTables(Migrations.inspect(postgres, prefix), database);
            try (Log log = Log.open(
                    KafkaAddress.parse(TestServers.kafka()), database, OptionalInt.of(manifest.partitions()))) {
                reader.loadLog(log, entries -> {});
                new Reindexing(database, log).run(manifest, (done, total) -> {});
            }
        }
        weir.useKeys(backup.keys());

        assertServes(data, resume(data, networkOf(data)));
    }

    @Test
    void theManualNamesEveryFixedTable() throws IOException {
        Path root = Path.of(System.getProperty("weir.root"));
        List<String> tables = new ArrayList<>();
        try (Stream<Path> migrations =
                Files.list(root.resolve("storage/src/main/resources/dev/weir/storage/migrations"))) {
            for (Path migration : migrations.toList()) {
                Pattern.compile("CREATE (?:UNLOGGED )?TABLE (\\w+)")
                        .matcher(Files.readString(migration))
                        .results()
                        .forEach(table -> tables.add('`' + table.group(1) + '`'));
            }
        }
        assertThat(Files.readString(root.resolve("docs/storage.md"))).contains(tables);
    }

    /** The relay has another port now. Taken for another relay, it would be read from its start. */
    private Client resume(StoredData data, TestNetwork net) {
        try (Database database = weir.openForWriting()) {
            database.run(sql -> sql.update(
                    "UPDATE stream_position SET relay = ?",
                    StoredData.settingsFor(net).ingest().relayName()));
        }
        Client client = data.start(weir, net);
        client.awaitCaughtUp(net.network.lastSeq());
        return client;
    }

    private void assertServes(StoredData data, Client client) throws IOException {
        for (JsonNode line : Json.lines(data.text("answers.jsonl"))) {
            assertHolds(
                    line.get("get").asText(), Json.parse(Client.ok(StoredData.ask(client, line))), line.get("answer"));
        }
        assertThat(client.records()).containsExactlyInAnyOrderElementsOf(Json.lines(data.text("export.jsonl")));
        assertThat(weir.sql("SELECT text FROM notes.notes"))
                .containsExactlyInAnyOrder("starred and edited", "labelled");
        assertThat(Outcome.of("quarantine", "--admin", client.admin()).succeeded())
                .contains("wordCount");
        assertThat(Outcome.of("takedown", "--list", "--admin", client.admin()).succeeded())
                .contains("Spam");
    }

    /** A later release may add fields to an answer. */
    private static void assertHolds(String place, JsonNode actual, JsonNode expected) {
        if (expected.isObject()) {
            expected.forEachEntry((name, value) -> assertHolds(place + " " + name, actual.path(name), value));
        } else if (expected.isArray()) {
            assertThat(actual).as(place).hasSameSizeAs(expected);
            for (int i = 0; i < expected.size(); i++) {
                assertHolds(place + " " + i, actual.path(i), expected.get(i));
            }
        } else {
            assertThat(actual.toString()).as(place).isEqualTo(expected.toString());
        }
    }

    /** Not by a request, which might call the server that it signed in at. That one is long gone. */
    private void assertSessionOpens() {
        try (Database database = weir.openForReading()) {
            Session session = new SessionStore(database, database, weir.keys(), new ClientKeys(weir.keys()))
                    .find(weir.sql("SELECT id FROM sessions").get(0))
                    .orElseThrow();
            assertThat(session.apps()).containsExactly("notes");
            assertThat(session.grant()).hasNoNullFieldsOrProperties();
        }
    }
}
