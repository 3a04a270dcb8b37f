package dev.weir.queryapi.reuse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.storage.changes.ChangeJournal;
import dev.weir.storage.postgres.Sql;
import java.util.List;

/**
 * The rows that one API process keeps for reuse, within a fixed share of its heap. A row is reused only where the journal,
 * read in the request's own snapshot, shows that loading it would give the same. So an answer is never the older for it.
 */
public final class Shelves {
    private static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 32;

    /** The stamps stand for one app on one life of the database, so rows of any other are never found. */
    record Key(Stamps stamps, Object kind, String id) {}

    /** A row as it was at that time, and the names under which the journal would tell of a change to it. */
    record Kept(Object row, long time, List<String> names, int bytes) {}

    private final KeptRows rows = new KeptRows(MAX_BYTES);
    private final Cache<LiveApp, Stamps> stamps =
            Caffeine.newBuilder().weakKeys().build();
    private final Cache<Object, Boolean> connections =
            Caffeine.newBuilder().weakKeys().build();

    /**
     * A crash or a failover of PostgreSQL can undo the journal's last numbers and give them out again. Either ends every
     * connection, so the first use of a new one starts afresh.
     */
    public Shelf open(LiveApp app, Sql snapshot) {
        var unused = connections.get(snapshot.connectionIdentity(), first -> {
            stamps.invalidateAll();
            rows.clear();
            return true;
        });
        return new Shelf(
                rows,
                stamps.get(app, first -> new Stamps()),
                new ChangeJournal(snapshot, app.generation().id()));
    }
}
