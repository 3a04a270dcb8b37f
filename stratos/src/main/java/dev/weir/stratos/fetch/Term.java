package dev.weir.stratos.fetch;

import dev.weir.atproto.syntax.Did;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * One process's turn at fetching from a service. A process can lose its lock unawares, so every write checks that no
 * later turn has begun.
 */
record Term(Database database, Did service, long number) {
    /** Waits for the writes of the turn before, and fences off any that are still to come. */
    static Term begin(Database database, Did service) {
        long number = database.call(
                sql -> sql.list("""
                        INSERT INTO stratos_services AS s (service) VALUES (?)
                        ON CONFLICT (service) DO UPDATE SET term = s.term + 1 RETURNING term""", row -> row.getLong(1), service.value()).get(0));
        return new Term(database, service, number);
    }

    <T> T call(Function<Sql, T> work) {
        return database.call(sql -> {
            if (sql.first(
                            "SELECT FROM stratos_services WHERE service = ? AND term = ? FOR SHARE",
                            row -> true,
                            service.value(),
                            number)
                    .isEmpty()) {
                throw new IllegalStateException("another process has taken over " + service);
            }
            return work.apply(sql);
        });
    }

    void run(Consumer<Sql> work) {
        call(sql -> {
            work.accept(sql);
            return true;
        });
    }
}
