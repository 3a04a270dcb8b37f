package dev.weir.stratos.store;

import static java.util.stream.Collectors.joining;

import dev.weir.storage.StorageException;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.postgres.Sql;
import java.util.List;

/** How many private records a key has sealed. */
public record KeyUse(String keyId, long records) {
    /** It reads every record's entry in an index. */
    public static List<KeyUse> measure(Sql sql) {
        return sql.list(
                "SELECT key_id, count(*) FROM private_records GROUP BY key_id ORDER BY key_id",
                row -> new KeyUse(row.getString(1), row.getLong(2)));
    }

    /**
     * With a wrong secret file, nothing would open, and new records would replace the old under a key that the right
     * file lacks.
     *
     * @throws StorageException if a record needs a key that is not among these
     */
    public static void requireAll(Sql sql, Keyring keys) {
        String lacking = measure(sql).stream()
                .filter(use -> keys.find(use.keyId()).isEmpty())
                .map(KeyUse::toString)
                .collect(joining(", and "));
        if (!lacking.isEmpty()) {
            throw new StorageException("The secret file has the wrong keys (" + String.join(", ", keys.ids()) + "): "
                    + lacking + ". Nothing has been changed. Give the right file with --secret-file, or leave out"
                    + " --stratos to serve every stub locked. If the key is lost, see docs/private-records.md.");
        }
    }

    @Override
    public String toString() {
        return (records == 1 ? "1 private record needs" : records + " private records need") + " the key " + keyId;
    }
}
