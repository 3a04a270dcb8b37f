package dev.weir.queryapi.reuse;

import dev.weir.storage.changes.ChangeJournal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;

/** The {@link Shelves} as one request's snapshot sees them. For one thread. */
public final class Shelf {
    /** What to know of a row in order to keep it. */
    public interface Keepable {
        String id();

        /** Each change to it is in the journal under one of these. */
        List<String> names();

        /** About how much of the heap it takes. */
        int heapBytes();
    }

    private final KeptRows rows;
    private final Stamps stamps;
    private final ChangeJournal journal;
    private long now = -1;

    Shelf(KeptRows rows, Stamps stamps, ChangeJournal journal) {
        this.rows = rows;
        this.stamps = stamps;
        this.journal = journal;
    }

    /**
     * The rows that have these ids, in any order. Only those that are not at hand are loaded.
     *
     * @param kind all else that decides what {@code load} gives
     */
    public <T extends Keepable> List<T> get(
            Class<T> type, Object kind, Collection<String> ids, Function<List<String>, List<T>> load) {
        now = now < 0 ? stamps.catchUp(journal) : now;
        List<T> found = new ArrayList<>(ids.size());
        List<String> missing = new ArrayList<>();
        for (String id : ids) {
            Shelves.Kept kept = rows.find(new Shelves.Key(stamps, kind, id));
            // It may have been loaded from a later snapshot than this.
            if (kept != null && stamps.isUnchangedSince(Math.min(now, kept.time()), kept.names())) {
                found.add(type.cast(kept.row()));
            } else {
                missing.add(id);
            }
        }
        for (T row : missing.isEmpty() ? List.<T>of() : load.apply(missing)) {
            rows.offer(
                    new Shelves.Key(stamps, kind, row.id()), new Shelves.Kept(row, now, row.names(), row.heapBytes()));
            found.add(row);
        }
        return found;
    }
}
