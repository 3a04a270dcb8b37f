package dev.weir.cli.recovery;

import static java.util.Objects.requireNonNull;

import dev.weir.admin.recovery.BackupReader;
import dev.weir.admin.recovery.Manifest;
import dev.weir.admin.recovery.Reindexing;
import dev.weir.atproto.concurrent.StopSignal;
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
import dev.weir.embedded.folder.DataFolder;
import dev.weir.embedded.folder.DiskGuard;
import dev.weir.embedded.folder.FileTrees;
import dev.weir.embedded.folder.FolderDraft;
import dev.weir.storage.log.Log;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Migrations;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** {@code weir restore}. */
public final class RestoreCommand implements Command {
    private static final int CONNECTIONS = 10;
    private static final Option<Boolean> CHECK = Option.flag("--check", "Only verify the file, and say what it holds.");

    @Override
    public String name() {
        return "restore";
    }

    @Override
    public String summary() {
        return "Make a new data folder from a backup.";
    }

    @Override
    public String operands() {
        return "FILE";
    }

    @Override
    public List<Option<?>> options() {
        return Stream.concat(StorageSettings.EMBEDDED_OPTIONS.stream(), Stream.of(CHECK, Session.JSON))
                .toList();
    }

    /** What a restore has made, and those of people's own statements that failed. */
    private record Restored(boolean isDemo, List<String> failed) {}

    @Override
    public void run(Given given, Terminal terminal, StopSignal stop) {
        List<Path> files = given.operands(Parsers::path, 1, 1);
        StorageSettings storage = StorageSettings.readEmbedded(given, "data");
        boolean isCheck = given.find(CHECK).orElse(false);
        boolean isJson = given.find(Session.JSON).orElse(false);
        given.check();
        Path file = files.get(0);
        if (!Files.isRegularFile(file)) {
            throw new CommandException(file + (Files.exists(file) ? " is not a file." : " does not exist."));
        }
        try {
            BackupFile backup = BackupFile.verify(file);
            String origin = "the backup of " + backup.manifest().time();
            if (isCheck) {
                terminal.print(
                        isJson,
                        backup.describe().build(),
                        file + " is " + origin + ", and is whole.\n" + backup.summary());
                return;
            }
            Path data = requireNonNull(storage.data());
            Restored restored;
            try (FolderDraft draft = FolderDraft.begin(data)) {
                restored = fill(draft.folder(), backup, storage, terminal, stop);
                draft.finish();
            }
            restored.failed()
                    .forEach(failure ->
                            terminal.err().println("This of your own SQL could not be restored:\n" + failure));
            String prefix = backup.manifest().prefix().value();
            terminal.print(
                    isJson,
                    backup.describe()
                            .putText("data", data)
                            .put("prefix", prefix)
                            .build(),
                    "Restored " + origin + " to " + data + ".\n" + backup.summary() + "\nStart weir "
                            + (restored.isDemo() ? "demo" : "run") + " with that folder as --data"
                            + (prefix.equals(storage.prefix().value()) ? "" : ", with --prefix " + prefix)
                            + ", and with your other options as before.");
        } catch (IOException e) {
            throw new CommandException("Nothing was restored: " + FileTrees.describe(e));
        }
    }

    /** Returns when the servers have stopped again. */
    private static Restored fill(
            DataFolder folder, BackupFile backup, StorageSettings storage, Terminal terminal, StopSignal stop)
            throws IOException {
        Manifest manifest = backup.manifest();
        try (Resources resources = new Resources();
                BackupReader reader = backup.open()) {
            DiskGuard disk = resources.keep(new DiskGuard(folder, Optional.empty()));
            IdleServers servers = IdleServers.embedded(folder, storage.postgresPrograms(), resources);
            Migrations migrations = Migrations.inspect(servers.postgres(), manifest.prefix());
            Database database =
                    resources.keep(Database.forWriting(servers.postgres(), manifest.prefix(), "restore", CONNECTIONS));
            reader.loadTables(migrations, database);
            Log log = resources.keep(Log.open(servers.kafka(), database, OptionalInt.of(manifest.partitions())));
            try (Progress progress = new Progress(terminal, "Restoring the log", "entries", stop)) {
                reader.loadLog(log, entries -> step(progress, entries, 0, disk));
            }
            Optional<InputStream> journal = reader.journal();
            if (journal.isPresent()) {
                Path place = Path.of(Safeguards.JOURNAL);
                Files.copy(
                        journal.get(),
                        folder.privateFolder(place.getName(0).toString()).resolve(place.getName(1)));
                FileTrees.sync(folder.root().resolve(place));
            }
            Optional.ofNullable(backup.keys()).ifPresent(SecretFile.in(folder.root())::create);
            try (Progress progress = new Progress(terminal, "Building the tables", "offsets", stop)) {
                return new Restored(
                        journal.isPresent(),
                        new Reindexing(database, log)
                                .run(manifest, (done, total) -> step(progress, done, total, disk)));
            }
        }
    }

    private static void step(Progress progress, long done, long total, DiskGuard disk) {
        if (disk.objection().isPresent()) {
            throw new CommandException(
                    "Nothing was restored: the disk has too little room. Make more, or name another with --data.");
        }
        progress.see(done, total);
    }
}
