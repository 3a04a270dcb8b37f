package dev.weir.queryapi.xrpc;

import dev.weir.queryapi.select.Reads;
import dev.weir.storage.postgres.Database;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Gives each request a snapshot of the tables to read. */
public interface Snapshots {
    <T> T read(Function<Reads, T> work);

    /** The same snapshots, each handed to {@code onlooker} before it is used. */
    default Snapshots through(UnaryOperator<Reads> onlooker) {
        Snapshots plain = this;
        return new Snapshots() {
            @Override
            public <T> T read(Function<Reads, T> work) {
                return plain.read(onlooker.andThen(work));
            }
        };
    }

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
