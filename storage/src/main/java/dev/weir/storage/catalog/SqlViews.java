package dev.weir.storage.catalog;

import dev.weir.storage.postgres.Sql;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The table of the views {@code APP.TABLE} that Weir keeps for people, within one transaction. */
public record SqlViews(Sql sql) {
    /**
     * One view.
     *
     * @param generation the one that it reads; 0 if the view could not be made
     * @param problem what keeps it from being as the app's live generation needs it; null if nothing does
     */
    public record View(
            String app,
            String schema,
            String name,
            int generation,
            @Nullable String problem) {
        public boolean exists() {
            return generation != 0;
        }

        @Override
        public String toString() {
            return schema + '.' + name;
        }
    }

    /** Whoever changes a view or its grants takes this first. Reading goes on. */
    public SqlViews locked() {
        sql.execute("LOCK TABLE sql_views IN SHARE ROW EXCLUSIVE MODE");
        return this;
    }

    /** A view that somebody has dropped counts as not made. */
    public List<View> all() {
        return sql.list(
                """
                SELECT app, schema, name, CASE WHEN EXISTS (
                    SELECT FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
                    WHERE n.nspname = v.schema::name AND c.relname = v.name::name AND c.relkind = 'v')
                  THEN generation ELSE 0 END, problem
                FROM sql_views v ORDER BY app, name""",
                row -> new View(row.getString(1), row.getString(2), row.getString(3), row.getInt(4), row.getString(5)));
    }

    public List<View> of(String app) {
        return all().stream().filter(view -> view.app().equals(app)).toList();
    }

    public void store(View view) {
        sql.update("""
                INSERT INTO sql_views VALUES (?, ?, ?, ?, ?::text) ON CONFLICT (app, name)
                DO UPDATE SET schema = excluded.schema, generation = excluded.generation, problem = excluded.problem""", view.app(), view.name(), view.schema(), view.generation(), view.problem());
    }

    public void forget(View view) {
        sql.update("DELETE FROM sql_views WHERE app = ? AND name = ?", view.app(), view.name());
    }

    /** Notes that each view of this generation now reads it, or has a problem that says why not. */
    public void noteVisited(Generation generation) {
        sql.update("UPDATE generations SET has_views = true WHERE id = ? AND NOT has_views", generation.id());
    }

    /** The apps whose views have yet to follow a switch, other than those that something is in the way of. */
    public List<String> pending() {
        return sql.list("""
                SELECT app FROM generations WHERE state = 'live' AND NOT has_views
                UNION SELECT app FROM sql_views v
                WHERE problem IS NULL AND NOT EXISTS (SELECT FROM generations WHERE app = v.app AND state = 'live')""", row -> row.getString(1));
    }
}
