package dev.weir.admin.apps;

import dev.weir.atproto.data.MapValue;
import dev.weir.storage.catalog.SqlViews;
import dev.weir.storage.jobs.JobRun;
import dev.weir.storage.postgres.Database;
import java.time.Duration;
import java.util.List;

/** Waits for an app's SQL views to follow a change, and names whatever is in their way. */
final class ViewReport {
    private static final Duration INTERVAL = Duration.ofMillis(100);

    /** Long enough for a reader's short transaction to end, and for another try. */
    private static final int POLLS_OF_PATIENCE = 20;

    private ViewReport() {}

    static void await(Database database, JobRun run, String app) {
        List<SqlViews.View> views;
        boolean isPending;
        int patience = POLLS_OF_PATIENCE;
        do {
            isPending = database.call(sql -> new SqlViews(sql).pending()).contains(app);
            views = database.call(sql -> new SqlViews(sql).of(app));
        } while ((isPending || (views.stream().anyMatch(view -> view.problem() != null) && patience-- > 0))
                && run.stop().pause(INTERVAL));
        for (SqlViews.View view : views) {
            if (view.problem() != null) {
                run.report(
                        view.problem(),
                        MapValue.builder().put("type", "obstacle").putText("view", view));
            }
        }
        views.stream()
                .map(SqlViews.View::schema)
                .filter(schema -> !schema.equals(app))
                .findFirst()
                .ifPresent(schema -> run.report(
                        "Its SQL views are in the schema " + schema + ", since " + app + " is taken or reserved.",
                        MapValue.builder().put("type", "schema").put("schema", schema)));
    }
}
