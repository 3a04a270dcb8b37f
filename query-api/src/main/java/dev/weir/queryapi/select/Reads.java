package dev.weir.queryapi.select;

import dev.weir.queryapi.sql.Fragment;
import dev.weir.storage.postgres.Sql;
import java.util.List;
import java.util.Optional;

/** Runs the statements of one request, all on one snapshot. */
public interface Reads {
    <T> List<T> list(Fragment statement, Sql.RowReader<T> reader);

    /** The snapshot itself. Empty for one that must see every statement, and so gets no row from an earlier request. */
    default Optional<Sql> snapshot() {
        return Optional.empty();
    }

    static Reads of(Sql sql) {
        return new Reads() {
            @Override
            public Optional<Sql> snapshot() {
                return Optional.of(sql);
            }

            @Override
            public <T> List<T> list(Fragment statement, Sql.RowReader<T> reader) {
                return sql.list(statement.text(), reader, statement.valueArray());
            }
        };
    }
}
