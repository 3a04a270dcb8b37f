package dev.weir.lexicons.compile;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.syntax.Nsid;
import dev.weir.lexicons.anproto.AnRecords;
import dev.weir.lexicons.app.AppFiles;
import dev.weir.lexicons.app.Problem;
import dev.weir.lexicons.keys.Condition;
import dev.weir.lexicons.keys.Key;
import dev.weir.lexicons.keys.RecordPath;
import dev.weir.lexicons.keys.StubKey;
import dev.weir.lexicons.schema.Schema;
import dev.weir.lexicons.tables.Column;
import dev.weir.lexicons.tables.ElementTable;
import dev.weir.lexicons.tables.Feed;
import dev.weir.lexicons.tables.Index;
import dev.weir.lexicons.tables.Membership;
import dev.weir.lexicons.tables.SearchColumn;
import dev.weir.lexicons.tables.Table;
import dev.weir.lexicons.yaml.Errors;
import dev.weir.lexicons.yaml.Yaml;
import dev.weir.lexicons.yaml.YamlMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table while the app is being compiled: views and queries add what they need stored. */
final class TableDraft {
    /** A B-tree entry holds about 2,700 bytes. */
    private static final int MAX_INDEX_BYTES = 2650;

    private static final int MAX_INDEX_COLUMNS = 16;

    /** A row must fit in one page, even with every large value moved out of it. */
    private static final int MAX_COLUMNS = 300;

    final String name;
    final PathResolver paths;

    private final TableOptions options;
    private final String sqlName;
    private final Map<String, Key> keys = new TreeMap<>();
    private final Map<String, SearchColumn> searches = new TreeMap<>();
    private final Map<String, ElementTable> elements = new TreeMap<>();
    private final Map<String, Membership> memberships = new TreeMap<>();
    private final List<Feed> feeds = new ArrayList<>();
    private final Set<Index> indexes = new TreeSet<>(Comparator.comparing(Index::toString));
    private List<Condition> keep = List.of();
    private List<Condition> publicWhere = List.of();

    TableDraft(TableOptions options, String sqlName) {
        this.options = options;
        this.sqlName = sqlName;
        name = options.name();
        paths = options.paths();
        if (stubs().isOn()) {
            Stream.of(StubKey.values()).forEach(this::store);
            // By this, the stubs that lack their content are found.
            indexes.add(new Index(List.of(StubKey.SERVICE.column(), "_indexed_at", "_uri"), null));
        }
    }

    StubOptions stubs() {
        return options.stubs();
    }

    void compileConditions(AppDraft app) {
        Function<String, List<Condition>> compile = key -> options.written()
                .find(key)
                .map(written -> conditions(app, written, key))
                .orElse(List.of());
        List<List<Condition>> both = Errors.each(List.of("keep", "public"), compile);
        keep = both.get(0);
        publicWhere = both.get(1);
    }

    /** Conditions on the record alone. */
    List<Condition> conditions(AppDraft app, Yaml written, String place) {
        ViewDraft bare =
                new ViewDraft(app, name, this, new YamlMap(options.written().source(), Map.of()));
        return new FilterCompiler(Variables.none(app)).ofRecord(bare, written, place);
    }

    List<RecordPath> markdownPaths() {
        return options.markdown().stream()
                .map(key -> ((Key.Property) key).path())
                .toList();
    }

    Nsid collection() {
        return options.type().collection();
    }

    boolean isCompanion() {
        return options.companion();
    }

    /** Whether the key's values are ANProto hashes. */
    boolean isHash(Key key) {
        return options.verifies()
                && key instanceof Key.Property property
                && List.of(AnRecords.ID, AnRecords.CONTENT_HASH)
                        .contains(property.path().toString());
    }

    SearchColumn.Format formatOf(Key key) {
        if (options.markdown().contains(key)) {
            return SearchColumn.Format.MARKDOWN;
        }
        return options.blocks().contains(key) ? SearchColumn.Format.BLOCKS : SearchColumn.Format.PLAIN;
    }

    List<Condition> publicWhere() {
        return publicWhere;
    }

    @Nullable
    Membership everyone() {
        return membership(publicWhere, List.of());
    }

    void store(Key key) {
        if (!(key instanceof Key.Builtin)) {
            keys.put(key.column(), key);
        }
    }

    void search(SearchColumn column) {
        searches.put(column.name(), column);
    }

    /** Views that choose the same rows share one flag, whatever they are called. One that takes all needs none. */
    @Nullable
    Membership membership(List<Condition> where, List<Key> unique) {
        if (where.isEmpty() && unique.isEmpty()) {
            return null;
        }
        String flag = SqlNames.withHash("_in", List.of(where, unique));
        return memberships.computeIfAbsent(flag, column -> new Membership(column, where, unique));
    }

    void feed(Feed feed) {
        feeds.add(feed);
    }

    /** Adds a feed that only lists, of which one is as good as two. */
    void list(Feed feed) {
        if (!feeds.contains(feed)) {
            feeds.add(feed);
        }
    }

    /** If an entry with that order could be too large for a B-tree, the elements are in the order of time instead. */
    ElementTable elements(Key key, Key order) {
        Key sort =
                bytesOf(key) + bytesOf(order) + bytesOf(Key.Builtin.URI) > MAX_INDEX_BYTES ? Key.Builtin.TIME : order;
        return elements.computeIfAbsent(
                SqlNames.withHash("_each_" + name, List.of(name, key, sort)),
                table -> new ElementTable(table, key, sort));
    }

    /**
     * Adds the index that serves a selection: its equalities, then its order. A key that could make an entry too large
     * for a B-tree is left out, and is checked on the rows instead.
     *
     * @return null if there is nothing to index
     */
    @Nullable
    Index index(@Nullable Membership membership, List<Key> equalities, List<Key> order) {
        List<Key> wanted =
                Stream.concat(equalities.stream(), order.stream()).distinct().toList();
        int room = MAX_INDEX_BYTES;
        Set<Key> chosen = new HashSet<>();
        // The first equality narrows the most, and the order spares a sort. The other equalities get what is left.
        for (Key key : Stream.of(equalities.stream().limit(1), order.stream(), equalities.stream())
                .flatMap(part -> part)
                .toList()) {
            if (bytesOf(key) <= room && chosen.size() < MAX_INDEX_COLUMNS && chosen.add(key)) {
                room -= bytesOf(key);
            }
        }
        if (chosen.isEmpty()) {
            return null;
        }
        Index index = new Index(
                wanted.stream().filter(chosen::contains).map(Key::column).toList(), membership);
        indexes.add(index);
        return index;
    }

    /** With its header and padding. */
    private int bytesOf(Key key) {
        int uri = "at:////".length()
                + Key.Builtin.AUTHOR.maxBytes()
                + collection().value().length()
                + Key.Builtin.RKEY.maxBytes();
        return Long.BYTES + (key == Key.Builtin.URI ? uri : key.maxBytes());
    }

    Table build(Consumer<Problem> warnings) {
        Schema.RecordType type = options.type();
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
                options.companion(),
                options.relaxed(),
                options.verifies(),
                options.time(),
                keep,
                everyone(),
                columns,
                List.copyOf(keys.values()),
                List.copyOf(searches.values()),
                List.copyOf(elements.values()),
                List.copyOf(memberships.values()),
                feeds.stream().sorted(Comparator.comparing(Feed::toString)).toList(),
                indexes.stream()
                        .filter(index ->
                                indexes.stream().noneMatch(other -> !other.equals(index) && other.covers(index)))
                        .toList());
    }

    /** Its name alone, so that it can be part of what a counter is named by. */
    @Override
    public String toString() {
        return name;
    }
}
