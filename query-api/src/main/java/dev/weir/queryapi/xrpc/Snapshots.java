package dev.weir.queryapi.xrpc;

import dev.weir.queryapi.select.Reads;
import dev.weir.storage.postgres.Database;
import java.util.function.Function;

/** Gives each request a snapshot of the tables to read. */
public interface Snapshots {
    <T> T read(Function<Reads, T> work);

    /** The database is one for reading. */
    static Snapshots of(Database database) {
        return new Snapshots() {
            @Override
            public <T> T read(Function<Reads, T> work) {
                return database.call(sql -> work.apply(Reads.of(sql)));
            }
        };
    }
}
