package dev.weir.queryapi.select;

import dev.weir.queryapi.sql.Fragment;
import dev.weir.storage.postgres.Sql;
import java.util.List;

/** Runs the statements of one request, all on one snapshot. */
public interface Reads {
    <T> List<T> list(Fragment statement, Sql.RowReader<T> reader);

    static Reads of(Sql sql) {
        return new Reads() {
            @Override
            public <T> List<T> list(Fragment statement, Sql.RowReader<T> reader) {
                return sql.list(statement.text(), reader, statement.valueArray());
            }
        };
    }
}
