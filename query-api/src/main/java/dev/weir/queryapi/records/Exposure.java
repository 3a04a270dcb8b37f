package dev.weir.queryapi.records;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.keys.Condition;
import dev.weir.lexicons.keys.Facts;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.tables.Table;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.HttpError;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What all apps together allow of one collection, outside their own queries. A record is served if some app shows its
 * table, and no app's {@code public} forbids it.
 *
 * @param shown the tables that have a view, or that give authors their profiles
 * @param conditions those of every {@code public} on the collection
 */
public record Exposure(List<Place> shown, List<Condition> conditions) {
    /** A table of an app. */
    public record Place(LiveApp app, Table table) {}

    public static boolean areRulesKnown(LiveApps.Snapshot apps) {
        return apps.servable().size() == apps.live().size();
    }

    /** Throws an {@link HttpError} while the rules of some app are unknown. */
    public static void requireRules(LiveApps.Snapshot apps) {
        if (!areRulesKnown(apps)) {
            throw HttpError.unavailable("An app's tables are being rebuilt. Try again later.");
        }
    }

    /** Throws as {@link #requireRules} does. */
    public static Exposure of(LiveApps.Snapshot apps, Nsid collection) {
        requireRules(apps);
        List<Place> shown = new ArrayList<>();
        List<Condition> conditions = new ArrayList<>();
        for (LiveApp app : apps.servable()) {
            for (Table table : app.plan().tables()) {
                if (table.collection().equals(collection)) {
                    if (isShown(app.plan(), table)) {
                        shown.add(new Place(app, table));
                    }
                    conditions.addAll(
                            table.everyone() == null
                                    ? List.of()
                                    : table.everyone().where());
                }
            }
        }
        return new Exposure(shown, conditions);
    }

    public static boolean isShown(AppPlan plan, Table table) {
        return Stream.concat(
                        Stream.ofNullable(plan.profile()),
                        plan.views().values().stream().flatMap(view -> Stream.ofNullable(view.table())))
                .anyMatch(other -> other.name().equals(table.name()));
    }

    /** It goes by the record itself, so an app that has not stored it, or not yet, has its say too. */
    public boolean allows(Facts record, @Nullable Did viewer) {
        return record.uri().did().equals(viewer) || Condition.allHold(conditions, record);
    }
}
