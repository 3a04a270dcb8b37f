package dev.weir.queryapi.sql;

import dev.weir.lexicons.keys.KeyType;
import dev.weir.lexicons.plan.View;
import dev.weir.lexicons.queries.Audience;
import dev.weir.lexicons.queries.Operand;
import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Membership;
import dev.weir.lexicons.tables.Table;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The conditions under which a row is in a view. */
record VisibilitySql(Scope scope, boolean leavesOutSensitive) {
    /** For rows that a list or a link leads to. */
    VisibilitySql(Scope scope) {
        this(scope, new SensitiveSql(scope).areLeftOut());
    }

    /** For rows that the request names. */
    static VisibilitySql ofNamed(Scope scope) {
        return new VisibilitySql(scope, false);
    }

    /** In the words of the view's partial indexes, so that they can be used. */
    Fragment forRange(View view, Audience audience, String alias) {
        if (view.table() == null) {
            return Fragment.of(ofAccount(alias));
        }
        String everyone = visible(alias + '.', view.membership());
        String author = visible(alias + '.', view.ownMembership());
        if (audience == Audience.PUBLIC_OR_AUTHOR && scope.hasViewer()) {
            return Fragment.of(
                    "(%s OR %s AND %s._author = %s)",
                    everyone, author, alias, new TermSql(scope).operand(new Operand.Viewer(), KeyType.DID, ""));
        }
        return Fragment.of(audience == Audience.AUTHOR ? author : everyone);
    }

    /** In words that match no partial index, so that the primary key is used whatever the statistics say. */
    Fragment forKey(View view, Audience audience, String alias) {
        scope.uses(view, null);
        return Fragment.of("coalesce(%s, false)", forRange(view, audience, alias));
    }

    /** What follows {@code SELECT} and its columns, for the public row with this id. More conditions may follow. */
    Fragment fromRow(View view, String alias, Object id) {
        return Fragment.of(
                "FROM %s %s WHERE %s = %s AND %s",
                scope.tableOf(view),
                alias,
                Scope.column(alias, view.identity()),
                id,
                forKey(view, Audience.PUBLIC, alias));
    }

    /** Whether the public may see the row with this id. The offset keeps it a look-up for each row that asks. */
    Fragment exists(View view, Object id) {
        return Fragment.of("EXISTS (SELECT %s OFFSET 0)", fromRow(view, scope.newAlias(), id));
    }

    private String visible(String prefix, @Nullable Membership membership) {
        return Layout.visible(prefix, membership) + (leavesOutSensitive ? " AND NOT " + prefix + Layout.SENSITIVE : "");
    }

    private String ofAccount(String alias) {
        StringJoiner hasRecord = new StringJoiner(" OR ", "(", ")").setEmptyValue("false");
        for (Table table : scope.plan().tables()) {
            if (!table.companion()) {
                hasRecord.add("EXISTS (SELECT FROM %s r WHERE %s AND coalesce(%s, false) OFFSET 0)"
                        .formatted(
                                scope.app.table(table.sqlName()),
                                Layout.ownedBy("r._uri", alias + "._author"),
                                visible("r.", table.everyone())));
            }
        }
        return alias + ".active AND " + hasRecord;
    }
}
