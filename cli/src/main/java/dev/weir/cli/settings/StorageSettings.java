package dev.weir.cli.settings;

import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.storage.Prefix;
import dev.weir.storage.log.KafkaAddress;
import dev.weir.storage.postgres.PostgresAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Where the log and the tables are.
 *
 * @param data null if nothing needs a folder
 * @param kafka null for the embedded broker
 * @param postgres null for the embedded server
 * @param postgresPrograms null to search for them
 */
public record StorageSettings(
        @Nullable Path data,
        @Nullable KafkaAddress kafka,
        @Nullable PostgresAddress postgres,
        @Nullable Path postgresPrograms,
        Prefix prefix,
        OptionalInt partitions) {
    private static final Prefix DEFAULT_PREFIX = new Prefix("weir");
    private static final int MAX_PARTITIONS = 1024;

    private static final Option<Path> DATA = Option.single(
            "--data",
            "DIR",
            Parsers::path,
            "Where the embedded servers keep their data. Default: ~/.local/share/weir/data, and ~/.local/share/weir/demo for the demo.");
    private static final Option<Path> POSTGRES_BIN = Option.single(
            "--postgres-bin",
            "DIR",
            Parsers::path,
            "The folder of the programs postgres and initdb. Default: an installed server's, or else a download.");
    static final Option<KafkaAddress> KAFKA = Option.single(
            "--kafka", "HOSTS", KafkaAddress::parse, "Your own Kafka, as HOST:PORT,... Default: an embedded broker.");
    private static final Option<Map<String, String>> KAFKA_CONFIG = Option.single(
            "--kafka-config",
            "FILE",
            text -> KafkaAddress.readProperties(Parsers.path(text)),
            "Client properties for your own Kafka, such as those of TLS and SASL. Default: none.");
    static final Option<PostgresAddress> POSTGRES = Option.single(
            "--postgres",
            "URL",
            PostgresAddress::parse,
            "Your own PostgreSQL, as postgresql://USER:PASSWORD@HOST:PORT/DATABASE. Default: an embedded server.");
    private static final Option<String> POSTGRES_PASSWORD = Option.single(
            "--postgres-password-file",
            "FILE",
            text -> PasswordSettings.lineOf(Parsers.path(text)),
            "A file that holds the password for your own PostgreSQL, so that its URL need not.");
    private static final Option<Prefix> PREFIX = Option.single(
            "--prefix",
            "NAME",
            text -> new Prefix(text.toLowerCase(Locale.ROOT)),
            "What the names of the topic and the schemas start with. Default: weir.");
    private static final Option<Long> PARTITIONS = Option.single(
            "--partitions",
            "N",
            text -> Parsers.whole(text, 1, MAX_PARTITIONS),
            "The partitions of a new log. It cannot be changed later. Default: 4.");

    public static final List<Option<?>> EMBEDDED_OPTIONS = List.of(DATA, POSTGRES_BIN);
    public static final List<Option<?>> OPTIONS =
            List.of(DATA, POSTGRES_BIN, KAFKA, KAFKA_CONFIG, POSTGRES, POSTGRES_PASSWORD, PREFIX, PARTITIONS);

    public static StorageSettings read(Given given) {
        boolean needsFolder = given.has(DATA) || !given.has(KAFKA) || !given.has(POSTGRES);
        Map<String, String> properties = given.find(KAFKA_CONFIG).orElse(Map.of());
        if (given.has(KAFKA_CONFIG) && !given.has(KAFKA)) {
            given.reject(KAFKA_CONFIG, "it needs --kafka. The embedded broker takes no properties");
        }
        if (given.has(POSTGRES_PASSWORD) && !given.has(POSTGRES)) {
            given.reject(POSTGRES_PASSWORD, "it needs --postgres. The embedded server makes its own password");
        }
        return new StorageSettings(
                needsFolder ? folder(given, "data") : null,
                given.find(KAFKA).map(kafka -> kafka.with(properties)).orElse(null),
                server(given, POSTGRES),
                given.find(POSTGRES_BIN).orElse(null),
                given.find(PREFIX).orElse(DEFAULT_PREFIX),
                given.find(PARTITIONS)
                        .map(count -> OptionalInt.of(count.intValue()))
                        .orElse(OptionalInt.empty()));
    }

    static @Nullable PostgresAddress server(Given given, Option<PostgresAddress> option) {
        Optional<String> password = given.find(POSTGRES_PASSWORD);
        return given.find(option)
                .map(address -> password.map(address::orPassword).orElse(address))
                .orElse(null);
    }

    /** Always the embedded servers, so that made-up records cannot reach a real database that the environment names. */
    public static StorageSettings readForDemo(Given given) {
        return readEmbedded(given, "demo");
    }

    /** The embedded servers, by default in this user's folder of that name. */
    public static StorageSettings readEmbedded(Given given, String usualName) {
        return new StorageSettings(
                folder(given, usualName),
                null,
                null,
                given.find(POSTGRES_BIN).orElse(null),
                DEFAULT_PREFIX,
                OptionalInt.empty());
    }

    /** Where this user's folder of that name is, unless {@code --data} says otherwise. */
    public static Path usualFolder(Given given, String name) {
        return given.variable("XDG_DATA_HOME")
                .map(Path::of)
                .orElseGet(() ->
                        Path.of(given.variable("HOME").orElse(System.getProperty("user.home")), ".local", "share"))
                .resolve("weir")
                .resolve(name);
    }

    private static Path folder(Given given, String name) {
        Path folder = given.find(DATA).orElseGet(() -> usualFolder(given, name));
        if (Files.isRegularFile(folder)) {
            given.reject(DATA, folder + " is a file, not a folder");
        }
        return folder;
    }
}
