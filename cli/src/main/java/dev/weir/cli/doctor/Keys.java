package dev.weir.cli.doctor;

import static java.util.Objects.requireNonNull;

import dev.weir.cli.settings.SecretFile;
import dev.weir.cli.settings.StorageSettings;
import dev.weir.storage.StorageException;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.PostgresAddress;
import dev.weir.stratos.store.KeyUse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The secret file: where it is kept, and whether it has the keys that private records need.
 *
 * @param named by {@code --secret-file}; null for the one in the data folder
 */
record Keys(StorageSettings storage, @Nullable SecretFile named) {
    static final String REMEDY =
            "Run this as the user that runs Weir, with the same --secret-file, and mend the database first.";

    private static final String NO_PROTECTION =
            "A key that is kept in the data folder does not protect a copy of that folder, nor a backup that holds the key.";

    Finding check() throws IOException {
        Path data = storage.data();
        SecretFile file = named != null || data == null ? named : SecretFile.in(data);
        if (file == null) {
            return Finding.skipped("There is neither a data folder nor a --secret-file, so this process has no keys.");
        }
        boolean isInFolder = data != null && real(file.path()).startsWith(real(data));
        return judge(file.exists() ? Optional.of(file.read()) : Optional.empty(), isInFolder, uses());
    }

    private static Path real(Path path) throws IOException {
        return Files.exists(path) ? path.toRealPath() : path.toAbsolutePath().normalize();
    }

    /** Empty where the database cannot be asked, which another check reports. */
    private Optional<List<KeyUse>> uses() throws IOException {
        Optional<PostgresAddress> address = storage.postgres() != null
                ? Optional.of(storage.postgres())
                : Postgres.folderIn(requireNonNull(storage.data())).runningUrl().map(PostgresAddress::parse);
        if (address.isEmpty()) {
            return Optional.empty();
        }
        try (Database database = Database.forReading(address.get(), storage.prefix(), "doctor-keys", 1)) {
            return Optional.of(database.call(KeyUse::measure));
        } catch (StorageException e) {
            return Optional.empty();
        }
    }

    static Finding judge(Optional<Keyring> keys, boolean isInFolder, Optional<List<KeyUse>> measured) {
        List<String> ids = keys.map(Keyring::ids).orElse(List.of());
        List<KeyUse> uses = measured.orElse(List.of());
        List<Finding> findings = new ArrayList<>(List.of(Finding.ok(
                ids.isEmpty()
                        ? "The next start makes the secret file."
                        : "The secret file has the key" + (ids.size() == 1 ? " " : "s ") + String.join(", ", ids)
                                + ".")));
        if (measured.isEmpty() && !ids.isEmpty()) {
            findings.add(
                    Finding.ok("Whether it is the right file was not checked, since the database does not answer."));
        }
        for (KeyUse use : uses) {
            if (!ids.contains(use.keyId())) {
                findings.add(Finding.failed(
                        use + ", which the file lacks.",
                        "Give the right file with --secret-file. Nothing is lost meanwhile."));
            }
        }
        keys.flatMap(Keyring::next)
                .ifPresent(
                        next -> findings.add(Finding.ok("The key " + next.id() + " waits for weir keygen --promote.")));
        for (String old : ids.subList(
                0, keys.map(ring -> ids.indexOf(ring.current().id())).orElse(0))) {
            findings.add(Finding.ok(uses.stream()
                    .filter(use -> use.keyId().equals(old))
                    .findFirst()
                    .map(use -> use + ". Keep it while Weir moves them to the newest.")
                    .orElse(
                            measured.isEmpty()
                                    ? "Without the database, nobody can tell whether private records need the key "
                                            + old + "."
                                    : "No private record needs the key " + old
                                            + " any more. Sign-ins that began under it do.")));
        }
        if (isInFolder) {
            findings.add(
                    uses.isEmpty()
                            ? Finding.ok(NO_PROTECTION)
                            : Finding.warning(
                                    NO_PROTECTION,
                                    "Move the secret file to another disk, and name it with --secret-file."));
        }
        return Finding.allOf(findings, "");
    }
}
