package dev.weir.indexer.tables;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Membership;
import dev.weir.lexicons.tables.Table;
import dev.weir.storage.postgres.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A valid record in its table, as far as counting and uniqueness care.
 *
 * @param flags those of the views that it is in
 */
record Row(Facts facts, Standing standing, Set<String> flags) {
    boolean hidden() {
        return standing.hidden();
    }

    /** What it has in common with its rivals in a unique view. A hidden row has none, so it keeps no other out. */
    @Nullable
    Bytes groupIn(Membership membership) {
        return hidden() ? null : membership.groupOf(facts);
    }

    boolean isIn(Membership membership) {
        return flags.contains(membership.flag());
    }

    boolean isVisibleIn(@Nullable Membership membership) {
        return !hidden() && (membership == null || isIn(membership));
    }

    Row with(Membership membership, boolean isIn) {
        Set<String> newFlags = new HashSet<>(flags);
        if (isIn) {
            newFlags.add(membership.flag());
        } else {
            newFlags.remove(membership.flag());
        }
        return new Row(facts, standing, newFlags);
    }

    /** The columns that {@link #read} needs. */
    static String columns(Table table) {
        return "_uri, _record, _time, " + Standing.COLUMNS
                + table.memberships().stream()
                        .map(membership -> ", " + Layout.quote(membership.flag()))
                        .collect(Collectors.joining());
    }

    static Row read(Table table, ResultSet row) throws SQLException {
        Set<String> flags = new HashSet<>();
        for (Membership membership : table.memberships()) {
            if (row.getBoolean(membership.flag())) {
                flags.add(membership.flag());
            }
        }
        Facts facts = new Facts(
                RecordUri.parse(row.getString(1)), DagCbor.decodeMap(Bytes.wrap(row.getBytes(2))), Sql.micros(row, 3));
        return new Row(facts, Standing.read(row), flags);
    }
}
