package dev.weir.lexicons.compile;

import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.keys.Condition;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.SqlType;
import dev.weir.lexicons.media.MediaOrigins;
import dev.weir.lexicons.plan.Extras;
import dev.weir.lexicons.tables.Counter;
import dev.weir.lexicons.tables.Feed;
import dev.weir.lexicons.tables.Membership;
import dev.weir.lexicons.yaml.Names;
import dev.weir.lexicons.yaml.Yaml;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** An app while it is being compiled: what each part may refer to, and what they ask to have stored. */
final class AppDraft {
    final Names<TableDraft> tables = new Names<>("table");
    final Names<ViewDraft> views = new Names<>("view");
    final Environment environment;
    MediaOrigins mediaOrigins = MediaOrigins.NONE;
    List<String> sensitive = List.of();

    private final Map<String, Counter> counters = new TreeMap<>();
    private final Set<Counter> ranked = new TreeSet<>(Comparator.comparing(Counter::sqlName));
    private final Set<Problem> warnings = new LinkedHashSet<>();
    private boolean hasNames;

    /** What one view adds to a counter. */
    record Source(
            TableDraft table,
            @Nullable Membership membership,
            List<Condition> where,
            @Nullable Key by,
            @Nullable Key summed) {}

    AppDraft(Environment environment) {
        this.environment = environment;
    }

    /** Naming a table where a view belongs is the commonest slip, so it gets its own message. */
    ViewDraft view(Yaml reference) {
        String name = reference.name();
        if (!views.has(name) && (tables.has(name) || name.equals(ViewDraft.ACCOUNT))) {
            List<String> fitting = views.all().stream()
                    .filter(view -> name.equals(view.table == null ? ViewDraft.ACCOUNT : view.table.name))
                    .map(view -> view.name)
                    .toList();
            throw reference.error(name + " is a table, and a view is needed here. "
                    + (fitting.isEmpty()
                            ? "Declare one with {of: " + name + "}."
                            : "Did you mean " + String.join(" or ", fitting) + "?"));
        }
        return views.get(reference);
    }

    /** For a name that has been checked. */
    ViewDraft view(String name) {
        return views.all().stream()
                .filter(view -> view.name.equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** Whatever counts the same rows in the same way shares one counter. */
    Counter counter(List<Source> sources) {
        Source first = sources.get(0);
        String name = SqlNames.withHash((first.summed() == null ? "_count_" : "_sum_") + first.table(), sources);
        return counters.computeIfAbsent(name, unused -> {
            Key by = first.by();
            Counter counter =
                    new Counter(name, by == null ? SqlType.TEXT : by.type().sqlType(), first.summed() != null);
            sources.forEach(source -> source.table()
                    .feed(new Feed(counter, source.membership(), source.where(), source.by(), source.summed(), false)));
            return counter;
        });
    }

    /** Gives a counter an index by count. */
    void rank(Counter counter) {
        ranked.add(counter);
    }

    void warn(Yaml where, String message) {
        warnings.addAll(where.error(message).problems());
    }

    Set<Problem> warnings() {
        return warnings;
    }

    void storeNames() {
        hasNames = true;
    }

    Extras extras() {
        return new Extras(List.copyOf(counters.values()), Collections.unmodifiableSet(ranked), hasNames, sensitive);
    }
}
