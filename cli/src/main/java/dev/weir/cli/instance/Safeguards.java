package dev.weir.cli.instance;

import dev.weir.admin.recovery.BackupRoutes;
import dev.weir.admin.recovery.BackupWriter;
import dev.weir.cli.options.Option;
import dev.weir.cli.options.Parsers;
import dev.weir.cli.settings.SecretFile;
import dev.weir.cli.settings.StorageSettings;
import dev.weir.embedded.folder.DataFolder;
import dev.weir.embedded.folder.DiskGuard;
import dev.weir.embedded.kafka.BrokerKeeper;
import dev.weir.storage.StorageException;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.log.Log;
import dev.weir.storage.postgres.Database;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What keeps a process's data safe: its keys, the watch on the embedded servers' disk, and the way to a backup. */
public final class Safeguards {
    public static final Option<Long> MIN_FREE_DISK = Option.single(
            "--min-free-disk",
            "SIZE",
            text -> Parsers.size(text, 1L << 50),
            "Writes to the embedded servers pause below this much free space. Default: a 50th of the disk, from 48MiB to 512MiB.");

    /** The demo's network, within a data folder. */
    public static final String JOURNAL = "sandbox/journal";

    private final @Nullable DataFolder folder;
    private final @Nullable SecretFile secrets;
    private final @Nullable DiskGuard disk;
    private final boolean ownsPostgres;
    private volatile boolean isArmed;
    private @Nullable Keyring keys;

    private Safeguards(
            @Nullable DataFolder folder, @Nullable SecretFile secrets, @Nullable DiskGuard disk, boolean ownsPostgres) {
        this.folder = folder;
        this.secrets = secrets;
        this.disk = disk;
        this.ownsPostgres = ownsPostgres;
    }

    /** Throws if the keys cannot be used, or the disk is full. A process with no folder and no named file has no keys. */
    public static Safeguards open(
            StorageSettings storage,
            @Nullable DataFolder folder,
            Optional<SecretFile> named,
            Optional<Long> floor,
            Resources resources) {
        Optional<SecretFile> secrets =
                named.or(() -> Optional.ofNullable(folder).map(held -> SecretFile.in(held.root())));
        secrets.filter(SecretFile::exists).ifPresent(file -> {
            file.read();
            file.warnIfExposed();
        });
        DiskGuard disk = folder != null && (storage.kafka() == null || storage.postgres() == null)
                ? resources.keep(new DiskGuard(folder, floor))
                : null;
        return new Safeguards(folder, secrets.orElse(null), disk, storage.postgres() == null);
    }

    /** For a process that keeps nothing on its own disk but these keys. */
    public static Safeguards of(SecretFile secrets) {
        return new Safeguards(null, secrets, null, false);
    }

    /** As they were when they were first asked for, so that all parts of a process agree. Null if it has none. */
    synchronized @Nullable Keyring keys() {
        if (keys == null && secrets != null) {
            keys = secrets.read();
        }
        return keys;
    }

    /** Null in a process that has none. */
    @Nullable
    DataFolder folder() {
        return folder;
    }

    /** Call it once all that is stored has proved readable. */
    void makeMissingKeys() {
        if (secrets != null && !secrets.exists()) {
            secrets.create(Keyring.generate());
        }
    }

    BrokerKeeper startBroker(Path files) {
        return new BrokerKeeper(files, () -> disk == null || disk.hasRoomToStart());
    }

    /** Until now writes were let through, so that a Weir which starts on a nearly full disk gets as far as answering queries. */
    public void arm() {
        isArmed = true;
    }

    /** Each role begins every step in the database, so a refusal there halts its writes to the log as well. */
    void requireRoom() {
        if (isArmed && disk != null) {
            disk.objection().ifPresent(reason -> {
                throw new StorageException(reason);
            });
        }
    }

    BackupRoutes backups(Database database, Log log) {
        return new BackupRoutes(
                new BackupWriter(
                        database,
                        log,
                        ownsPostgres,
                        folder == null ? null : folder.root().resolve(JOURNAL)),
                secrets == null ? null : secrets.path(),
                secrets == null ? List.of() : secrets.read().ids());
    }
}
