package dev.weir.sandbox.demo;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.tables.Table;
import java.util.List;

/**
 * All that the demo needs to know of an app that reads it.
 *
 * @param signed the collections whose records must carry ANProto messages
 */
record DemoApp(LexiconSet lexicons, List<Nsid> collections, List<Nsid> signed) {
    DemoApp(LexiconSet lexicons, List<Nsid> collections) {
        this(lexicons, collections, List.of());
    }

    static DemoApp of(AppPlan plan) {
        return new DemoApp(
                plan.lexicons(),
                plan.tables().stream().map(Table::collection).distinct().toList(),
                plan.tables().stream()
                        .filter(Table::verifies)
                        .map(Table::collection)
                        .toList());
    }
}
