package dev.weir.cli.recovery;

import static java.util.Objects.requireNonNull;

import dev.weir.admin.recovery.BackupWriter;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.cli.client.AdminAddress;
import dev.weir.cli.client.Session;
import dev.weir.cli.instance.Resources;
import dev.weir.cli.instance.Safeguards;
import dev.weir.cli.options.Command;
import dev.weir.cli.options.CommandException;
import dev.weir.cli.options.Given;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.options.Terminal;
import dev.weir.cli.settings.SecretFile;
import dev.weir.cli.settings.StorageSettings;
import dev.weir.embedded.folder.FileTrees;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.log.Log;
import dev.weir.storage.log.LogReplacement;
import dev.weir.storage.postgres.Database;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code weir backup}. */
public final class BackupCommand implements Command {
    private static final Option<Path> OUT = Option.single(
            "--out",
            "FILE",
            BackupCommand::parseTarget,
            "Where to write, as FILE does. Default: weir-TIME.backup in the current folder, or in the one named.");
    private static final Option<Boolean> WITHOUT_KEYS =
            Option.flag("--without-keys", "Leave the secret file out, for when you keep it elsewhere.");
    private static final DateTimeFormatter NAME = DateTimeFormatter.ofPattern(
                    "'weir-'yyyyMMdd'T'HHmmss'Z.backup'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    @Override
    public String name() {
        return "backup";
    }

    @Override
    public String summary() {
        return "Write the log, the apps, the cursor and the keys to one file, whether or not Weir is running.";
    }

    @Override
    public String operands() {
        return "[FILE]";
    }

    @Override
    public List<Option<?>> options() {
        Map<String, Option<?>> byName = new LinkedHashMap<>();
        Stream.concat(Session.optionsWith(OUT, SecretFile.OPTION, WITHOUT_KEYS).stream(), IdleServers.OPTIONS.stream())
                .forEach(option -> byName.putIfAbsent(option.name(), option));
        return List.copyOf(byName.values());
    }

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        Path file = target(given);
        boolean withKeys = !given.find(WITHOUT_KEYS).orElse(false);
        Optional<SecretFile> named = withKeys ? SecretFile.named(given) : Optional.empty();
        StorageSettings storage = StorageSettings.read(given);
        boolean isJson = given.find(Session.JSON).orElse(false);
        given.check();
        Optional<SecretFile> inFolder = Optional.ofNullable(storage.data()).map(SecretFile::in);
        BackupFile backup;
        long bytes;
        try (Progress progress = new Progress(terminal, "Backing up", "bytes", stop)) {
            if (AdminAddress.isKnown(given, storage.data() != null)) {
                Session session = Session.open(given, terminal, stop);
                backup = BackupFile.write(
                        file,
                        out -> session.stream(
                                session.client().url("/backup"), body -> body.transferTo(progress.watching(out))),
                        withKeys ? keysOf(session, named) : null);
            } else {
                backup = ofIdle(
                        storage,
                        file,
                        () -> withKeys
                                ? named.or(() -> inFolder)
                                        .map(BackupCommand::read)
                                        .orElse(null)
                                : null,
                        progress);
            }
            bytes = Files.size(file);
        } catch (IOException e) {
            throw new CommandException(
                    "No backup was written: " + (stop.isRaised() ? "it was stopped" : FileTrees.describe(e)));
        }
        terminal.print(
                isJson,
                backup.describe().put("bytes", bytes).build(),
                String.format(Locale.ROOT, "Wrote %,d bytes to %s.%n%s", bytes, file, backup.summary()));
    }

    /** A path forgets its last slash, and each backup would then replace the one before, in a file of the folder's name. */
    private static Path parseTarget(String text) {
        Path path = Parsers.path(text);
        if (text.endsWith("/") && !Files.isDirectory(path)) {
            throw new IllegalArgumentException(Quoting.quote(text) + " is not a folder. Make it first");
        }
        return path;
    }

    private static Path target(Given given) {
        Path named = given.operands(BackupCommand::parseTarget, 0, 1).stream()
                .findFirst()
                .or(() -> given.find(OUT))
                .orElse(Path.of(""));
        Path file = (Files.isDirectory(named) ? named.resolve(NAME.format(Instant.now())) : named).toAbsolutePath();
        if (named.toString().equals("-")) {
            given.reject(OUT, "a backup is read back before it counts, so it needs a file");
        } else if (!Files.isDirectory(requireNonNull(file.getParent()))) {
            given.reject(OUT, file + " is in a folder that does not exist");
        } else if (Files.exists(file) && !BackupFile.isReplaceable(file)) {
            given.reject(OUT, file + " exists, and only an older backup is ever replaced. Name another file");
        }
        return file;
    }

    /** Null if the instance has none, and none is named. */
    private static @Nullable Keyring keysOf(Session session, Optional<SecretFile> named) {
        MapValue used = session.client().get(session.client().url("/backup/keys"));
        Optional<SecretFile> file =
                named.or(() -> used.findText("file").map(Path::of).map(SecretFile::new));
        Keyring keys = file.map(BackupCommand::read).orElse(null);
        if (keys != null
                && !used.text("ids").isEmpty()
                && !keys.ids().containsAll(List.of(used.text("ids").split(" ")))) {
            throw new CommandException(
                    file.orElseThrow().path() + " does not hold the keys that the running Weir uses ("
                            + used.text("ids") + "). Name a copy of those with --secret-file, or add --without-keys.");
        }
        return keys;
    }

    private static Keyring read(SecretFile file) {
        if (!Files.isReadable(file.path())) {
            throw new CommandException(
                    "Cannot read the keys in " + file.path() + ". Run this on Weir's machine as Weir's user,"
                            + " name the secret file or a copy with --secret-file, or add --without-keys.");
        }
        return file.read();
    }

    private static BackupFile ofIdle(
            StorageSettings storage, Path file, Supplier<@Nullable Keyring> secrets, Progress progress)
            throws IOException {
        try (Resources resources = new Resources()) {
            IdleServers servers = IdleServers.existing(storage, resources);
            Keyring keys = secrets.get();
            Database writing = resources.keep(Database.forWriting(servers.postgres(), storage.prefix(), "backup", 1));
            writing.run(LogReplacement::requireNone);
            Log log = resources.keep(Log.open(servers.kafka(), writing, OptionalInt.empty()));
            if (storage.kafka() == null) { // nobody else can be writing, and a crash may have left a transaction open
                log.takeOver().close();
                log.abortHangingTransactions();
            }
            BackupWriter writer = new BackupWriter(
                    resources.keep(Database.forReading(servers.postgres(), storage.prefix(), "backup", 1)),
                    log,
                    storage.postgres() == null,
                    Optional.ofNullable(storage.data())
                            .map(data -> data.resolve(Safeguards.JOURNAL))
                            .orElse(null));
            return BackupFile.write(file, out -> writer.write(progress.watching(out)), keys);
        }
    }
}
