package dev.weir.lexicons.compile;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.app.Suggestions;
import dev.weir.lexicons.plan.Column;
import dev.weir.lexicons.plan.Condition;
import dev.weir.lexicons.plan.Counter;
import dev.weir.lexicons.plan.Index;
import dev.weir.lexicons.plan.Key;
import dev.weir.lexicons.plan.KeyText;
import dev.weir.lexicons.plan.KeyType;
import dev.weir.lexicons.plan.Membership;
import dev.weir.lexicons.plan.RecordPath;
import dev.weir.lexicons.plan.Selection;
import dev.weir.lexicons.plan.SortKey;
import dev.weir.lexicons.plan.Table;
import dev.weir.lexicons.schema.LexiconSet;
import dev.weir.lexicons.schema.Relaxations;
import dev.weir.lexicons.schema.Schema;
import java.net.URI;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A table while the app is being compiled: views and queries add what they need stored. */
final class TableDraft {
    /** A B-tree entry holds about 2,700 bytes. */
    private static final int MAX_INDEX_BYTES = 2650;

    private static final int MAX_INDEX_COLUMNS = 16;

    /** A row must fit in one page, even with every large value moved out of it. */
    private static final int MAX_COLUMNS = 300;

    private static final int MAX_DID_BYTES = 270;
    private static final int MAX_RKEY_BYTES = 512;

    final String name;
    final PathResolver paths;
    private final String sqlName;
    private final Schema.RecordType type;
    private final boolean companion;
    private final Relaxations relaxed;
    private final RecordPath time;
    private final Map<String, Key> keys = new TreeMap<>();
    private final Map<String, SortKey> sortKeys = new TreeMap<>();
    private final Map<String, Membership> memberships = new TreeMap<>();
    private final Map<String, Counter> counters = new TreeMap<>();
    private final Set<Index> indexes = new TreeSet<>(Comparator.comparing(Index::toString));

    TableDraft(YamlMap.Entry entry, String sqlName, LexiconSet lexicons) {
        name = entry.identifier("table");
        this.sqlName = sqlName;
        if (name.equals(ViewDraft.ACCOUNT)) {
            throw entry.key().error("account is built in, so a table needs another name");
        }
        Optional<YamlMap> options = Optional.of(entry.value())
                .filter(Yaml::isMap)
                .map(value -> value.map().only("collection", "companion", "time", "relax"));
        type = recordType(options.map(map -> map.require("collection")).orElse(entry.value()), lexicons);
        relaxed = options.flatMap(map -> map.find("relax"))
                .map(option -> RelaxCompiler.compile(option, lexicons, type))
                .orElse(Relaxations.NONE);
        paths = new PathResolver(lexicons, type, relaxed.isEmpty());
        companion =
                options.flatMap(map -> map.find("companion")).map(Yaml::bool).orElse(false);
        time = options.flatMap(map -> map.find("time"))
                .map(where -> timePath(where, paths))
                .orElse(RecordPath.to("createdAt", null));
    }

    private static Schema.RecordType recordType(Yaml where, LexiconSet lexicons) {
        String text = where.name();
        return Optional.of(text)
                .filter(Nsid::isValid)
                .map(Nsid::new)
                .flatMap(lexicons::record)
                .orElseThrow(() -> where.error("no file under lexicons/ defines a record type " + Quoting.quote(text)
                        + "."
                        + Suggestions.hint(
                                text,
                                lexicons.collections().stream().map(Nsid::value).toList())));
    }

    private static RecordPath timePath(Yaml where, PathResolver paths) {
        Key.Property key = paths.key(where, where.name(), List.of());
        if (key.isMany() || (key.type() != KeyType.TIME && key.type() != KeyType.TEXT)) {
            throw where.error(where.name() + " is not a single datetime, so it cannot be the record's time");
        }
        return key.path();
    }

    void store(Key key) {
        if (!(key instanceof Key.Builtin)) {
            keys.put(key.column(), key);
        }
    }

    /** Views that choose the same rows share one flag, whatever they are called. */
    Membership membership(List<Condition> where, List<Key> unique) {
        String flag = SqlNames.withHash("_in", List.of(where, unique));
        return memberships.computeIfAbsent(flag, column -> new Membership(column, where, unique));
    }

    SortKey sortKey(List<SortKey.Term> terms) {
        return sortKeys.computeIfAbsent(SqlNames.withHash("_order", terms), column -> new SortKey(column, terms));
    }

    Counter counter(@Nullable Membership membership, List<Condition> where, @Nullable Key by, @Nullable Key summed) {
        String table = SqlNames.withHash(
                (summed == null ? "_count_" : "_sum_") + name, Arrays.asList(name, membership, where, by, summed));
        return counters.computeIfAbsent(table, unused -> new Counter(table, membership, where, by, summed));
    }

    /**
     * Adds the index that serves a selection: its equalities, then its order, then the URI. An equality that could make
     * an entry too large for a B-tree is left out, and is checked on the rows instead.
     *
     * @param order null where rows are only counted
     */
    void index(@Nullable Membership membership, List<Key> equalities, Selection.@Nullable Order order) {
        if (equalities.contains(Key.Builtin.URI) || (equalities.isEmpty() && order == null)) {
            return;
        }
        int room = MAX_INDEX_BYTES;
        if (order != null) {
            SortKey sortKey = sortKeys.get(order.column());
            room -= maxBytes(Key.Builtin.URI) + (sortKey == null ? Long.BYTES : sortKey.maxBytes());
        }
        Set<String> columns = new LinkedHashSet<>();
        for (Key key : equalities) {
            int bytes = maxBytes(key) + Long.BYTES; // with its header and padding
            if (bytes <= room && columns.size() < MAX_INDEX_COLUMNS && columns.add(key.column())) {
                room -= bytes;
            }
        }
        if (order != null) {
            columns.addAll(List.of(order.column(), Key.Builtin.URI.column()));
        }
        indexes.add(new Index(List.copyOf(columns), membership));
    }

    private int maxBytes(Key key) {
        if (key instanceof Key.Builtin builtin) {
            return switch (builtin) {
                case URI ->
                    "at:////".length()
                            + MAX_DID_BYTES
                            + type.collection().value().length()
                            + MAX_RKEY_BYTES;
                case AUTHOR -> MAX_DID_BYTES;
                case RKEY -> MAX_RKEY_BYTES;
                case TIME -> Long.BYTES;
            };
        }
        return key instanceof Key.Property property ? property.maxBytes() : KeyText.MAX_BYTES;
    }

    Table build(Consumer<Problem> warnings) {
        Map<String, Schema> properties = type.record().properties();
        if (properties.size() > MAX_COLUMNS) {
            warnings.accept(new Problem(
                    AppFiles.APP_FILE,
                    0,
                    "only the first " + MAX_COLUMNS + " properties of " + type.collection()
                            + " get a column of their own"));
        }
        List<Column> columns = SqlNames.assign(properties.keySet()).entrySet().stream()
                .limit(MAX_COLUMNS)
                .map(named ->
                        paths.column(named.getValue(), named.getKey(), requireNonNull(properties.get(named.getKey()))))
                .toList();
        return new Table(
                name,
                sqlName,
                type,
                companion,
                relaxed,
                time,
                columns,
                List.copyOf(keys.values()),
                List.copyOf(sortKeys.values()),
                List.copyOf(memberships.values()),
                List.copyOf(counters.values()),
                List.copyOf(indexes));
    }
}
