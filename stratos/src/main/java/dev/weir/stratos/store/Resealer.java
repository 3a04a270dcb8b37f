package dev.weir.stratos.store;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.keys.SealException;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.util.List;
import java.util.OptionalLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Moves private records to the current key. Each moves with its terms in one transaction, so it is always readable. */
public final class Resealer {
    private static final Logger LOG = LoggerFactory.getLogger(Resealer.class);
    private static final int BATCH = 20;

    private record Sealed(long id, RecordUri uri, Bytes bytes) {}

    private final Database database;
    private final Keyring keys;
    private final Envelopes envelopes;
    private final PrivateStore store;

    public Resealer(Database database, Keyring keys) {
        this.database = database;
        this.keys = keys;
        envelopes = new Envelopes(keys);
        store = new PrivateStore(keys);
    }

    /** One pass over the records of each older key. Those that another process is at are left to it. */
    public void pass(StopSignal stop) {
        for (Keyring.Key key : keys.keys().subList(0, keys.keys().indexOf(keys.current()))) {
            OptionalLong after = OptionalLong.of(0);
            while (after.isPresent() && !stop.isRaised()) {
                long last = after.getAsLong();
                after = database.call(sql -> moveSome(sql, key, last));
            }
        }
    }

    /** Returns the last id that it came to, if there was any. */
    private OptionalLong moveSome(Sql sql, Keyring.Key key, long after) {
        List<Sealed> rows = sql.list(
                "SELECT id, uri, sealed FROM private_records WHERE key_id = ? AND id > ? ORDER BY id LIMIT ?"
                        + " FOR UPDATE SKIP LOCKED",
                row -> new Sealed(row.getLong(1), RecordUri.parse(row.getString(2)), Bytes.wrap(row.getBytes(3))),
                key.id(),
                after,
                BATCH);
        for (Sealed row : rows) {
            try {
                envelopes.open(row.uri(), row.bytes()).ifPresent(record -> store.reseal(sql, row.id(), record));
            } catch (SealException e) {
                LOG.debug("The content of {} stays under the key {}, because {}", row.uri(), key.id(), e.getMessage());
            }
        }
        return rows.stream().mapToLong(Sealed::id).max();
    }
}
