package dev.weir.cli.recovery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.syntax.Did;
import dev.weir.cli.harness.Client;
import dev.weir.cli.harness.Json;
import dev.weir.cli.harness.TestNetwork;
import dev.weir.cli.harness.TestWeir;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.testkit.TestServers;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * What one release stored, in a folder that is never edited again. It is put into the servers by their own clients, so
 * none of today's code has a say in what they then hold.
 */
record StoredData(Path folder) {
    static final Path ALL = Path.of(System.getProperty("weir.root"), "cli/src/test/stored");

    /** Stands for the prefix in the dump. */
    static final String PREFIX = "@prefix@";

    static final Did LABELER = new Did("did:plc:" + "a".repeat(24));
    static final Did STRATOS = new Did("did:plc:" + "s".repeat(24));

    /** Lets the data seem to be from a moment ago, or the test would take other paths as the years pass. */
    private static final String MAKE_RECENT = """
            DO $$ DECLARE c record; age interval := now() - timestamptz '%s'; BEGIN
              FOR c IN SELECT table_name, column_name FROM information_schema.columns
                  WHERE table_schema = '@prefix@' AND data_type = 'timestamp with time zone' LOOP
                EXECUTE format('UPDATE @prefix@.%%I SET %%2$I = %%2$I + $1', c.table_name, c.column_name) USING age;
              END LOOP;
            END $$""";

    static List<StoredData> ofEachRelease() throws IOException {
        try (Stream<Path> folders = Files.list(ALL)) {
            return folders.sorted().map(StoredData::new).toList();
        }
    }

    /** Gives Weir a database of its own, in which an app's views get the app's name. Returns its URL. */
    static String useNewDatabase(TestWeir weir) throws SQLException {
        execute(TestServers.postgres(), "CREATE DATABASE " + prefixOf(weir));
        String url = TestServers.postgres().replaceFirst("/\\w+(?=\\?|$)", "/" + prefixOf(weir));
        weir.usePostgres(url);
        return url;
    }

    static String prefixOf(TestWeir weir) {
        return weir.topic().replace(".repos", "");
    }

    private static void execute(String url, String statements) throws SQLException {
        URI address = URI.create(url);
        String[] login = address.getUserInfo().split(":", 2);
        try (Connection connection = DriverManager.getConnection(
                        "jdbc:postgresql://" + address.getHost() + ":" + address.getPort() + address.getPath(),
                        login[0],
                        login[1]);
                Statement statement = connection.createStatement()) {
            statement.execute(statements);
        }
    }

    static NetworkSettings settingsFor(TestNetwork net) {
        return TestWeir.with(TestWeir.settingsFor(net.url()).ingest().withLabelers(List.of(LABELER)));
    }

    Client start(TestWeir weir, TestNetwork net) {
        return weir.useOptions("--stratos", STRATOS).start(settingsFor(net), AppFiles.read(folder.resolve("notes")));
    }

    /** Asks what a line of {@code answers.jsonl} asks. */
    static HttpResponse<String> ask(Client client, JsonNode line) {
        String path = line.get("get").asText();
        if (!line.has("viewer")) {
            return Client.get(client.api() + path);
        }
        String token = client.token(
                new Did(line.get("viewer").asText()),
                line.get("key").asText(),
                URI.create(path).getPath().substring("/xrpc/".length()));
        return Client.send(
                HttpRequest.newBuilder(client.api().resolve(path)).header("Authorization", "Bearer " + token));
    }

    String text(String file) throws IOException {
        return Files.readString(folder.resolve(file));
    }

    /** Fills the topic and a new database. Only times and the topic's id are changed. */
    void load(TestWeir weir) throws IOException, SQLException, ExecutionException, InterruptedException {
        JsonNode servers = Json.parse(text("servers.json"));
        String topicId = createTopic(weir.topic(), servers);
        fillTopic(weir.topic(), servers.get("ends"));
        String statements = String.join(
                ";\n",
                text("database.sql"),
                MAKE_RECENT.formatted(servers.get("time").asText()),
                "UPDATE @prefix@.log_identity SET topic_id = '" + topicId + "'");
        execute(useNewDatabase(weir), statements.replace(PREFIX, prefixOf(weir)));
    }

    private static String createTopic(String topic, JsonNode servers) throws ExecutionException, InterruptedException {
        Map<String, String> settings = new HashMap<>();
        servers.get("topicSettings").forEachEntry((name, value) -> settings.put(name, value.asText()));
        try (Admin admin = SharedServers.kafka()) {
            NewTopic request = new NewTopic(topic, servers.get("ends").size(), (short) 1).configs(settings);
            return admin.createTopics(List.of(request)).topicId(topic).get().toString();
        }
    }

    /** Each entry gets the offset that it had. An empty tick stands where a transaction's marker did. */
    private void fillTopic(String topic, JsonNode ends) throws IOException {
        Map<String, JsonNode> entries = new HashMap<>();
        Json.lines(text("log.jsonl"))
                .forEach(entry -> entries.put(entry.get("partition") + "/" + entry.get("offset"), entry));
        JsonNode filler = Json.parse("{\"key\":\"#tick\",\"headers\":{\"v\":\"1\"},\"value\":\"\"}");
        try (var producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", TestServers.kafka()), new StringSerializer(), new ByteArraySerializer())) {
            for (int partition = 0; partition < ends.size(); partition++) {
                for (long offset = 0; offset < ends.get(partition).longValue(); offset++) {
                    JsonNode entry = entries.getOrDefault(partition + "/" + offset, filler);
                    var record = new ProducerRecord<>(
                            topic,
                            partition,
                            entry.get("key").asText(),
                            entry.get("value").binaryValue());
                    entry.get("headers")
                            .forEachEntry((name, value) ->
                                    record.headers().add(name, value.asText().getBytes(UTF_8)));
                    producer.send(record);
                }
            }
        }
    }

    @Override
    public String toString() {
        return folder.getFileName().toString();
    }
}
