package dev.weir.oauth.store;

import dev.weir.atproto.tokens.Randoms;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.postgres.Database;
import java.time.Duration;
import java.util.Optional;

/** The table of unfinished sign-ins, by their {@code state}. */
public final class PendingStore {
    public static final Duration LIFE = Duration.ofMinutes(15);

    /** Past this the oldest give way. To refuse new ones would let anybody who fills the table keep all others out. */
    private static final int MAX_PENDING = 50_000;

    private final Database database;
    private final SealedJson<Pending> sealed;

    public PendingStore(Database database, Keyring keys) {
        this.database = database;
        sealed = new SealedJson<>(Pending.class, keys, "oauth sign-in");
    }

    public void add(String state, Pending pending) {
        String id = Randoms.hash(state);
        database.run(sql -> {
            long number = sql.list(
                            "INSERT INTO sign_ins (id, sealed, expires_at) VALUES (?, ?, now() + ? * interval '1 second') RETURNING n",
                            row -> row.getLong(1),
                            id,
                            sealed.seal(pending, id),
                            LIFE.toSeconds())
                    .get(0);
            sql.update("DELETE FROM sign_ins WHERE n <= ?", number - MAX_PENDING);
        });
    }

    /** Throws an {@link UnreadableException} for one that this instance cannot use. */
    public Optional<Pending> find(String state) {
        String id = Randoms.hash(state);
        return database.call(sql -> sql.first(
                "SELECT sealed FROM sign_ins WHERE id = ? AND expires_at > now()",
                row -> sealed.open(row.getBytes(1), id),
                id));
    }

    /** True for only one caller. */
    public boolean useUp(String state) {
        return database.call(sql -> sql.update("DELETE FROM sign_ins WHERE id = ?", Randoms.hash(state))) > 0;
    }

    public void removeExpired() {
        database.run(sql -> sql.update("DELETE FROM sign_ins WHERE expires_at <= now()"));
    }
}
