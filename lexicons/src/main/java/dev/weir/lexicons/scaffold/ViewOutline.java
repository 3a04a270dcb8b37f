package dev.weir.lexicons.scaffold;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** One view and its queries, while they are being collected. */
final class ViewOutline {
    private static final List<String> RECORD_WIRE_NAMES =
            List.of("uri", "cid", "author", "record", "indexedAt", "labels");
    private static final List<String> ACCOUNT_WIRE_NAMES = List.of("did", "handle", "displayName", "avatar", "labels");

    /** One line of the file. An empty comment is none. */
    record Entry(String name, String value, String comment) {}

    final String name;
    final List<Entry> settings = new ArrayList<>();
    final List<Entry> fields = new ArrayList<>();
    final List<Entry> queries = new ArrayList<>();
    final List<String> remarks = new ArrayList<>();

    /** The fields that are returned only where a query names them. */
    final List<String> embedded = new ArrayList<>();

    private final FreeNames fieldNames;
    private final Set<String> properties;

    private ViewOutline(String name, String table, List<String> wireNames, Set<String> properties) {
        this.name = name;
        this.properties = properties;
        fieldNames = new FreeNames(wireNames);
        settings.add(new Entry("of", YamlText.scalar(table), ""));
    }

    static ViewOutline of(Kind kind) {
        return new ViewOutline(
                kind.view(), kind.table(), RECORD_WIRE_NAMES, kind.properties().keySet());
    }

    static ViewOutline ofAccounts(String name) {
        return new ViewOutline(name, "account", ACCOUNT_WIRE_NAMES, Set.of());
    }

    /**
     * Adds a link, and returns its name. That is never the name of a property, which it would hide, except for the one
     * at {@code path}, which it stands for.
     */
    String addLink(List<String> wishes, String path, String value, String comment) {
        String field = fieldNames.take(Stream.concat(wishes.stream(), Stream.of(Words.camel("linked", wishes.get(0))))
                .filter(wish ->
                        !properties.contains(wish) || path.replace("[]", "").equals(wish))
                .toArray(String[]::new));
        fields.add(new Entry(field, value, comment));
        return field;
    }

    /** Adds a field that no path leads to. */
    String addField(String wish, String value) {
        String field = fieldNames.take(properties.contains(wish) ? Words.camel("indexed", wish) : wish);
        fields.add(new Entry(field, value, ""));
        return field;
    }
}
