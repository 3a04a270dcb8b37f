package dev.weir.cli.harness;

import dev.weir.atproto.http.DownloadLimits;
import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.atproto.syntax.Did;
import dev.weir.cli.commands.RunCommand;
import dev.weir.cli.instance.Instance;
import dev.weir.cli.instance.Resources;
import dev.weir.cli.instance.Safeguards;
import dev.weir.cli.instance.Servers;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Syntax;
import dev.weir.cli.settings.AppSettings;
import dev.weir.cli.settings.FeatureSettings;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.cli.settings.Roles;
import dev.weir.cli.settings.SecretFile;
import dev.weir.cli.settings.ServerSettings;
import dev.weir.cli.settings.StorageSettings;
import dev.weir.embedded.folder.FileTrees;
import dev.weir.embedded.process.Ports;
import dev.weir.ingest.Backfill;
import dev.weir.ingest.IngestSettings;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.queryapi.clients.ApiLimits;
import dev.weir.sandbox.demo.Demo;
import dev.weir.storage.Prefix;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.log.KafkaAddress;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.PostgresAddress;
import dev.weir.testkit.TestServers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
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
    private Keyring keys = Keyring.generate();
    private List<String> options = List.of();
    private int port;
    private URI publicUrl;
    private FeatureSettings.DemoFacts demo;
    private Did serviceDid;
    private Client client;

    public TestWeir() {
        this(new Prefix(TestServers.newPrefix()));
    }

    private TestWeir(Prefix prefix) {
        this.prefix = prefix;
    }

    /** Another instance on the same log and tables. */
    public TestWeir twin() {
        TestWeir other = new TestWeir(prefix);
        other.keys = keys;
        other.options = options;
        other.publicUrl = publicUrl;
        other.serviceDid = serviceDid;
        return other;
    }

    /** The options of {@link FeatureSettings} for the next start, as they are typed. */
    public TestWeir useOptions(Object... words) {
        options = Stream.of(words).map(Object::toString).toList();
        return this;
    }

    /** A free port that the API has from the next start on, for a test that must know its address beforehand. */
    public URI fixAddress() throws IOException {
        port = port == 0 ? Ports.free(1).get(0) : port;
        return URI.create("http://127.0.0.1:" + port);
    }

    /** From the next start on. Requests still go to the port on loopback. */
    public void usePublicUrl(URI url) {
        publicUrl = url;
    }

    public void useServiceDid(Did did) {
        serviceDid = did;
    }

    public Keyring keys() {
        return keys;
    }

    /** The content of the secret file from the next start on. */
    public void useKeys(Keyring others) {
        keys = others;
    }

    private Safeguards secretFile() {
        try {
            Path folder = Files.createTempDirectory("weir-keys-");
            resources.keep(() -> FileTrees.delete(folder));
            SecretFile file = SecretFile.in(folder);
            file.create(keys);
            return Safeguards.of(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private FeatureSettings features() {
        RunCommand run = new RunCommand();
        Given given = new Syntax(List.of(run)).parse(run, options, Map.of());
        FeatureSettings features = FeatureSettings.read(given);
        given.check();
        return demo == null ? features : features.with(demo);
    }

    /** As {@code weir demo} does. */
    public TestWeir useDemo(Demo network) {
        demo = new FeatureSettings.DemoFacts(network.tour(), network::describe);
        return this;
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
                Servers.start(storage, null, roles, secretFile(), resources),
                new AppSettings(
                        (apps.length == 0 ? Stream.of(music()) : Stream.of(apps))
                                .map(AppCompiler::compile)
                                .toList(),
                        apps.length > 0),
                network,
                new ServerSettings(
                        new InetSocketAddress(anyPort.getAddress(), port),
                        anyPort,
                        publicUrl,
                        serviceDid,
                        null,
                        ApiLimits.USUAL),
                features(),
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
        String schema = client.status().at("/apps/0/generation").asText();
        try (Database database = Database.forReading(postgres, prefix, "test", 1)) {
            return database.call(sql -> sql.list(statement.replace("APP", schema), row -> row.getString(1)));
        }
    }

    @Override
    public void close() {
        resources.close();
    }
}
