package dev.weir.queryapi.sql;

import dev.weir.lexicons.tables.Layout;
import dev.weir.lexicons.tables.Table;

/** Labels as columns of the statements that load rows and authors, so that they take no statement of their own. */
record LabelSql(Scope scope) {
    private static final int MAX_LABELS = 100;

    /** Those on this version of the record. */
    String ofRecord(String alias) {
        return labels(alias, "l.subject = %1$s._uri AND (l.cid IS NULL OR l.cid = %1$s._cid)".formatted(alias));
    }

    /** Those on the account, and on its profile while that is shown. */
    String ofAccount(String alias) {
        String own = "l.subject = " + alias + "._author";
        Table profile = scope.plan().profile();
        if (profile == null) {
            return labels(alias, own);
        }
        String uri = "'at://' || " + alias + "._author || '/" + profile.collection() + "/self'";
        return labels(
                alias,
                ("l.subject IN (%s._author, %s) AND (%s OR EXISTS (SELECT FROM %s p WHERE p._uri = l.subject"
                                + " AND coalesce(%s AND coalesce(l.cid, p._cid) = p._cid, false) OFFSET 0))")
                        .formatted(
                                alias,
                                uri,
                                own,
                                scope.app.table(profile.sqlName()),
                                Layout.visible("p.", profile.everyone())));
    }

    /** A row that has no labels costs no look-up. */
    private String labels(String alias, String condition) {
        return ("CASE WHEN %s.%s THEN ARRAY(SELECT l.label FROM %s l WHERE %s AND l.label IS NOT NULL"
                        + " ORDER BY l.subject, l.source, l.value LIMIT %s) END")
                .formatted(alias, Layout.LABELLED, scope.app.table(Layout.LABELS), condition, MAX_LABELS);
    }
}
