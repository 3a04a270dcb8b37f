package dev.weir.cli.harness;

import dev.weir.atproto.http.DownloadLimits;
import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.cli.instance.Instance;
import dev.weir.cli.instance.Resources;
import dev.weir.cli.instance.Servers;
import dev.weir.cli.settings.AppSettings;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.cli.settings.Roles;
import dev.weir.cli.settings.ServerSettings;
import dev.weir.cli.settings.StorageSettings;
import dev.weir.ingest.Backfill;
import dev.weir.ingest.IngestSettings;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.queryapi.clients.ApiLimits;
import dev.weir.storage.Prefix;
import dev.weir.storage.log.KafkaAddress;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.PostgresAddress;
import dev.weir.testkit.TestServers;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** All of Weir's roles in the test's own process, on the shared servers, under a prefix of their own. */
public final class TestWeir implements AutoCloseable {
    private final Prefix prefix;
    private PostgresAddress postgres = PostgresAddress.parse(TestServers.postgres());
    private final Resources resources = new Resources();
    private String kafka = TestServers.kafka();
    private Roles roles = Roles.ALL;
    private Client client;

    public TestWeir() {
        this(new Prefix(TestServers.newPrefix()));
    }

    private TestWeir(Prefix prefix) {
        this.prefix = prefix;
    }

    /** Another instance on the same log and tables. */
    public TestWeir twin() {
        return new TestWeir(prefix);
    }

    /** Another process of the same instance, which has only these roles. */
    public TestWeir only(Roles chosen) {
        TestWeir other = twin();
        other.roles = chosen;
        return other;
    }

    /** Settings for a network that offers every service at one address. */
    public static NetworkSettings settingsFor(URI url) {
        return settingsFor(url, Backfill.OFF);
    }

    public static NetworkSettings settingsFor(URI url, Backfill backfill) {
        return with(IngestSettings.of(url, OptionalLong.of(0), backfill));
    }

    /** The options for a process of its own that uses the same log and tables. */
    public Object[] runCommand(URI network, Backfill backfill) {
        return new Object[] {
            "run",
            "--kafka",
            kafka,
            "--postgres",
            TestServers.postgres(),
            "--prefix",
            prefix.value(),
            "--partitions",
            2,
            "--relay",
            network,
            "--plc",
            network,
            "--handle-resolver",
            network,
            "--outbound",
            "loopback",
            "--cursor",
            0,
            "--backfill",
            backfill
        };
    }

    /** With the limits of production, in place of the small ones that let tests reach them. */
    public static NetworkSettings withUsualLimits(URI url, Backfill backfill) {
        return new NetworkSettings(
                settingsFor(url, backfill).ingest(), url, url, null, OutboundPolicy.LOOPBACK, DownloadLimits.DEFAULT);
    }

    public String topic() {
        return prefix.topic();
    }

    /** Takes a broker of the test's own in place of the shared one. */
    public void useKafka(String address) {
        kafka = address;
    }

    /** Takes a database of the test's own in place of the shared one. */
    public void usePostgres(String url) {
        postgres = PostgresAddress.parse(url);
    }

    public Database openForReading() {
        return Database.forReading(postgres, prefix, "test", 2);
    }

    public Database openForWriting() {
        return Database.forWriting(postgres, prefix, "test", 1);
    }

    public static NetworkSettings with(IngestSettings ingest) {
        return new NetworkSettings(
                ingest,
                ingest.relay(),
                ingest.relay(),
                null,
                OutboundPolicy.LOOPBACK,
                new DownloadLimits(8 * 1024 * 1024, Duration.ofSeconds(3)));
    }

    public static AppFiles music() {
        return Bundled.apps().get("music");
    }

    /** Stops it if it is running, and starts it on what it had stored. */
    public Client start(NetworkSettings network, AppFiles... apps) {
        close();
        InetSocketAddress anyPort = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        StorageSettings storage =
                new StorageSettings(null, KafkaAddress.parse(kafka), postgres, null, prefix, OptionalInt.of(2));
        Instance instance = Instance.start(
                roles,
                Servers.start(storage, roles, resources),
                new AppSettings(
                        (apps.length == 0 ? Stream.of(music()) : Stream.of(apps))
                                .map(AppCompiler::compile)
                                .toList(),
                        apps.length > 0),
                network,
                new ServerSettings(anyPort, anyPort, null, null, null, ApiLimits.USUAL),
                resources);
        client = new Client(instance.apiUrl(), instance.adminUrl());
        Client.eventually().untilAsserted(client::status);
        return client;
    }

    /** What the shared PostgreSQL says of how it was built. */
    public String setting(String name) {
        try (Database database = Database.forReading(postgres, prefix, "test", 1)) {
            return database.call(sql ->
                            sql.list("SELECT setting FROM pg_config WHERE name = ?", row -> row.getString(1), name))
                    .get(0);
        }
    }

    /** Runs SQL in which {@code APP} stands for the schema of the first app. Returns the first column. */
    public List<String> sql(String statement) {
        String schema = client.status().at("/apps/0/schema").asText();
        try (Database database = Database.forReading(postgres, prefix, "test", 1)) {
            return database.call(sql -> sql.list(statement.replace("APP", schema), row -> row.getString(1)));
        }
    }

    @Override
    public void close() {
        resources.close();
    }
}
