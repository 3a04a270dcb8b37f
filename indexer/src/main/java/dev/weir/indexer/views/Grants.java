package dev.weir.indexer.views;

import dev.weir.lexicons.tables.Layout;
import dev.weir.storage.postgres.Sql;
import java.util.Set;

/** Who may do what with a view and its columns, to be given again when the view has had to be made anew. */
record Grants(String view, Set<Grant> grants) {
    /** The grantee is quoted already, and the column is empty for the whole view. */
    record Grant(String privilege, String column, String grantee, boolean mayPassOn) {
        private String on(String view) {
            return privilege + (column.isEmpty() ? "" : " (" + Layout.quote(column) + ")") + " ON " + view;
        }
    }

    /** All but the owner's own. */
    static Grants read(Sql sql, String view) {
        return new Grants(
                view,
                Set.copyOf(sql.list(
                        """
                SELECT g.privilege_type, acls.name,
                  CASE g.grantee WHEN 0 THEN 'PUBLIC' ELSE quote_ident(pg_get_userbyid(g.grantee)) END, g.is_grantable
                FROM pg_class c, LATERAL (
                    SELECT ''::name, c.relacl UNION ALL SELECT attname, attacl FROM pg_attribute WHERE attrelid = c.oid
                  ) acls(name, acl), aclexplode(acls.acl) g
                WHERE c.oid = to_regclass(?) AND g.grantee <> c.relowner""",
                        row -> new Grant(row.getString(1), row.getString(2), row.getString(3), row.getBoolean(4)),
                        view)));
    }

    /** Also takes back what default privileges have added, since somebody may have revoked it from the old view. */
    void restore(Sql sql, Set<String> columns) {
        read(sql, view).grants().forEach(grant -> sql.execute("REVOKE " + grant.on(view) + " FROM " + grant.grantee()));
        grants.stream()
                .filter(grant -> grant.column().isEmpty() || columns.contains(grant.column()))
                .forEach(grant -> sql.execute("GRANT " + grant.on(view) + " TO " + grant.grantee()
                        + (grant.mayPassOn() ? " WITH GRANT OPTION" : "")));
    }
}
