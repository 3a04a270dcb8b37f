package dev.weir.admin.apps;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.lexicons.plan.AppPlan;
import dev.weir.lexicons.tables.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What differs between two versions of an app, by the names that its author knows. */
final class AppChanges {
    /** The things of one kind that were added, removed or changed. */
    record Change(String verb, String kind, List<String> names) {
        MapValue.Builder toValue() {
            return MapValue.builder()
                    .put("type", "change")
                    .put("change", verb)
                    .put("kind", kind)
                    .put("names", names.stream().map(Value.Text::new).toList());
        }

        String describe() {
            return Character.toUpperCase(kind.charAt(0)) + kind.substring(1) + " " + verb + ": "
                    + String.join(", ", names);
        }
    }

    private final @Nullable AppPlan before;
    private final AppPlan after;
    private final List<Change> changes = new ArrayList<>();

    private AppChanges(@Nullable AppPlan before, AppPlan after) {
        this.before = before;
        this.after = after;
    }

    /** With no plan before, the app is new. */
    static List<Change> between(@Nullable AppPlan before, AppPlan after) {
        AppChanges found = new AppChanges(before, after);
        found.compare("tables", plan -> plan.tables().stream().map(Table::name));
        found.compare(
                "collections",
                plan -> plan.tables().stream().map(table -> table.collection().value()));
        found.compare("views", plan -> plan.views().keySet().stream());
        if (before != null) {
            found.compare(
                    "fields",
                    plan -> plan.views().values().stream()
                            .filter(view -> before.views().containsKey(view.name())
                                    && after.views().containsKey(view.name()))
                            .flatMap(view -> view.fields().stream().map(field -> view.name() + '.' + field.name())));
            Map<String, Object> old = lexicons(before);
            found.add(
                    "changed",
                    "lexicons",
                    lexicons(after).entrySet().stream()
                            .filter(entry ->
                                    !entry.getValue().equals(old.getOrDefault(entry.getKey(), entry.getValue())))
                            .map(Map.Entry::getKey));
        }
        found.compare("queries", plan -> plan.queries().keySet().stream().map(name -> plan.namespace() + '.' + name));
        return found.changes;
    }

    private static Map<String, Object> lexicons(AppPlan plan) {
        Map<String, Object> structures = new TreeMap<>();
        plan.tables().stream()
                .flatMap(table -> plan.lexicons().reachableFrom(table.collection()).stream())
                .forEach(lexicon -> structures.put(lexicon.id().value(), lexicon.structure()));
        return structures;
    }

    private void compare(String kind, Function<AppPlan, Stream<String>> names) {
        Set<String> old = before == null ? Set.of() : names.apply(before).collect(Collectors.toSet());
        Set<String> now = names.apply(after).collect(Collectors.toSet());
        add("added", kind, now.stream().filter(name -> !old.contains(name)));
        add("removed", kind, old.stream().filter(name -> !now.contains(name)));
    }

    private void add(String verb, String kind, Stream<String> names) {
        List<String> sorted = names.sorted().toList();
        if (!sorted.isEmpty()) {
            changes.add(new Change(verb, kind, sorted));
        }
    }
}
