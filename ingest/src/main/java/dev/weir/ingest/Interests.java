package dev.weir.ingest;

import dev.weir.ingest.queue.Listings;
import dev.weir.ingest.rules.Coverage;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Wanted;
import dev.weir.storage.postgres.Database;
import java.util.function.Supplier;

/** What the apps want, as ingest last saw it. A collection is in its table before any frame is kept for it. */
final class Interests implements Supplier<Coverage> {
    private final Database database;
    private volatile Coverage coverage;

    Interests(Database database) {
        this.database = database;
        coverage = store(wanted());
    }

    @Override
    public Coverage get() {
        return coverage;
    }

    void refresh() {
        Wanted wanted = wanted();
        if (!wanted.equals(coverage.wanted())) {
            coverage = store(wanted);
        }
    }

    private Wanted wanted() {
        return database.call(sql -> new Catalog(sql, database.prefix()).wanted());
    }

    private Coverage store(Wanted wanted) {
        return database.call(sql -> {
            Listings.want(sql, wanted);
            return new Coverage(wanted, Listings.dropped(sql), Listings.coverage(sql));
        });
    }
}
