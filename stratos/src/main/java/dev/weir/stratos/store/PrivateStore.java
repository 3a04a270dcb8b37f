package dev.weir.stratos.store;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataModel;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.StringFormats;
import dev.weir.storage.changes.Announcements;
import dev.weir.storage.keys.Keyring;
import dev.weir.storage.keys.SealException;
import dev.weir.storage.postgres.Sql;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Keeps private records, one for each URI and service. Every change is part of the caller's transaction. PostgreSQL is
 * sent only ciphertexts and keyed hashes, so neither its log nor an error of its can hold private text.
 */
public final class PrivateStore {
    /** What became of a record that was offered. */
    public enum Outcome {
        STORED,
        /** What the service's stream brought is never replaced by an import, nor an edit by anything but the stream. */
        SUPERSEDED,
        /** It is larger than a record may be. Whatever was stored before is gone, since it is no longer the truth. */
        TOO_LARGE
    }

    /** What is known of a stored record without opening it. */
    public record Entry(Did service, String cid, PrivateRecord.Origin origin, String keyId, Instant storedAt) {}

    private final Keyring keys;
    private final Envelopes envelopes;

    public PrivateStore(Keyring keys) {
        this.keys = keys;
        envelopes = new Envelopes(keys);
    }

    public Outcome put(Sql sql, PrivateRecord record) {
        if (DagCbor.encode(record.value()).length() > DataModel.MAX_RECORD_BYTES) {
            if (record.origin().isStreamed()) {
                delete(sql, record.uri(), record.service());
            }
            return Outcome.TOO_LARGE;
        }
        Optional<Long> id = sql.first(
                """
                INSERT INTO private_records AS p (uri, service, author, cid, origin, key_id, sealed)
                VALUES (?, ?, ?, ?, ?, ?, ?)
                ON CONFLICT (uri, service) DO UPDATE SET cid = excluded.cid, origin = excluded.origin,
                  key_id = excluded.key_id, sealed = excluded.sealed, stored_at = now()
                WHERE ? OR p.origin = 'IMPORT' OR (excluded.origin = 'FETCH' AND p.origin <> 'EDIT')
                RETURNING id""",
                row -> row.getLong(1),
                record.uri().toString(),
                record.service().value(),
                record.uri().did().value(),
                columnOf(record.cid()),
                record.origin().name(),
                keys.current().id(),
                envelopes.seal(record).toArray(),
                record.origin().isStreamed());
        if (id.isPresent()) {
            index(sql, id.get(), record);
            announce(sql, record.uri());
        }
        return id.isPresent() ? Outcome.STORED : Outcome.SUPERSEDED;
    }

    /** No stub that can open has anything else. */
    private static String columnOf(String cid) {
        return StringFormats.isCid(cid) ? cid : "";
    }

    /** Moves a row that the caller has locked to the current key. */
    void reseal(Sql sql, long id, PrivateRecord record) {
        sql.update(
                "UPDATE private_records SET key_id = ?, sealed = ? WHERE id = ?",
                keys.current().id(),
                envelopes.seal(record).toArray(),
                id);
        index(sql, id, record);
    }

    private void index(Sql sql, long id, PrivateRecord record) {
        sql.update("DELETE FROM private_terms WHERE record = ?", id);
        sql.update(
                "INSERT INTO private_terms (term, record) SELECT unnest(?::bytea[]), ?",
                Sql.bytes(new Terms(keys.current()).of(record), term -> term),
                id);
    }

    /** Opens a record, whoever may read it. Empty if there is none that this Weir understands. */
    public Optional<PrivateRecord> read(Sql sql, RecordUri uri, Did service) throws SealException {
        Optional<Bytes> sealed = sql.first(
                "SELECT sealed FROM private_records WHERE uri = ? AND service = ?",
                row -> Bytes.wrap(row.getBytes(1)),
                uri.toString(),
                service.value());
        return sealed.isEmpty() ? Optional.empty() : envelopes.open(uri, sealed.get());
    }

    /** Returns whether there was such a record. */
    public boolean delete(Sql sql, RecordUri uri, Did service) {
        announce(sql, uri);
        return sql.update("DELETE FROM private_records WHERE uri = ? AND service = ?", uri.toString(), service.value())
                > 0;
    }

    /** One announcement stands for all of a collection. */
    private static void announce(Sql sql, RecordUri uri) {
        sql.beforeCommit(uri.collection(), () -> Announcements.announce(sql, List.of(uri)));
    }

    /** What each service has given for a URI. It needs no key. */
    public static List<Entry> entriesAt(Sql sql, RecordUri uri) {
        return sql.list(
                "SELECT service, cid, origin, key_id, stored_at FROM private_records WHERE uri = ? ORDER BY service",
                row -> new Entry(
                        new Did(row.getString(1)),
                        row.getString(2),
                        PrivateRecord.Origin.valueOf(row.getString(3)),
                        row.getString(4),
                        Datetimes.ofMicros(Sql.micros(row, 5))),
                uri.toString());
    }
}
