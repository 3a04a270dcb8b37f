package dev.weir.admin.recovery;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.lexicons.tables.Layout;
import dev.weir.storage.Prefix;
import dev.weir.storage.StorageException;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.Sql;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * What people have made in the embedded PostgreSQL beside Weir.
 *
 * @param statements those that make their roles, schemas, views and grants again. Passwords are not among them
 * @param leftOut the names of the things that a backup does not hold
 */
record OwnSql(List<String> statements, List<String> leftOut) {
    static final OwnSql NONE = new OwnSql(List.of(), List.of());

    /** Weir's schemas are left to Weir, but for those of the SQL views, where people may keep views of their own. */
    private static final String SCOPE = """
            WITH schemas AS (
                SELECT * FROM pg_namespace WHERE nspname !~ ('^(pg_.*|information_schema|' || ?::text || '(_gen_\\d+)?)$')),
              roles AS (SELECT * FROM pg_roles WHERE rolname !~ '^pg_' AND rolname <> current_user),
              views AS (
                SELECT c.*, EXISTS (SELECT FROM %s.sql_views v WHERE v.schema = nspname AND v.name = relname) AS is_weirs
                FROM pg_class c JOIN schemas s ON s.oid = relnamespace WHERE relkind = 'v')
            """;

    private static final String GRANTEE = "CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END"
            + " || CASE WHEN is_grantable THEN ' WITH GRANT OPTION' ELSE '' END";

    private static final List<String> MAKERS = List.of(
            "SELECT format('CREATE ROLE %I', rolname) || CASE WHEN rolcanlogin THEN ' LOGIN' ELSE '' END FROM roles",
            """
            SELECT format('ALTER ROLE %I SET temp_file_limit = %L', rolname, split_part(setting, '=', 2))
            FROM roles, unnest(rolconfig) setting WHERE setting LIKE 'temp_file_limit=%'""",
            "SELECT format('GRANT %s TO %I', roleid::regrole, rolname) FROM pg_auth_members JOIN roles r ON r.oid = member",
            "SELECT format('CREATE SCHEMA IF NOT EXISTS %I AUTHORIZATION %s', nspname, nspowner::regrole) FROM schemas",
            """
            SELECT format('CREATE VIEW %1$s %2$s AS %3$s ALTER VIEW %1$s OWNER TO %4$s', oid::regclass,
              'WITH (' || array_to_string(reloptions, ', ') || ')', pg_get_viewdef(oid), relowner::regrole)
            FROM views WHERE NOT is_weirs ORDER BY oid""",
            "SELECT format('GRANT %s ON SCHEMA %I TO ', privilege_type, nspname) || " + GRANTEE
                    + " FROM schemas, aclexplode(nspacl) WHERE grantee <> nspowner",
            "SELECT format('GRANT %s ON %s TO ', privilege_type, oid::regclass) || " + GRANTEE
                    + " FROM views, aclexplode(relacl) WHERE grantee <> relowner",
            "SELECT format('GRANT %s (%I) ON %s TO ', privilege_type, attname, v.oid::regclass) || " + GRANTEE
                    + " FROM views v JOIN pg_attribute ON attrelid = v.oid, aclexplode(attacl)");

    private static final String LEFT_OUT = """
            SELECT CASE relkind WHEN 'm' THEN 'the materialized view ' ELSE 'the table ' END || c.oid::regclass
              FROM pg_class c JOIN schemas s ON s.oid = relnamespace WHERE relkind IN ('r', 'p', 'm', 'f')
            UNION ALL SELECT 'the function ' || p.oid::regprocedure FROM pg_proc p JOIN schemas s ON s.oid = pronamespace
              WHERE NOT EXISTS (SELECT FROM pg_depend WHERE objid = p.oid AND deptype = 'e')
            UNION ALL SELECT 'the sequence ' || c.oid::regclass FROM pg_class c JOIN schemas s ON s.oid = relnamespace
              WHERE relkind = 'S'
            UNION ALL SELECT 'the type ' || t.oid::regtype FROM pg_type t JOIN schemas s ON s.oid = typnamespace
              WHERE typtype IN ('e', 'd', 'r') OR typrelid IN (SELECT oid FROM pg_class WHERE relkind = 'c')
            UNION ALL SELECT DISTINCT 'the comments on ' || c.oid::regclass FROM pg_class c
              JOIN schemas s ON s.oid = relnamespace JOIN pg_description ON objoid = c.oid
            UNION ALL SELECT 'the privileges on the database itself' FROM pg_database
              WHERE datname = current_database() AND datacl IS NOT NULL
            UNION ALL SELECT 'the extension ' || extname FROM pg_extension WHERE extname <> 'plpgsql'
            UNION ALL SELECT 'the default privileges of ' || defaclrole::regrole FROM pg_default_acl
            UNION ALL SELECT 'the database ' || datname FROM pg_database WHERE NOT datistemplate AND datname <> current_database()
            UNION ALL SELECT 'the password of the role ' || rolname FROM roles
              WHERE rolcanlogin AND rolname !~ '_sql_\\d+$'
            ORDER BY 1""";

    static OwnSql read(Sql sql, Prefix prefix) {
        sql.execute("SET LOCAL search_path = pg_catalog"); // so that every name comes with its schema
        Function<String, List<String>> select = query -> sql.list(
                SCOPE.formatted(Layout.quote(prefix.schema())) + query, row -> row.getString(1), prefix.value());
        OwnSql own =
                new OwnSql(MAKERS.stream().map(select).flatMap(List::stream).toList(), select.apply(LEFT_OUT));
        sql.execute("SET LOCAL search_path = " + Layout.quote(prefix.schema()));
        return own;
    }

    /** Goes round until nothing more succeeds, since a view may be built on a younger one. Returns what failed, and why. */
    static List<String> apply(Database database, List<String> statements) {
        Map<String, String> failed = new LinkedHashMap<>();
        for (String statement : statements) {
            try {
                database.run(sql -> sql.execute(statement));
            } catch (StorageException e) {
                if (!e.isRefusal()) {
                    throw e;
                }
                failed.put(statement, Supervisor.describe(e));
            }
        }
        return failed.size() < statements.size()
                ? apply(database, List.copyOf(failed.keySet()))
                : failed.entrySet().stream()
                        .map(entry -> entry.getKey() + "\n  " + entry.getValue())
                        .toList();
    }
}
