package dev.weir.indexer.views;

import dev.weir.atproto.data.Sha256;
import dev.weir.lexicons.tables.Layout;
import dev.weir.storage.Prefix;
import dev.weir.storage.catalog.SqlViews;
import dev.weir.storage.postgres.Sql;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the schema for an app's views. It has the app's name, unless that is reserved or somebody else has it. */
record ViewSchema(Sql sql, Prefix prefix, String app) {
    /** PostgreSQL's own names, and those that an instance which has yet to start would take. */
    private static final Pattern RESERVED = Pattern.compile("pg_.*|public|information_schema|weir|.*_gen_\\d+");

    private static final int MAX_NAME_LENGTH = 63;

    private String mark() {
        return "The views of the app " + app + ", kept by the Weir with the prefix " + prefix.value();
    }

    /** The schema that is ours already, or else the first that is free. */
    String choose(List<SqlViews.View> known) {
        List<String> names = Stream.of(
                        app,
                        prefix.value() + '_' + app,
                        prefix.value() + "_app_" + Sha256.hex(app).substring(0, 10))
                .filter(name -> name.length() <= MAX_NAME_LENGTH
                        && !RESERVED.matcher(name).matches())
                .toList();
        return known.stream()
                .filter(SqlViews.View::exists)
                .map(SqlViews.View::schema)
                .findFirst()
                .or(() -> names.stream().filter(this::isOurs).findFirst())
                .or(() -> names.stream().filter(name -> comment(name).isEmpty()).findFirst())
                .orElse(names.get(names.size() - 1));
    }

    private boolean isOurs(String name) {
        return comment(name).equals(Optional.of(mark()));
    }

    /** Empty if there is no such schema. */
    private Optional<String> comment(String name) {
        return sql.first(
                "SELECT coalesce(obj_description(oid, 'pg_namespace'), '') FROM pg_namespace WHERE nspname = ?::name",
                row -> row.getString(1),
                name);
    }

    /** The mark needs no quoting: an app's name and a prefix hold only letters, digits and underscores. */
    void createIfMissing(String name) {
        if (comment(name).isEmpty()) {
            sql.execute("CREATE SCHEMA %1$s; COMMENT ON SCHEMA %1$s IS '%2$s'".formatted(Layout.quote(name), mark()));
        }
    }

    /** One in which somebody keeps things of their own stays. */
    void dropIfEmpty(String name) {
        if (isOurs(name)
                && sql.first(
                                "SELECT true FROM pg_depend WHERE refclassid = 'pg_namespace'::regclass"
                                        + " AND refobjid = to_regnamespace(?) AND deptype = 'n'",
                                row -> true,
                                Layout.quote(name))
                        .isEmpty()) {
            sql.execute("DROP SCHEMA " + Layout.quote(name));
        }
    }
}
