package dev.weir.lexicons.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A kind of thing that the API returns.
 *
 * @param table where its rows are; null for a view of accounts
 * @param membership null if it has every row of the table
 */
public record View(
        String name, @Nullable Table table, @Nullable Membership membership, List<Field> fields) {
    /** The key that names one row: its URI, or an account's DID. */
    public Key identity() {
        return table == null ? Key.Builtin.AUTHOR : Key.Builtin.URI;
    }
}
