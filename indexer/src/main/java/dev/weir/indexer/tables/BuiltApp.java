package dev.weir.indexer.tables;

import dev.weir.lexicons.app.AppException;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.compile.AppCompiler;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.tables.Layout;
import dev.weir.storage.catalog.Catalog;
import dev.weir.storage.catalog.Generation;
import dev.weir.storage.postgres.Database;
import java.util.Map;
import java.util.Optional;

/** A generation, with the plan that its stored files give. */
public record BuiltApp(Generation generation, AppPlan plan) {
    /** Empty if another version of Weir has stored files that this one does not compile. */
    public static Optional<BuiltApp> load(Database database, Generation generation) {
        Map<String, String> files = database.call(sql -> new Catalog(sql, database.prefix()).files(generation));
        try {
            return Optional.of(new BuiltApp(generation, AppCompiler.compile(new AppFiles(generation.app(), files))));
        } catch (AppException e) {
            return Optional.empty();
        }
    }

    /** The full SQL name of one of its tables. */
    public String table(String sqlName) {
        return Layout.quote(generation.schema(), sqlName);
    }
}
