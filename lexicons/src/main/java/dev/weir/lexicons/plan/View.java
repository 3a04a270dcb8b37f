package dev.weir.lexicons.plan;

import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.queries.Field;
import dev.weir.lexicons.tables.Membership;
import dev.weir.lexicons.tables.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A kind of thing that the API returns.
 *
 * @param table where its rows are; null for a view of accounts
 * @param membership the rows that anybody may see; null if it has every row of the table
 * @param ownMembership the rows that their author may see. It is the same unless the table has {@code public}
 * @param omitted what is cut from its records
 */
public record View(
        String name,
        @Nullable Table table,
        @Nullable Membership membership,
        @Nullable Membership ownMembership,
        List<RecordPath> omitted,
        List<Field> fields) {
    /** Whether its rows may be stubs, and so have an {@code access}. */
    public boolean hasStubs() {
        return table != null && table.hasStubs();
    }

    /** The key that names one row: its URI, or an account's DID. */
    public Key identity() {
        return table == null ? Key.Builtin.AUTHOR : Key.Builtin.URI;
    }
}
