package dev.weir.stratos.store;

import dev.weir.storage.postgres.Database;
import java.time.Duration;

/** Deletes the content of deleted stubs and accounts. It needs no key, and no service. */
public record Sweeper(Database database) {
    /** A stub that is deleted and made again, as when a service rewrites it, keeps its content. */
    private static final Duration GRACE = Duration.ofSeconds(10);

    private static final int BATCH = 1000;

    public void sweepStubs() {
        int noted;
        do {
            noted = database.call(sql -> sql.first("""
                            WITH due AS (
                              DELETE FROM deleted_stubs WHERE ctid = ANY (ARRAY(
                                SELECT ctid FROM deleted_stubs WHERE deleted_at < now() - ? * interval '1 second'
                                LIMIT ? FOR UPDATE SKIP LOCKED))
                              RETURNING uri),
                            gone AS (
                              DELETE FROM private_records WHERE uri = ANY (ARRAY(
                                SELECT uri FROM due WHERE NOT EXISTS (SELECT FROM records r WHERE r.uri = due.uri))))
                            SELECT count(*) FROM due""", row -> row.getInt(1), GRACE.toSeconds(), BATCH)
                    .orElseThrow());
        } while (noted == BATCH);
    }

    /** For the records that never had a stub. It steps from author to author, and does not read their records. */
    public void sweepAccounts() {
        database.run(sql -> sql.update("""
                WITH RECURSIVE authors(did) AS (
                  SELECT min(author) FROM private_records
                  UNION ALL
                  SELECT (SELECT min(author) FROM private_records WHERE author > did) FROM authors WHERE did IS NOT NULL)
                DELETE FROM private_records WHERE author = ANY (ARRAY(
                  SELECT a.did FROM authors JOIN accounts a USING (did) WHERE NOT a.active AND a.status = 'deleted'))"""));
    }
}
