package dev.weir.queryapi.apps;

import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.tables.Layout;
import dev.weir.storage.catalog.Generation;

/** An app's live generation, with the plan that its tables were built by. */
public record LiveApp(Generation generation, AppPlan plan) {
    /** The full SQL name of one of its tables. */
    public String table(String sqlName) {
        return Layout.quote(generation.schema(), sqlName);
    }
}
