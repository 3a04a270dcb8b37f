package dev.weir.oauth.writes;

import static java.util.stream.Collectors.joining;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Sha256;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Membership;
import dev.weir.lexicons.tables.Table;
import dev.weir.lexicons.writes.Stance;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Makes all who create the same {@link Stance} use the same record key, on any instance, until the tables have it.
 * A repository holds one record under a key, so no lock is held while the PDS is asked, and a crash leaves nothing to
 * clear up. A claim is only a hint of where to look: the PDS is asked what is there.
 */
record Claims(Database database, LiveApp app, Table table) {
    private static final int MAX_TWINS = 25;

    /** A row that is a rival of the stance. */
    private record Rival(OwnCollection.Version version, boolean isShown) {}

    private record Claim(RecordKey key, Bytes gist) {}

    /**
     * Where to write a stance.
     *
     * @param earlier where it may have been written already
     */
    record Place(RecordKey key, List<RecordKey> earlier) {}

    /** The place has the {@code proposed} key if that {@code isChosen} by the client, or if the stance is new. */
    Place claim(Stance stance, RecordKey proposed, boolean isChosen) {
        return database.call(sql -> {
            byte[] subject = subjectOf(stance);
            // The tables are read after the lock, so that each claimant sees at least what the one before it saw.
            sql.list(
                    "SELECT pg_advisory_xact_lock(?)",
                    row -> true,
                    ByteBuffer.wrap(subject).getLong());
            List<Rival> rivals = rivals(sql, stance);
            Optional<Claim> open = find(sql, subject)
                    .filter(claim -> rivals.stream()
                            .noneMatch(rival -> rival.version().key().equals(claim.key())));
            Optional<RecordKey> pending =
                    open.filter(claim -> claim.gist().equals(stance.gist())).map(Claim::key);
            // A pending record that says something else is about to take the place of the one that is shown.
            Stream<RecordKey> shown = rivals.stream()
                    .filter(rival -> rival.isShown() && open.isPresent() == pending.isPresent())
                    .map(Rival::version)
                    .filter(version -> says(version, stance))
                    .map(OwnCollection.Version::key);
            RecordKey key = isChosen ? proposed : pending.orElse(proposed);
            store(sql, subject, new Claim(key, stance.gist()));
            return new Place(key, Stream.concat(shown, pending.stream()).toList());
        });
    }

    /** Where the stance may have been written, as far as Weir knows. */
    List<RecordKey> twins(Stance stance) {
        return database.call(sql -> Stream.concat(
                        rivals(sql, stance).stream()
                                .map(Rival::version)
                                .filter(version -> says(version, stance))
                                .map(OwnCollection.Version::key),
                        find(sql, subjectOf(stance)).map(Claim::key).stream())
                .distinct()
                .toList());
    }

    /** After a delete, so that the next record has a key of its own. */
    void release(Stance stance) {
        database.run(sql -> sql.update(
                "DELETE FROM write_claims WHERE subject = ? AND gist = ?",
                subjectOf(stance),
                stance.gist().toArray()));
    }

    boolean says(OwnCollection.Version version, Stance stance) {
        return Stance.gistOf(table, version.record()).equals(stance.gist());
    }

    /** Each group has the author in it. */
    private byte[] subjectOf(Stance stance) {
        return Sha256.of(DagCbor.encode(MapValue.builder()
                .putText("collection", table.collection())
                .put("groups", List.copyOf(stance.groups().values()))
                .build()));
    }

    private List<Rival> rivals(Sql sql, Stance stance) {
        Set<Membership> views = stance.groups().keySet();
        return sql.list(
                "SELECT _rkey, _cid, _record, %s FROM %s WHERE %s ORDER BY _time DESC, _rkey DESC LIMIT %s"
                        .formatted(
                                views.stream()
                                        .map(view -> Layout.quote(view.flag()))
                                        .collect(joining(" AND ")),
                                app.table(table.sqlName()),
                                views.stream()
                                        .map(view -> Layout.quote(view.groupColumn()) + " = ?")
                                        .collect(joining(" AND ")),
                                MAX_TWINS),
                row -> new Rival(
                        new OwnCollection.Version(
                                new RecordKey(row.getString(1)),
                                Cid.parse(row.getString(2)),
                                DagCbor.decodeMap(Bytes.wrap(row.getBytes(3)))),
                        row.getBoolean(4)),
                stance.groups().values().stream().map(Bytes::toArray).toArray());
    }

    private static Optional<Claim> find(Sql sql, byte[] subject) {
        return sql.first(
                "SELECT rkey, gist FROM write_claims WHERE subject = ?",
                row -> new Claim(new RecordKey(row.getString(1)), Bytes.wrap(row.getBytes(2))),
                (Object) subject);
    }

    /** Each new claim clears away more old ones than it adds. */
    private static void store(Sql sql, byte[] subject, Claim claim) {
        sql.update("""
                INSERT INTO write_claims VALUES (?, ?, ?)
                ON CONFLICT (subject) DO UPDATE SET rkey = excluded.rkey, gist = excluded.gist, claimed_at = now()""", subject, claim.key().value(), claim.gist().toArray());
        sql.update("""
                DELETE FROM write_claims WHERE subject = ANY (ARRAY(
                    SELECT subject FROM write_claims WHERE claimed_at < now() - interval '1 day'
                    ORDER BY claimed_at LIMIT 16 FOR UPDATE SKIP LOCKED))""");
    }
}
