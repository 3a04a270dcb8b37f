package dev.weir.cli.doctor;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.Urls;
import dev.weir.cli.commands.DemoCommand;
import dev.weir.cli.instance.Safeguards;
import dev.weir.cli.options.Given;
import dev.weir.cli.settings.NetworkSettings;
import dev.weir.cli.settings.Roles;
import dev.weir.cli.settings.SecretFile;
import dev.weir.cli.settings.StorageSettings;
import dev.weir.storage.postgres.PostgresAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the settings of {@code weir run} give the doctor to look at.
 *
 * @param relay null for the demo's folder, whose network is made up, unless one is named
 * @param plc likewise
 * @param secrets null unless an option names the file
 * @param floor the free bytes that the operator wants kept; 0 if unsaid
 */
record Examination(
        StorageSettings storage,
        Roles roles,
        NetworkSettings network,
        @Nullable URI relay,
        @Nullable URI plc,
        @Nullable SecretFile secrets,
        long floor) {
    /** For a host's answer. It is shorter than a check's time, so that the check can still say what went wrong. */
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private static final String AS_OWNER = "Run this as the user that runs Weir, with the same --data.";
    private static final String MADE_UP = "This is the demo's folder, and the demo's network is made up.";

    static Examination read(Given given) {
        StorageSettings storage = StorageSettings.read(given);
        Path data = storage.data();
        boolean isDemo = data != null && Files.exists(data.resolve(DemoCommand.FOLDER));
        NetworkSettings network = isDemo ? NetworkSettings.readUnused(given) : NetworkSettings.read(given);
        return new Examination(
                storage,
                Roles.read(given),
                network,
                isDemo && !given.has(NetworkSettings.RELAY)
                        ? null
                        : network.ingest().relay(),
                isDemo && !given.has(NetworkSettings.PLC) ? null : network.plc(),
                SecretFile.named(given).orElse(null),
                given.find(Safeguards.MIN_FREE_DISK).orElse(0L));
    }

    List<Check> checks(GuardedHttpClient http) {
        List<Check> checks = new ArrayList<>(List.of(
                new Check(
                        "java",
                        "Install your system's JRE, 17 or later, and point JAVA_HOME at it.",
                        () -> JavaFacts.gather().judge()),
                new Check("signatures", "Unpack the archive again, and try another JRE.", Signatures::check),
                new Check(
                        "disk",
                        AS_OWNER + " If it is on a network, see that its server answers.",
                        () -> Disk.check(storage.data(), floor)),
                new Check("clock", Clocks.REMEDY, () -> Clocks.check(http, witnesses())),
                database()));
        PostgresAddress replica = roles.replica();
        if (replica != null) {
            checks.add(new Check(
                    "replica",
                    Postgres.REMEDY.replace("--postgres", "--postgres-replica"),
                    () -> Postgres.checkReplica(replica, storage.prefix())));
        }
        checks.add(topics());
        checks.add(new Check("keys", Keys.REMEDY, new Keys(storage, secrets)::check));
        URI firehose = relay;
        checks.add(
                firehose == null
                        ? Check.skipped("relay", MADE_UP)
                        : !roles.has(Roles.Role.INGEST)
                                ? Check.skipped("relay", "Only the role ingest reads the relay.")
                                : new Check("relay", Relay.REMEDY, () -> Relay.check(firehose, PATIENCE)));
        URI directory = plc;
        checks.add(
                directory == null
                        ? Check.skipped("plc", MADE_UP)
                        : new Check("plc", Plc.REMEDY, () -> Plc.check(http, directory, PATIENCE)));
        return checks;
    }

    private List<URI> witnesses() {
        return Stream.concat(
                        Stream.ofNullable(relay)
                                .map(url ->
                                        Urls.xrpc(URI.create(url.toString().replaceFirst("^ws", "http")), "_health")),
                        Stream.ofNullable(plc).map(Plc::probe))
                .toList();
    }

    private Check database() {
        PostgresAddress own = storage.postgres();
        return own != null
                ? new Check("database", Postgres.REMEDY, () -> Postgres.check(own, storage.prefix()))
                : new Check(
                        "database",
                        AS_OWNER + " The server's log is postgres/server.log there.",
                        () -> Postgres.checkEmbedded(
                                requireNonNull(storage.data()), storage.postgresPrograms(), storage.prefix()));
    }

    private Check topics() {
        String remedy =
                storage.kafka() != null ? Topics.REMEDY : AS_OWNER + " If the broker does not answer, restart Weir.";
        return new Check("topics", remedy, () -> Topics.check(storage));
    }
}
