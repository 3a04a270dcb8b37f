package dev.weir.admin.sql;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.lexicons.tables.Layout;
import dev.weir.queryapi.http.HttpError;
import dev.weir.storage.StorageException;
import dev.weir.storage.catalog.SqlViews;
import dev.weir.storage.postgres.Database;
import dev.weir.storage.postgres.GuestSession;
import dev.weir.storage.postgres.Sql;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PasswordUtil;

/**
 * The role that people's SQL runs as. It signs in by itself, because a session that only took it with {@code SET ROLE}
 * could give it up again. It is made when it is first needed. The database is one for writing.
 */
record ReaderRole(Database database) {
    private static final int PASSWORD_BYTES = 24;
    private static final String NO_PRIVILEGE = "42501";

    /** A connection, and what its user should know about it; null if nothing. */
    record Opened(GuestSession session, @Nullable String notice) {}

    /** Where the role cannot be had, Weir's own user stands in, unless that can reach beyond the database. */
    Opened open() {
        String cause;
        try {
            return new Opened(signIn(), null);
        } catch (StorageException e) {
            if (!e.isRefusal()) {
                throw e;
            }
            cause = e.sqlState().equals(NO_PRIVILEGE) ? "Weir's user may not make one" : Supervisor.describe(e);
        }
        if (database.call(ReaderRole::reachesBeyondDatabase)) {
            throw new HttpError(
                    403,
                    "Forbidden",
                    "weir sql has no role that can only read (" + cause
                            + "), and will not run as Weir's own user, which can reach the server's files. Let "
                            + database.call(this::name) + " sign in, in pg_hba.conf, or use psql.");
        }
        return new Opened(
                database.guest(null),
                "There is no role that can only read (" + cause
                        + "), so this runs as Weir's own user, in a read-only transaction.");
    }

    /** A password that is refused is set again: the role may have been dropped, or the database restored elsewhere. */
    private GuestSession signIn() {
        try {
            return database.guest(database.call(sql -> prepare(sql, false)));
        } catch (StorageException e) {
            if (!e.sqlState().equals("28P01")) {
                throw e;
            }
            return database.guest(database.call(sql -> prepare(sql, true)));
        }
    }

    /** Roles belong to the server, on which each database may have an instance with this prefix. */
    private String name(Sql sql) {
        return database.prefix().value() + "_sql_"
                + sql.list("SELECT oid FROM pg_database WHERE datname = current_database()", row -> row.getString(1))
                        .get(0);
    }

    private GuestSession.Login prepare(Sql sql, boolean resetsPassword) {
        List<SqlViews.View> views = new SqlViews(sql).locked().all();
        String name = name(sql);
        String role = Layout.quote(name);
        byte[] secret = new byte[PASSWORD_BYTES];
        new SecureRandom().nextBytes(secret);
        sql.update(
                "INSERT INTO sql_reader (password) VALUES (?) ON CONFLICT DO NOTHING",
                HexFormat.of().formatHex(secret));
        String password = sql.list("SELECT password FROM sql_reader", row -> row.getString(1))
                .get(0);
        boolean isNew = !holds(sql, "to_regrole(?) IS NOT NULL", role);
        if (isNew || resetsPassword) {
            // Hashed here, so that the server's log of statements never has it.
            sql.execute((isNew ? "CREATE" : "ALTER") + " ROLE " + role + " LOGIN PASSWORD '"
                    + PasswordUtil.encodeScramSha256(password.toCharArray()) + "'");
        }
        if (isNew && holds(sql, "current_setting('is_superuser')::boolean")) {
            sql.execute("ALTER ROLE " + role + " SET temp_file_limit = '4GB'");
        }
        if (!holds(sql, "has_database_privilege(?, current_database(), 'CONNECT')", name)) {
            String own = sql.list("SELECT current_database()", row -> row.getString(1))
                    .get(0);
            sql.execute("GRANT CONNECT ON DATABASE " + Layout.quote(own) + " TO " + role);
        }
        for (SqlViews.View view : views) {
            String full = Layout.quote(view.schema(), view.name());
            if (view.exists()
                    && !holds(
                            sql,
                            "has_schema_privilege(?, ?, 'USAGE') AND has_table_privilege(?, ?, 'SELECT')",
                            name,
                            view.schema(),
                            name,
                            full)) {
                sql.execute("GRANT USAGE ON SCHEMA %1$s TO %3$s; GRANT SELECT ON %2$s TO %3$s"
                        .formatted(Layout.quote(view.schema()), full, role));
            }
        }
        return new GuestSession.Login(name, password);
    }

    private static boolean reachesBeyondDatabase(Sql sql) {
        return holds(
                sql,
                "pg_has_role('pg_read_server_files', 'MEMBER') OR pg_has_role('pg_write_server_files', 'MEMBER')"
                        + " OR pg_has_role('pg_execute_server_program', 'MEMBER')");
    }

    private static boolean holds(Sql sql, String condition, Object... values) {
        return sql.list("SELECT " + condition, row -> row.getBoolean(1), values).get(0);
    }
}
