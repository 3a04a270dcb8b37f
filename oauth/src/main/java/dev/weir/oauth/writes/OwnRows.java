package dev.weir.oauth.writes;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.lexicons.tables.Table;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.revisions.Indexed;
import dev.weir.queryapi.revisions.RevisionWatch;
import dev.weir.queryapi.select.Reads;
import dev.weir.storage.postgres.Database;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** What a table has of the viewer's records. It may lag, so it is asked only what their PDS has not told. */
record OwnRows(Database database, LiveApp app, Table table) {
    private static final Duration POLL_INTERVAL = Duration.ofMillis(50);

    Optional<OwnCollection.Version> find(RecordUri uri) {
        return database.call(sql -> sql.first(
                "SELECT _cid, _record FROM " + app.table(table.sqlName()) + " WHERE _uri = ?",
                row -> new OwnCollection.Version(
                        uri.path().rkey(), Cid.parse(row.getString(1)), DagCbor.decodeMap(Bytes.wrap(row.getBytes(2)))),
                uri.toString()));
    }

    /** Whether the row, or its absence, is as expected within the time that a write waits. */
    boolean await(RecordUri uri, Predicate<Optional<OwnCollection.Version>> isExpected) {
        long deadline = System.nanoTime() + RevisionWatch.PATIENCE.toNanos();
        StopSignal never = new StopSignal();
        while (!isExpected.test(find(uri))) {
            if (System.nanoTime() - deadline > 0 || !never.pause(POLL_INTERVAL)) {
                return false;
            }
        }
        return true;
    }

    /** The account's newest commit that the tables have. */
    Optional<Tid> latestRev(Did account) {
        return Optional.ofNullable(database.call(sql -> Indexed.read(Reads.of(sql), app, List.of(account)))
                        .get(account))
                .map(Indexed::latest);
    }
}
