package dev.weir.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.http.AddressRange;
import dev.weir.atproto.http.DownloadLimits;
import dev.weir.atproto.http.OutboundPolicy;
import dev.weir.cli.commands.DemoCommand;
import dev.weir.cli.commands.RunCommand;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Syntax;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.AppSettings;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.cli.settings.ServerSettings;
import dev.weir.cli.settings.StorageSettings;
import dev.weir.ingest.Backfill;
import dev.weir.ingest.IngestSettings;
import dev.weir.lexicons.app.Bundled;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.queryapi.clients.ApiLimits;
import dev.weir.queryapi.clients.Proxies;
import dev.weir.storage.Prefix;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the command line says before anything starts. */
class SettingsTest {
    private static final List<String> LOOPBACK =
            List.of("--relay", "ws://127.0.0.1:1", "--plc", "http://127.0.0.1:1", "--outbound", "loopback");

    @TempDir
    Path folder;

    private record Result(int status, String output) {}

    private Result weir(Map<String, String> environment, List<String> words) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(bytes, true, UTF_8);
        StopSignal stop = new StopSignal();
        stop.raise();
        Map<String, String> variables = new HashMap<>(environment);
        variables.put("HOME", folder.toString());
        return new Result(Main.run(words, variables, new Terminal(out, out, false), stop), bytes.toString(UTF_8));
    }

    private Result run(Map<String, String> environment, String... options) {
        return weir(
                environment,
                Stream.of(List.of("run"), LOOPBACK, List.of(options))
                        .flatMap(List::stream)
                        .toList());
    }

    private static Given given(Map<String, String> environment, String... words) {
        RunCommand run = new RunCommand();
        return new Syntax(List.of(run, new DemoCommand())).parse(run, List.of(words), environment);
    }

    @Test
    void anOptionThatSeveralOtherCommandsHaveIsAnsweredWithThisOnesOwn() {
        assertThat(weir(Map.of(), List.of("status", "--port", "8080")).output())
                .contains("--port is not an option of weir status. Choose from: --admin, ");
    }

    @Test
    void everyProblemIsListedAtOnceAndNothingIsMade() {
        Result outcome = run(
                Map.of("WEIR_PROT", "1", "WEIR_CURSOR", "-1"),
                "--relya",
                "x",
                "--port",
                "70000",
                "--dns",
                "--backfill=some",
                "stray",
                "--rate",
                "2",
                "--app",
                "musik",
                "--pasword=secret",
                "--postgres",
                "mysql://me:secret@db");
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.output())
                .doesNotContain("secret")
                .contains(
                        "11 problems",
                        "--relya is not an option of weir run. Did you mean --relay?",
                        "--rate is not an option of weir run. It is one of weir demo.",
                        "\"stray\" belongs to no option",
                        "WEIR_PROT is not a setting. Did you mean WEIR_PORT?",
                        "WEIR_CURSOR: \"-1\" is not a whole number from 0 up",
                        "--port: \"70000\" is not a whole number from 0 to 65535",
                        "--dns: needs a value: URL",
                        "--backfill: \"some\" is not one of all, seen, off",
                        "--postgres: expected postgresql://",
                        "--app: \"musik\" is neither a folder nor a bundled app. Did you mean music?");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void theDefaultsAreThoseOfTheManual() {
        Given given = given(Map.of("HOME", "/home/me", "WEIR_PORT", "", "WEIR_RATE", "3"));
        NetworkSettings network = NetworkSettings.read(given);
        assertThat(network)
                .isEqualTo(new NetworkSettings(
                        IngestSettings.of(URI.create("wss://bsky.network"), OptionalLong.empty(), Backfill.ALL),
                        URI.create("https://plc.directory"),
                        null,
                        null,
                        OutboundPolicy.PUBLIC,
                        new DownloadLimits(256 * 1024 * 1024, Duration.ofSeconds(15))));
        assertThat(ServerSettings.read(given, true))
                .isEqualTo(new ServerSettings(
                        new InetSocketAddress("127.0.0.1", 8080),
                        new InetSocketAddress("127.0.0.1", 8081),
                        null,
                        null,
                        null,
                        ApiLimits.USUAL));
        assertThat(StorageSettings.read(given))
                .isEqualTo(new StorageSettings(
                        Path.of("/home/me/.local/share/weir/data"),
                        null,
                        null,
                        null,
                        new Prefix("weir"),
                        OptionalInt.empty()));
        assertThat(StorageSettings.readForDemo(given).data()).isEqualTo(Path.of("/home/me/.local/share/weir/demo"));
        assertThat(AppSettings.read(given).plans())
                .extracting(AppPlan::name)
                .containsExactlyElementsOf(Bundled.apps().keySet());
        given.check();
    }

    @Test
    void valuesWorkAsPeopleTypeThemAndOptionsBeatVariables() {
        Given given = given(
                Map.of(
                        "WEIR_ADMIN_PORT",
                        " 9001\r",
                        "WEIR_PORT",
                        "1",
                        "WEIR_OUTBOUND",
                        "Loopback",
                        "WEIR_APP",
                        "Music, music,"),
                "--port=9000",
                "--host",
                "0.0.0.0",
                "--relay",
                "WS://localhost:2470/xrpc/com.atproto.sync.subscribeRepos",
                "--plc",
                "http://localhost:2582/");
        NetworkSettings network = NetworkSettings.read(given);
        assertThat(network.trustedHosts())
                .containsExactly(URI.create("ws://localhost:2470"), URI.create("http://localhost:2582"));
        assertThat(network.outbound()).isEqualTo(OutboundPolicy.LOOPBACK);
        assertThat(ServerSettings.read(given, true))
                .isEqualTo(new ServerSettings(
                        new InetSocketAddress("0.0.0.0", 9000),
                        new InetSocketAddress("127.0.0.1", 9001),
                        null,
                        null,
                        null,
                        ApiLimits.USUAL));
        assertThat(AppSettings.read(given).plans()).hasSize(1);
        given.check();
    }

    @Test
    void theLimitsAreThoseOfTheManualAndTimesTakeUnits() {
        Duration ten = Duration.ofSeconds(10);
        assertThat(ServerSettings.read(given(Map.of()), true).limits())
                .isEqualTo(new ApiLimits(
                        4096, Duration.ofSeconds(75), ten, ten, 1200, new Proxies(List.of()), Duration.ZERO));

        Given given = given(
                Map.of("WEIR_TRUSTED_PROXY", "10.0.0.0/8, ::1"),
                "--idle-timeout",
                "2 Min",
                "--drain-delay",
                "10",
                "--rate-limit",
                "Off");
        Proxies proxies = new Proxies(List.of(AddressRange.parse("10.0.0.0/8"), AddressRange.parse("::1")));
        assertThat(ServerSettings.read(given, true).limits())
                .isEqualTo(new ApiLimits(4096, Duration.ofMinutes(2), ten, ten, 0, proxies, ten));
        given.check();

        Given wrong = given(Map.of(), "--client-timeout", "500ms", "--statement-timeout", "0");
        ServerSettings.read(wrong, true);
        assertThatThrownBy(wrong::check)
                .hasMessageContainingAll("--client-timeout: \"500ms\" is not a time", "--statement-timeout:");
    }

    @Test
    void theAdminPortLeavesLoopbackOnlyWithAPassword() throws IOException {
        Given bare = given(Map.of(), "--admin-host", "0.0.0.0");
        ServerSettings.read(bare, true);
        assertThatThrownBy(bare::check)
                .hasMessageContaining("--admin-host: off loopback, the admin port needs a password");

        Path file = Files.writeString(folder.resolve("my secret"), "\uFEFFopen sesame\r\n");
        Given given = given(Map.of("WEIR_ADMIN_PASSWORD_FILE", file.toString()), "--admin-host", "0.0.0.0");
        ServerSettings settings = ServerSettings.read(given, true);
        given.check();
        assertThat(settings.adminPassword().authorization()).isEqualTo("Basic YWRtaW46b3BlbiBzZXNhbWU=");
        assertThat(settings.toString()).doesNotContain("sesame");

        Files.writeString(file, "\n");
        Given empty = given(Map.of(), "--admin-password-file", file.toString());
        ServerSettings.read(empty, true);
        assertThatThrownBy(empty::check).hasMessageContaining("my secret is empty");
    }

    @Test
    void loopbackNeverFallsBackOnThePublicHosts() {
        Given given = given(Map.of(), "--outbound", "loopback");
        NetworkSettings.read(given);
        assertThatThrownBy(given::check)
                .hasMessageContainingAll(
                        "--relay: its default is a public host", "--plc: its default is a public host");
    }

    @Test
    void aPortThatIsTakenIsNamedBeforeAnyServerStarts() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Result outcome = run(Map.of(), "--port", "" + taken.getLocalPort(), "--admin-port", "0");
            assertThat(outcome.status()).isEqualTo(2);
            assertThat(outcome.output()).contains("--port: cannot listen on 127.0.0.1:" + taken.getLocalPort());
        }
    }

    @Test
    void anAppsProblemsAreListedWithTheirLines() throws IOException {
        Path app = Files.createDirectory(folder.resolve("mine"));
        Files.writeString(app.resolve("app.yaml"), "tables:\n  notes: com.example.note\n");
        assertThat(run(Map.of(), "--app", app.toString()).output()).contains("app.yaml:2:", "com.example.note");
    }

    @Test
    void madeUpAndRealRecordsNeverShareAFolder() throws IOException {
        Files.createDirectories(folder.resolve("demo/sandbox"));
        assertThat(run(Map.of(), "--data", folder.resolve("demo").toString(), "--port", "0", "--admin-port", "0")
                        .output())
                .contains("holds the demo's made-up records");
        Files.createDirectories(folder.resolve("real/postgres"));
        Result outcome = weir(
                Map.of("WEIR_DATA", folder.resolve("real").toString()),
                List.of("demo", "--port", "0", "--admin-port", "0"));
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.output()).contains("holds the data of weir run");
    }

    @Test
    void helpNamesEveryOption() {
        for (Command command : Main.COMMANDS) {
            Result help = weir(Map.of(), List.of((command.name() + " --help").split(" ")));
            assertThat(help.status()).isZero();
            command.options().forEach(option -> assertThat(help.output()).contains(option.name()));
        }
        assertThat(weir(Map.of(), List.of("deom")).output()).contains("Did you mean demo?");
    }
}
